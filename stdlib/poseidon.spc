// Hashes that are made of field arithmetic: Poseidon as circomlib has it, and Poseidon2 as Plonky3 has it.
//
// Both permutations have four *full* rounds, many *partial* ones, and four more full ones. A full round is two
// vertices, and nothing of it is committed. A partial round has one S-box, and a vertex for each would make a long
// chain of little work. So the prover commits to those S-boxes' results, and one assert checks them all.

import "internal/arguments.spc";
import "internal/poseidon_constants.spc";

circuit _mix(matrix, state) {
  vertex mixed[i: len(state)] = sum(j: len(state)) matrix[i, j] * state[j];
  return mixed;
}

circuit _full_rounds(instance, first, start) {
  var state = start;
  for added in instance.added[first..first + 4] {
    vertex boxed[i: len(state)] = (state[i] + added[i])^instance.power;
    state = _mix(instance.matrix, boxed);
  }
  return state;
}

// Each x[k] reads only the y before it, so the assert fixes one y after another.
circuit _partial_rounds(instance, state) {
  let m = instance.middle;
  let [rounds, t] = shape(m.entering);
  let echoes = [[if j < k then m.echo[k - j] else 0 for j in 0..rounds] for k in 0..rounds];
  vertex entered[k: rounds] = sum(j: t) m.entering[k, j] * state[j];
  hint y[k: rounds] = (entered[k] + m.offsets[k] + sum(j: rounds) (if j < k then echoes[k, j] * y[j] else 0))^instance.power;
  vertex echoed[k: rounds] = sum(j: rounds) echoes[k, j] * y[j];
  assert forall(k: rounds) y[k] == (entered[k] + m.offsets[k] + echoed[k])^instance.power;
  let passed = _mix(m.passing, state);
  vertex left[i: t] = sum(k: rounds) m.leaving[i, k] * y[k];
  return [passed[i] + left[i] + m.last_offsets[i] for i: t];
}

circuit _permute(instance, state) {
  circuit rounds() {
    vertex given[i: len(state)] = state[i];
    let start = if instance.mixes_first then _mix(instance.matrix, given) else given;
    return _full_rounds(instance, 4, _partial_rounds(instance, _full_rounds(instance, 0, start)));
  }
  return with_batch_last(rounds);
}

fn _require_vector(t, name) {
  if len(shape(t)) != 1 {
    blame_caller(name ++ " takes a vector. For a batch, write [" ++ name ++ "(t[b]) for b: n]");
  }
  check_hashed(t);
}

// As field elements, followed by zeros.
fn _padded(inputs, before, length) =
  [(i >= before && i < before + len(inputs)) * (element(0) + inputs[(i - before) % len(inputs)]) for i: length];

// One element, from 1 to 16 elements of bn254.
circuit poseidon(inputs) {
  _require_vector(inputs, "poseidon");
  if field_size() != 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001 {
    blame_caller("poseidon needs `field bn254;`. Over goldilocks, koalabear and babybear there is poseidon2_hash");
  }
  if len(inputs) > 16 {
    blame_caller("poseidon takes at most 16 inputs, and these are " ++ len(inputs));
  }
  let t = len(inputs) + 1;
  return _permute(remembered(poseidon_instance, t), _padded(inputs, 1, t))[0];
}

fn _widths() {
  let widths = [len(choice.diagonal) for choice in poseidon2_choices()];
  if len(widths) == 0 {
    blame_caller("Poseidon2 needs the field goldilocks, koalabear or babybear. Over bn254 there is poseidon");
  }
  return widths;
}

// The permutation of 8, 12 or 16 elements of goldilocks, or of 16 or 24 of koalabear or babybear.
circuit poseidon2(state) {
  _require_vector(state, "poseidon2");
  let t = len(state);
  if len([width for width in _widths() if width == t]) == 0 {
    blame_caller("Poseidon2 has no state of " ++ t ++ " elements in this field: the least has " ++ _widths()[0]);
  }
  return _permute(remembered(poseidon2_instance, t), _padded(state, 0, t));
}

// How many elements a digest has: 4 in goldilocks, and 8 in the others.
fn poseidon2_digest_length() = div(_widths()[0], 2);

// One digest from two that stand side by side. The input is added to the permutation's result, so that it cannot
// be run backwards.
circuit poseidon2_compress(pair) {
  let d = poseidon2_digest_length();
  if shape(pair) != [2 * d] {
    blame_caller("poseidon2_compress takes two digests, as a vector of " ++ 2 * d ++ " elements");
  }
  let permuted = poseidon2(pair);
  return [permuted[i] + pair[i] for i: d];
}

// The digest of a vector, by a sponge that overwrites half of its state with each stretch of the inputs. It adds no
// padding, so vectors of different lengths can collide.
circuit poseidon2_hash(inputs) {
  _require_vector(inputs, "poseidon2_hash");
  let d = poseidon2_digest_length();
  var state = [0 for i in 0..2 * d];
  for block in 0..div(len(inputs) + d - 1, d) {
    let count = min(d, len(inputs) - d * block);
    let fresh = _padded(inputs[d * block..d * block + count], 0, 2 * d);
    state = poseidon2(if block == 0 then fresh else [fresh[i] + (i >= count) * state[i] for i: 2 * d]);
  }
  return state[0..d];
}

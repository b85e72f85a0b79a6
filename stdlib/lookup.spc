// Lookups, range checks and permutations by logarithmic derivatives. The sum of 1 / (r - v) over a
// multiset determines it, while no element is there as often as the field's characteristic, so two
// such sums are compared at a random r. All take time linear in the values plus the table.

import std.compare;
import "internal/arguments.spc";
import "internal/sorting.spc";

fn _size(t) = prod(extent in shape(t)) extent;

fn _require_countable(t) {
  require(_size(t) < field_characteristic(), "this field cannot count ", _size(t),
    " values: choose a larger prime field");
}

// The sum of weights / (point - keys), as [numerator, denominator]. Fractions are added in pairs, in
// a tree, so that nothing has to be inverted or committed once the point is drawn.
circuit _sum_fractions(weights, keys, point) {
  // Each axis is filled to a power of two with repeated keys of no weight.
  let extents = shape(keys);
  let filled = [2^log2(extent) for extent in extents];
  fn wrapped(i) = [i[a] % extents[a] for a in 0..len(i)];
  fn is_inside(i) = prod(a in 0..len(i)) (i[a] < extents[a]);
  let [plain_weights, plain_keys] = [reshape(weights, extents), reshape(keys, extents)];
  var above = flatten([is_inside(i) * plain_weights[wrapped(i)] for i: filled]);
  var below = flatten([point - plain_keys[wrapped(i)] for i: filled]);
  for level in 0..log2(len(below)) {
    let half = len(below) / 2;
    vertex numerator[i: half] = above[i] * below[half + i] + above[half + i] * below[i];
    vertex denominator[i: half] = below[i] * below[half + i];
    above = numerator;
    below = denominator;
  }
  return [above[0], below[0]];
}

// Every key has the same total weight in a as in b. Each is a record of `keys`, and of `weights` in
// that shape; without them, each entry weighs 1.
circuit assert_same_weights(a, b, message) {
  challenge point;
  circuit total(side) {
    if has(side, "weights") {
      require(shape(side.weights) == shape(side.keys), "keys of shape ", shape(side.keys),
        " cannot have weights of shape ", shape(side.weights));
      return _sum_fractions(side.weights, side.keys, point);
    }
    _require_countable(side.keys);
    return _sum_fractions([1 for i: shape(side.keys)], side.keys, point);
  }
  let [left, right] = [total(a), total(b)];
  assert left[0] * right[1] == right[0] * left[1], message;
  check_elements([a.keys, b.keys]);
}

// Asserts that every value is in the vector `table`. Where the table repeats an entry, only the total
// of those counts is proved.
circuit _count(values, table) {
  require(len(shape(table)) == 1, "expected a vector to look values up in, found the shape ", shape(table));
  _require_countable(table);
  hint counts[j: len(table)] = if find(table, table[j]) == j then count(values, table[j]) else 0;
  assert_same_weights({keys: values}, {keys: table, weights: counts}, "a value is not in its table");
  inherit_range(values, table);
  return counts;
}

// Every value is in the vector `table`. Either may be private.
circuit assert_in(values, table) {
  _count(values, table);
}

// A limb is looked up in a table about as long as the values, which balances the two sides' costs.
fn _widest_limb(values) = min(max(log2(_size(values)), 4), 16);

// 0 <= values < bound, by `limbs` limbs of `width` bits. With two sides, bound - 1 - values has them too.
circuit _assert_limbs(values, bound, sides, limbs, width) {
  fn distance(side, i) = if side == 0 then values[i] else bound - 1 - values[i];
  hint limb[side: sides, k: limbs, i: dimensions(values)] =
    (int(distance(side, i)) >> (width * k)) % 2^width;
  assert forall(side: sides, i: dimensions(values))
    distance(side, i) == sum(k: limbs) (1 << (width * k)) * limb[side, k][i],
    "a value is not from 0 to " ++ (bound - 1);
  assert_in(limb, 0..2^width);
}

// 0 <= values < bound, for any bound up to the field's characteristic. Without typed checks, a bound
// far above the number of values is checked limb by limb.
circuit assert_below(values, bound) {
  require(bound >= 1, "no value is below ", bound);
  require(bound <= field_characteristic(), "the bound ", bound, " is too large for this field");
  let [size, widest] = [_size(values), _widest_limb(values)];
  let limbs = max(div(log2(bound) + widest - 1, widest), 1);
  let width = div(log2(bound) + limbs - 1, limbs);
  // Unless the limbs end exactly at the bound, the distance to it must fit in them too.
  let sides = if 2^(limbs * width) == bound then 1 else 2;
  if checks_are_typed() {
    assert_within(values, 0, bound, outside(0, bound), values);
  } else if limbs == 1 && max(size, bound) < field_characteristic() {
    assert_in(values, 0..bound);
  } else if bound <= 2 {
    assert forall(i: dimensions(values)) values[i] * (bound - 1 - values[i]) == 0, outside(0, bound);
  } else {
    require(limbs > 1 && sides * 2^(limbs * width) <= field_characteristic(), "the bound ", bound,
      " is too large for this field in proof version 1");
    _assert_limbs(values, bound, sides, limbs, width);
  }
  check_between(values, 0, bound);
}

// One element for each row of a table, which tells rows apart but for a negligible chance.
circuit _fingerprints(rows, mix) {
  vertex fingerprint[i: len(rows)] = sum(k: shape(mix)) mix[k] * rows[i][k];
  return fingerprint;
}

// The rows of b, or the entries of a vector b, are those of a in some order.
circuit assert_permutation(a, b) {
  require(shape(a) == shape(b), "the shape ", shape(b), " is no permutation of ", shape(a));
  let message = "the tables are no permutation of each other";
  if len(shape(a)) == 1 {
    assert_same_weights({keys: a}, {keys: b}, message);
  } else {
    challenge mix[_size(a[0])];
    let shaped = reshape(mix, shape(a[0]));
    assert_same_weights({keys: _fingerprints(a, shaped)}, {keys: _fingerprints(b, shaped)}, message);
    check_elements([a, b]);
  }
  inherit_range(a, b);
  inherit_range(b, a);
}

// table[positions[i]] for each i, where the positions are field elements and so may be private.
// Asserts that each is below len(table).
circuit look_up(table, positions) {
  require(len(shape(positions)) == 1, "expected a vector of positions, found the shape ", shape(positions));
  if is_typed(positions) {
    return [table[positions[i]] for i: len(positions)];
  }
  _require_countable(0..len(table));
  let row = shape(table[0]);
  hint found[i: len(positions), k: row] = table[min(int(positions[i]), len(table) - 1)][k];
  hint uses[j: len(table)] = count(positions, j);
  challenge mix[_size(table[0])];
  let [asked, offered] = [_fingerprints(found, reshape(mix, row)), _fingerprints(table, reshape(mix, row))];
  assert_same_weights({keys: [positions[i] + asked[i] for i: len(positions)]},
    {keys: [j + offered[j] for j: len(table)], weights: uses}, "a position is outside its table");
  check_between(positions, 0, len(table));
  inherit_range(found, table);
  return found;
}

// Equal entries of the vector stand together. Read each step from one entry to the next as an integer
// that is not negative. If those add up to less than the characteristic p, the entries never come back
// to an element that they have left.
//
// A last step makes the total -1 in the field, so it must be exactly p - 1. That is checked as on paper:
// the steps' limbs are added column by column, and each column must leave p - 1's limb and a carry. A
// column with its carry is below n 2^width <= p, so none of those equations wraps.
circuit _assert_runs(entries) {
  let [n, p] = [len(entries), field_characteristic()];
  let width = min(_widest_limb(entries), log2(div(p, n) + 1) - 1);
  let limbs = div(log2(p) + width - 1, width);
  fn step(r) = entries[(r + 1) % n] - entries[r] - (r == n - 1);
  hint step_limb[k: limbs, r: n] = (int(step(r)) >> (width * k)) % 2^width;
  assert forall(r: n) step(r) == sum(k: limbs) (1 << (width * k)) * step_limb[k, r], "a step is misspelt";
  assert_below(step_limb, 2^width);

  let weights = [2^(width * k) for k in 0..limbs];
  let wanted = [div(p - 1, weight) % 2^width for weight in weights];
  let shifts = [1 / (weight * 2^width) for weight in weights];
  vertex column[k: limbs] = sum(r: n) step_limb[k, r];
  vertex excess[k: limbs] = sum(i: limbs) (i <= k) * weights[i] * (column[i] - wanted[i]);
  assert_below([excess[k] * shifts[k] for k: limbs], n);
}

// Equal keys have equal labels. In sorted order, the label may change only where the key does.
circuit _assert_function(keys, labels) {
  let n = len(keys);
  let sorted = sorted_hint(keys);
  hint label[r: n] = labels[find(keys, sorted[r])];
  fn pairs(a, b) = [[a[j], b[j]][k] for j: n, k: 2];
  assert_permutation(pairs(keys, labels), pairs(sorted, label));
  _assert_runs(sorted);
  hint slope[r: n - 1] = (label[r + 1] - label[r]) * inv(sorted[r + 1] - sorted[r]);
  assert forall(r: n - 1) label[r + 1] - label[r] == slope[r] * (sorted[r + 1] - sorted[r]),
    "equal entries name different first ones";
}

// Of equal entries of the table, only the first can have a count. They all name one position, which is
// no later than any of theirs, and only an entry at that position has a count.
circuit _assert_first_is_counted(table, counts) {
  let n = len(table);
  require(2 * n < field_characteristic(), "this field cannot order the ", n,
    " entries of a table that may repeat one: choose a larger prime field");
  hint first[j: n] = find(table, table[j]);
  _assert_function(table, first);
  assert_below([j - first[j] for j: n], n);
  assert forall(j: n) (j - first[j]) * counts[j] == 0, "a repeat has a count";
}

// How often each entry of the vector `table` is among the values, or 0 if it repeats an earlier entry.
// Asserts that every value is in the table. A table of public inputs must have no repeats.
circuit multiplicities(values, table) {
  let counts = _count(values, table);
  let may_repeat = len(table) > 1 && (provenance(table) == "private" || repeats_a_constant(table));
  if may_repeat && proof_version_has("repeats_are_not_counted") {
    _assert_first_is_counted(reshape(table, [len(table)]), counts);
  }
  return counts;
}

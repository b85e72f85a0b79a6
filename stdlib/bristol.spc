// Boolean circuits in the Bristol formats, as `load` gives them. The prover commits to every wire,
// and one assert checks all gates at once, so depth costs nothing.

import std.compare;

// By a gate's kind (XOR, AND, NOT, copy, 0, 1): its value on bits l and r is
// constant + linear * (l + r) + quadratic * l * r. NOT and copy read one wire twice.
let _constant = [0, 0, 1, 0, 0, 1];
let _linear = [1, 0, 0, 0, 0, 0];
let _quadratic = [-2, 1, -1, 1, 0, 0];

fn _gate(kind, l, r) = _constant[kind] + _linear[kind] * (l + r) + _quadratic[kind] * l * r;

// Over binary(1), up to 64 runs lie side by side in a word, so that one operation evaluates a gate for them all.
// The last word is filled up with the first runs again.
circuit _run_in_words(netlist, inputs) {
  let [batch, first] = shape(inputs);
  let width = min(2^log2(batch), 64);
  let words = div(batch + width - 1, width);
  vertex given[w: first, b: words, k: width] = inputs[(width * b + k) % batch, w];
  hint wire[w: first + netlist.gates, b: words, k: width] = if w < first then given[w, b, k] else
    _gate(netlist.kind[w - first], wire[netlist.left[w - first], b, k], wire[netlist.right[w - first], b, k]);
  assert wire[0..first] == given;
  assert forall(g: netlist.gates, b: words, k: width)
    wire[first + g, b, k] == _gate(netlist.kind[g], wire[netlist.left[g], b, k], wire[netlist.right[g], b, k]);
  vertex results[o: len(netlist.results), b: words, k: width] = wire[netlist.results[o], b, k];
  return [results[o, div(b, width), b % width] for b: batch, o: len(netlist.results)];
}

// The output bits [batch, output wires] for inputs[batch, input wires]. Asserts that those are bits.
circuit run_netlist(netlist, inputs) {
  let first = netlist.input_wires;
  require(len(shape(inputs)) == 2 && shape(inputs)[1] == first, "expected inputs[batch, ", first,
    "], found the shape ", shape(inputs));
  let batch = len(inputs);
  assert_bits(inputs);
  if netlist.gates == 0 {
    return [inputs[b, netlist.results[o]] for b: batch, o: len(netlist.results)];
  }
  if field_size() == 2 && batch >= 8 && proof_version_has("netlists_run_in_words") {
    return _run_in_words(netlist, inputs);
  }

  hint wire[b: batch, w: first + netlist.gates] = if w < first then inputs[b, w] else
    _gate(netlist.kind[w - first], wire[b, netlist.left[w - first]], wire[b, netlist.right[w - first]]);
  assert forall(b: batch, w: first) wire[b, w] == inputs[b, w];
  assert forall(b: batch, g: netlist.gates)
    wire[b, first + g] == _gate(netlist.kind[g], wire[b, netlist.left[g]], wire[b, netlist.right[g]]);
  vertex results[b: batch, o: len(netlist.results)] = wire[b, netlist.results[o]];
  record_between(results, 0, 2);
  return results;
}

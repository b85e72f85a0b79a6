// Boolean circuits in the Bristol formats, as `load` gives them. The prover commits to every wire,
// and one assert checks all gates at once, so depth costs nothing.

import std.compare;

// By a gate's kind (XOR, AND, NOT, copy, 0, 1): its value on bits l and r is
// constant + linear * (l + r) + quadratic * l * r. NOT and copy read one wire twice.
let _constant = [0, 0, 1, 0, 0, 1];
let _linear = [1, 0, 0, 0, 0, 0];
let _quadratic = [-2, 1, -1, 1, 0, 0];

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

  fn gate(kind, l, r) = _constant[kind] + _linear[kind] * (l + r) + _quadratic[kind] * l * r;
  hint wire[b: batch, w: first + netlist.gates] = if w < first then inputs[b, w] else
    gate(netlist.kind[w - first], wire[b, netlist.left[w - first]], wire[b, netlist.right[w - first]]);
  assert forall(b: batch, w: first) wire[b, w] == inputs[b, w];
  assert forall(b: batch, g: netlist.gates)
    wire[b, first + g] == gate(netlist.kind[g], wire[b, netlist.left[g]], wire[b, netlist.right[g]]);
  vertex results[b: batch, o: len(netlist.results)] = wire[b, netlist.results[o]];
  record_between(results, 0, 2);
  return results;
}

// Layered arithmetic circuits, as in the paper's Lemma 11.8. A layer's values are a table
// [copies, gates]. All copies share the wiring, so the verifier pays for one.

import std.compare;
import "internal/arguments.spc";

circuit _rely_on_bits(wiring) {
  rely_on_range(wiring, 2, "a layer's wiring", "wiring_is_asserted", assert_bits);
}

// The layer above `below`, from wiring predicates: add[g, l, r] is 1 if gate g adds gates l and r of
// the layer below, and mul[g, l, r] if it multiplies them. Each may be a dense or a sparse input, a
// leaf, or a vertex that a subcircuit returns. The number 0 stands for no such gates. Asserts
// that a private predicate holds bits.
circuit predicate_layer(below, add, mul) {
  let axes = dimensions(if shape(add) == [] then mul else add);
  require(len(axes) == 3, "expected a predicate [gates, gates below, gates below]");
  let [gates, lower] = axes[0..2];
  let copies = len(below);
  for predicate in [add, mul] {
    require(if shape(predicate) == [] then predicate == 0 else dimensions(predicate) == [gates, lower, lower],
      "the predicates have the shapes ", shape(add), " and ", shape(mul));
  }
  let v = reshape(below, [copies, lower]);
  fn wired(predicate, gate, c, g) =
    if shape(predicate) == [] then 0 else sum(l: lower, r: lower) predicate[g, l, r] * gate(v[c, l], v[c, r]);
  fn plus(a, b) = a + b;
  fn times(a, b) = a * b;
  vertex layer[c: copies, g: gates] = wired(add, plus, c, g) + wired(mul, times, c, g);
  _rely_on_bits(add);
  _rely_on_bits(mul);
  return layer;
}

// The same from lists or index tables: gate g reads gates left[g] and right[g], and multiplies them
// if multiplies[g] is 1 or adds them if it is 0. Asserts that a private `multiplies` holds bits.
circuit indexed_layer(below, left, right, multiplies) {
  require(len(right) == len(left) && len(multiplies) == len(left),
    "the wiring lists ", len(left), ", ", len(right), " and ", len(multiplies), " gates");
  let v = reshape(below, shape(below));
  fn gate(is_product, a, b) = a + b + is_product * (a * b - a - b);
  vertex layer[c: len(v), g: len(left)] = gate(multiplies[g], v[c, left[g]], v[c, right[g]]);
  _rely_on_bits(multiplies);
  return layer;
}

// The last layer of a circuit on inputs[copies, n]. Layers come in the order of evaluation, each a
// record of `add` and `mul`, of one of them, or of `left`, `right` and `multiplies`.
circuit layered_circuit(inputs, layers) {
  require(len(shape(inputs)) == 2, "expected inputs[copies, n], found the shape ", shape(inputs));
  fn predicate(layer, name) = if has(layer, name) then layer[name] else 0;
  var values = inputs;
  for layer in layers {
    if has(layer, "left") {
      values = indexed_layer(values, layer.left, layer.right, layer.multiplies);
    } else {
      values = predicate_layer(values, predicate(layer, "add"), predicate(layer, "mul"));
    }
  }
  return values;
}

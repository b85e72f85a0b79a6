// A family of layered circuits whose wiring a small-space machine decides, as in the paper's Theorem
// 11.1. Every layer has 2^m gates. Gate g reads gates g and g + 1 of the layer below, wrapping around;
// it adds them if g is even, and multiplies them if g is odd.
//
// The verifier never lists a wire. It evaluates the machine's rules, and the proof shows what the
// machine answers for every triple of gates.

import std.gkr;
import std.machine;

// A triple (g, l, r) is a word of m symbols, lowest bits first. A symbol holds one bit of each.
fn _symbol(g, l, r) = g + 2 * l + 4 * r;
let _end = 8;
let [_first, _later, _done] = [0, 1, 2];

// Accepts if g has this parity, l = g and r = g + 1. It is the same machine for every m, and its work
// tape is one bit: the carry.
fn _machine(parity, m) {
  // state, symbol, bit seen, next state, bit written, input move, work move
  var rules = [[_first, _symbol(parity, parity, 1 - parity), 0, _later, parity, 1, 0]];
  for carry in 0..2 {
    rules = rules ++ [[_later, _symbol(g, g, xor(g, carry)), carry, _later, g * carry, 1, 0] for g in 0..2];
    rules = rules ++ [[_later, _end, carry, _done, 0, 0, 0]];
  }
  return {states: 3, symbols: _end + 1, cells: 1, start: _first, accept: _done, rules: rules, steps: m + 1};
}

circuit _predicate(parity, m) {
  let accepted = accepted_words(_machine(parity, m), m, 3);
  vertex wired[g: bit^m, l: bit^m, r: bit^m] = accepted[[gate[i] for i in 0..m, gate in [g, l, r]]];
  return wired;
}

// The last of `depth` layers, on a vector of 2^m inputs.
circuit uniform_circuit(values, depth) {
  let m = log2(len(values));
  let layer = {add: _predicate(0, m), mul: _predicate(1, m)};
  return flatten(layered_circuit(reshape(values, [1, 2^m]), [layer for level in 0..depth]));
}

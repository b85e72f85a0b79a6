// RUN: spc test %s

import std.bristol;
import std.gkr;
import std.machine;
import std.r1cs;

test "a half adder" {
  let adder = {input_wires: 2, gates: 2, kind: [0, 1], left: [0, 0], right: [1, 1], results: [2, 3]};
  witness x[4, 2] = [[0, 0], [0, 1], [1, 0], [1, 1]];
  assert run_netlist(adder, x) == [[0, 0], [1, 0], [1, 0], [0, 1]];
  witness wide[1, 2] = [[2, 0]];
  refute { run_netlist(adder, wide); }
}

test "a square, as a constraint system" {
  let x = {row: [0], column: [2], coefficient: [1]};
  let system = {prime: field_size(), wires: 3, constraints: 1, public_outputs: 1, public_inputs: 0,
    a: x, b: x, c: {row: [0], column: [1], coefficient: [1]}};
  witness wires[3] = [1, 9, -3];
  assert_r1cs(system, wires);
  assert public_signals(system, wires) == [9];
  for other in [[1, 8, 3], [0, 9, 3]] {
    witness wrong[3] = other;
    refute { assert_r1cs(system, wrong); }
  }
}

test "layers of gates" {
  witness x[1, 2] = [[3, 4]];
  let layers = [{left: [0, 0], right: [1, 1], multiplies: [0, 1]}, {left: [0], right: [1], multiplies: [1]}];
  assert layered_circuit(x, layers) == [[84]];
  witness kind[1] = [2];
  refute { indexed_layer(x, [0], [1], kind); }
}

test "a machine finds a one" {
  let machine = {states: 2, symbols: 2, cells: 1, start: 0, accept: 1,
    rules: [[0, 0, 0, 0, 0, 1, 0], [0, 1, 0, 1, 0, 0, 0]]};
  witness words[3, 2] = [[0, 1], [0, 0], [0, 2]];
  assert accepts(machine, words[0]) == 1;
  assert accepts(machine, words[1]) == 0;
  refute { accepts(machine, words[2]); }
}

test "a machine on all words at once" {
  let machine = {states: 2, symbols: 3, cells: 1, start: 0, accept: 1, steps: 2,
    rules: [[0, 0, 0, 0, 0, 1, 0], [0, 1, 0, 1, 0, 0, 0]]};
  assert flatten(accepted_words(machine, 1, 1)) == [0, 1];
}

test "walks" {
  witness ring[3, 3] = [v == (u + 1) % 3 for u: 3, v: 3];
  assert walks(ring, 1, 1) == [v == (u + 2) % 3 for u: 3, v: 3];
  witness fork[2, 2] = [[1, 1], [0, 0]];
  refute { walks(fork, 1, 1); }
}

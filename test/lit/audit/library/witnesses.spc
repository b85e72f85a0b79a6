// RUN: spc audit %s w='[1, 15, 3]' model='[1, 1, 0, 1]' oracle='[0, 1, 1, 0]' word='[1, 0, 1]' edges='[[0, 1], [1, 0]]' | not grep note

// These circuits assert things of their arguments, and have no hints of their own.

import std.bits;
import std.cnf;
import std.machine;
import std.oracle_sat;
import std.r1cs;

witness w[3];
witness model[4];
witness oracle[4];
witness word[3];
witness edges[2, 2];

let x = {row: [0], column: [2], coefficient: [1]};
assert_r1cs({prime: field_size(), wires: 3, constraints: 1, public_outputs: 1, public_inputs: 0,
  a: x, b: x, c: {row: [0, 0], column: [1, 2], coefficient: [1, -2]}}, w);
assert_model({variables: 4, clauses: [[1, -2], [2], [-1, -2, -3]]}, model);

fn formula(z, b, answers) = 1 - same_bit(b[0][1], z[0]) * same_bits(b[1], [1, z[0]]) * (1 - b[0][0]) *
  prod(k in 0..2) same_bit(answers[k], 1 - z[0]);
assert_oracle_satisfies(oracle, bit, 1, formula);

output found = accepts({states: 2, symbols: 2, cells: 1, start: 0, accept: 1,
  rules: [[0, 0, 0, 0, 0, 1, 0], [0, 1, 0, 1, 0, 0, 0]]}, word);
output reach = walks(edges, 1, 1);

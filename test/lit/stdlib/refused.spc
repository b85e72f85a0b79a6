// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error:

import std.cnf;
import std.compare;
import std.linalg;
import std.lookup;
import std.machine;
import std.nn;
import std.oracle_sat;
import std.r1cs;
import std.sha256;

field koalabear;

input a[2, 16];
input x[3];

assert_unsigned(x, 31);
// CHECK: error: numbers of 31 bits would wrap in this field
// CHECK: refused.spc:[[@LINE-2]]
is_less(x, 0, 31);
// CHECK: error: numbers of 32 bits would wrap in this field
assert_below(x, field_size() + 1);
// CHECK: error: the bound 2130706434 is too large for this field
count_models({variables: 31, clauses: []});
// CHECK: error: the models of 31 variables could outnumber the field's elements
sha256(a);
// CHECK: error: SHA-256 adds 32-bit words, and needs a prime field above 2^35
assert_r1cs({prime: 7}, x);
// CHECK: error: the system is over the prime 7
matvec(a, x);
// CHECK: error: cannot multiply the shapes [2, 16] and [3]
assert_permutation(a, x);
// CHECK: error: the shape [3] is no permutation of [2, 16]
rescale(x, 7, 8);
// CHECK: error: cannot drop 7 bits of a signed number of 8
assert_oracle_satisfies(x, bit, 0, 1);
// CHECK: error: an oracle of 3 entries is not a power of a domain of 2
accepts({states: 2, symbols: 2, cells: 1, start: 0, accept: 1, rules: [[0, 2, 0, 1, 0, 0, 0]]}, x);
// CHECK: error: the rule [0, 2, 0, 1, 0, 0, 0] is not

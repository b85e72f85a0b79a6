// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// RUN: %python %S/../Inputs/check.py %s %t --proof-version 1
// A divisor may take both signs, if it is never zero.
let divisors = [-2, 3];
vertex v[i: 2] = div(12, divisors[i]);
output signed v;

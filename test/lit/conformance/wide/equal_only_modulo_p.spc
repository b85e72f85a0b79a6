// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness x: uint(80);
input y: uint(80);
assert x == y;
output y;

// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness x: u8;
vertex y: u8 = x + 1;
output y;

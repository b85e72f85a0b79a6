// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness age: 0..150;
input least: u8;
assert age >= least, "too young";
output least;

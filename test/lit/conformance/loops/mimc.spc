// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness seed;
fn step(x, i) = (x + i * i + 7)^7;
output result = scan(step, seed, 300)[300];

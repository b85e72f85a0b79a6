// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// RUN: %python %S/../Inputs/check.py %s %t --protocol ipcp
let p = 2^255 - 19;
witness x: 1..p;
hint inverse: 0..p = inv(x, p);
assert (x * inverse - 1) % p == 0;
output inverse;

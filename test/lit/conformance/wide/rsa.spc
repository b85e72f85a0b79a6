// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
input modulus: uint(2048);
witness signature: uint(2048);
fn square(x, i) = x * x % modulus;
output padded = scan(square, signature, 16, uint(2048))[16] * signature % modulus;

// RUN: %python %S/../Inputs/check.py %s %t
field koalabear;
witness a: uint(16384);
witness b: 2^16383..2^16384;
output low = xor(a * a % b, a) % 1000003;
output less = a < b;

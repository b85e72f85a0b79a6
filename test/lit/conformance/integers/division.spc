// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// Everything rounds down, and the first entry is -128 over -1.
witness a[7]: i8;
witness d[7]: i8;
output quotient = [div(a[i], d[i]) for i: 7];
output remainder = [a[i] % d[i] for i: 7];
output tenths = [div(a[i], 10) for i: 7];
output shifted = [(a[i] >> 3) + (a[i] << 2) for i: 7];
output bits = [[a[i] & d[i], a[i] | d[i], xor(a[i], d[i])] for i: 7];

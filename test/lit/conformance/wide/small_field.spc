// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
field koalabear;
witness a[33]: u64;
input b[33]: i64;
output dot = sum(i: 33) a[i] * b[i];
output largest = max(a);
output mean = div(sum(i: 33) b[i], 33);

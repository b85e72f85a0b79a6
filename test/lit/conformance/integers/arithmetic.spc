// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness a[7]: i8;
input b[7]: i8;
output mixed = [a[i] * b[i] - 3 * a[i] + i for i: 7];
output dot = sum(i: 7) a[i] * b[i];
output whole = a * 2 - b;
output joined = a[0..2] ++ b[5..7];
output as_element = element(a[0]);

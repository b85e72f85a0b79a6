// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
witness a[7]: i8;
witness b[7]: i8;
output less = a < b;
output same = [a[i] == b[i] for i: 7];
output between = [-5 <= a[i] && !(a[i] > 100) || b[i] == 127 for i: 7];
output larger = [if a[i] >= b[i] then a[i] else b[i] for i: 7];
output distance = [abs(a[i] - b[i]) for i: 7];
output extremes = [min(a), max(a), min(a[2], b[2], 0)];
output far = [a[i] < 2^70 for i: 7];
output sorted = sort(b);

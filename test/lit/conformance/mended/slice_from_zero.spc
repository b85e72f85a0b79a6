// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// RUN: %python %S/../Inputs/check.py %s %t --proof-version 1
// A slice that starts at 0 is not its whole table.
import std.lookup;
import std.stats;
witness t[4];
vertex squares[i: 4] = t[i]^2;
hint twos = count(t[0..3], 2);
assert twos == 1;
assert_below(t[0..3], 10);
output first = squares[0..2];
output spread = histogram(t[0..2], 3);

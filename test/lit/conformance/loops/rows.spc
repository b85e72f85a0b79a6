// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
// Each row is a permutation of its own, not only all of them together.
import std.lookup;
witness square[3, 3];
for r: 3 {
  assert_permutation(square[r], 1..4);
}
output corner = square[0, 0];

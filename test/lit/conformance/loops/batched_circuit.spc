// RUN: %python %S/../Inputs/check.py %s %t
// RUN: %python %S/../Inputs/check.py %s %t -O0
import std.compare;
witness rows[5, 3];
circuit zeros(row) {
  let flags = is_zero(row);
  vertex total = sum(k: 3) flags[k];
  return total;
}
vertex counts[b: 5] = zeros(rows[b]);
hint again[b: 5] = zeros(rows[b]);
assert again == counts;
output counts;

// RUN: spc test %s

import std.lookup;

test "values are in their table" {
  witness table[3] = [4, 9, 4];
  witness values[4] = [9, 4, 9, 9];
  assert_in(values, table);
  assert multiplicities(values, table) == [1, 3, 0];
  refute { assert_in([values[0] + 1], table); }
}

test "a bound is exact" {
  for bound in [1, 2, 5, 256, 1000, 2^40 + 1] {
    witness x[2] = [0, bound - 1];
    assert_below(x, bound);
    refute { assert_below(x[1] + 1, bound); }
    refute { assert_below(x[0] - 1, bound); }
  }
}

test "a permutation keeps rows whole" {
  witness rows[2, 2] = [[1, 2], [3, 4]];
  assert_permutation(rows, [[3, 4], [1, 2]]);
  assert_permutation(flatten(rows), [4, 2, 3, 1]);
  refute { assert_permutation(rows, [[1, 4], [3, 2]]); }
  refute { assert_permutation(flatten(rows), [1, 1, 4, 4]); }
}

test "private positions" {
  witness at[3] = [2, 0, 2];
  assert look_up([10, 20, 30], at) == [30, 10, 30];
  refute { look_up([10, 20], at); }
}

test "weights add up by key" {
  witness keys[3] = [7, 8, 7];
  assert_same_weights({keys: keys, weights: [1, 2, 3]}, {keys: [8, 7], weights: [2, 4]}, "they differ");
  refute { assert_same_weights({keys: keys}, {keys: [8, 7], weights: [2, 1]}, "they differ"); }
}

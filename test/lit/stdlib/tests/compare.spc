// RUN: spc test %s

import std.compare;

test "ranges hold up to their ends" {
  witness u[2] = [0, 255];
  witness s[2] = [-128, 127];
  assert_unsigned(u, 8);
  assert_signed(s, 8);
  assert_between(s, -128, 128);
  assert_bits([u[0], u[1] - 254]);
}

test "a value just outside a range is refused" {
  for value in [-1, 256] {
    witness x = value;
    refute { assert_unsigned(x, 8); }
    refute { to_bits(x, 8); }
    refute { assert_signed(x - 128, 8); }
    refute { to_offset_bits(x - 128, 8); }
    refute { assert_between(x + 3, 3, 259); }
    refute { assert_bits(x); }
  }
}

test "bits spell their number" {
  witness x[2] = [6, 1];
  let bits = to_bits(x, 3);
  assert bits == [[0, 1, 1], [1, 0, 0]];
  assert from_bits(bits) == x;
  assert to_offset_bits(x[1] - 2, 3) == [1, 1, 0];
}

test "comparisons agree with the integers" {
  witness a[8, 8] = [i - 4 for i: 8, j: 8];
  witness b[8, 8] = [j - 4 for i: 8, j: 8];
  assert is_zero(a) == [i == 4 for i: 8, j: 8];
  assert is_equal(a, b) == [i == j for i: 8, j: 8];
  assert is_less(a, b, 3) == [i < j for i: 8, j: 8];
  let [low, high] = in_order(a, b, 3);
  assert low == [min(i, j) - 4 for i: 8, j: 8];
  assert high == [max(i, j) - 4 for i: 8, j: 8];
  refute { is_less(a, b, 2); }
}

test "division rounds down" {
  witness x[40] = [i for i: 40];
  let [quotient, remainder] = divide(x, 5, 3);
  assert quotient == [div(i, 5) for i: 40];
  assert remainder == [i % 5 for i: 40];
  refute { divide(x[39] + 1, 5, 3); }
}

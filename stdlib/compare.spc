// Ranges and comparisons of field elements. Each circuit takes a scalar or a table of any shape, and
// works entry by entry. A width counts bits. Typed arguments give typed results.

import "internal/arguments.spc";

circuit assert_bits(t) {
  if is_typed(t) {
    assert_within(t, 0, 2, "a value is neither 0 nor 1", t);
    return;
  }
  assert forall(i: dimensions(t)) t[i] * (1 - t[i]) == 0, "a value is neither 0 nor 1";
  check_between(t, 0, 2);
}

// The numbers that the last dimension spells, least significant bit first. It does not assert that
// they are bits. Were there too many for the field, two rows of bits would spell one element.
circuit from_bits(bits) {
  let axes = dimensions(bits);
  let last = len(axes) - 1;
  vertex number[i: axes[0..last]] = sum(k: axes[last]) (1 << k) * bits[i ++ [k]];
  let width = shape(bits)[last];
  // A column that is always 0 adds nothing, as when short numbers are filled to one length.
  fn check() {
    fn is_used(k) = !is_known_between([bits[i ++ [k]] for i: axes[0..last]], 0, 1);
    if (sum(k in 0..width) is_used(k) * 2^k) >= field_characteristic() {
      refuse_wrapping("numbers of " ++ width ++ " bits");
    }
  }
  if 2^width > field_characteristic() {
    at_end(check);
  }
  return number;
}

// The bits of t - low. Asserts that there are no more than `width`.
circuit _bits_above(t, low, width, message) {
  require_room(width);
  hint bits[i: dimensions(t), k: width] = (int(t[i] - low) >> k) & 1;
  assert_bits(bits);
  let spelt = from_bits(bits);
  assert forall(i: dimensions(t)) t[i] == low + spelt[i], message;
  return bits;
}

// The same assert, for a caller that has no use for the bits. A failure shows the entry of `shown`.
circuit _assert_width(t, low, width, message, shown) {
  require_room(width);
  if checks_are_typed() {
    assert_within(t, low, low + 2^width, message, shown);
  } else {
    _bits_above(t, low, width, message);
  }
}

// Each entry's bits, along a new last dimension. Asserts 0 <= t < 2^width.
circuit to_bits(t, width) {
  let bits = _bits_above(t, 0, width, outside(0, 2^width));
  check_between(t, 0, 2^width);
  return bits;
}

// The bits of t + 2^(width - 1): two's complement, with the last bit 1 where t is not negative.
// Asserts -2^(width - 1) <= t < 2^(width - 1).
circuit to_offset_bits(t, width) {
  check_signed(t, width);
  let half = 2^(width - 1);
  return _bits_above(t, -half, width, outside(-half, half));
}

circuit assert_unsigned(t, width) {
  _assert_width(t, 0, width, outside(0, 2^width), t);
  check_between(t, 0, 2^width);
}

circuit assert_signed(t, width) {
  check_signed(t, width);
  let half = 2^(width - 1);
  _assert_width(t, -half, width, outside(-half, half), t);
}

// low <= t < high, for compile-time integers.
circuit assert_between(t, low, high) {
  require(low < high, "the range ", low, "..", high, " is empty");
  let width = max(log2(high - low), 1);
  require_room(width);
  if high - low < 2^width {
    require_room(width + 1);
  }
  check_bounds(t, low, high);
  if checks_are_typed() {
    assert_within(t, low, high, outside(low, high), t);
    return;
  }
  _bits_above(t, low, width, outside(low, high));
  if high - low < 2^width {
    _bits_above(t, high - 2^width, width, outside(low, high));
  }
}

// 1 where t is zero, and 0 elsewhere. It works in every field.
circuit is_zero(t) {
  if is_typed(t) {
    return t == 0;
  }
  hint inverse[i: dimensions(t)] = inv(t[i]);
  vertex zero[i: dimensions(t)] = 1 - t[i] * inverse[i];
  assert forall(i: dimensions(t)) zero[i] * t[i] == 0;
  assert forall(i: dimensions(t)) zero[i] * inverse[i] == 0;
  check_elements(t);
  record_between(zero, 0, 2);
  return zero;
}

// Beside a table, a scalar stands for a table full of it.
fn _entry(t, i) = if shape(t) == [] then t else t[i];

fn _difference(a, b) {
  require(shape(a) == shape(b) || shape(a) == [] || shape(b) == [], "cannot compare the shapes ", shape(a),
    " and ", shape(b));
  let axes = if shape(a) == [] then dimensions(b) else dimensions(a);
  return [_entry(a, i) - _entry(b, i) for i: axes];
}

circuit is_equal(a, b) {
  let equal = is_zero(_difference(a, b));
  check_elements([a, b]);
  return equal;
}

// 1 where a < b, and 0 elsewhere. Asserts -2^width <= a - b < 2^width, which holds for any two
// unsigned or any two signed numbers of that width.
circuit is_less(a, b, width) {
  require_room(width + 1);
  let gap = _difference(a, b);
  let too_far = "two compared values are too far apart for " ++ width ++ " bits";
  if is_typed(gap) {
    return assert_within(gap, -2^width, 2^width, too_far, gap) < 0;
  }
  hint less[i: dimensions(gap)] = int(gap[i]) >= 2^width;
  assert_bits(less);
  _assert_width([gap[i] + 2^width * less[i] for i: dimensions(gap)], 0, width, too_far, gap);
  check_comparable(a, b, width);
  return less;
}

// [the smaller, the larger] of a and b, which are as for `is_less`.
circuit in_order(a, b, width) {
  let [less, gap] = [is_less(a, b, width), _difference(a, b)];
  vertex shortfall[i: dimensions(gap)] = less[i] * gap[i];
  return [[_entry(b, i) + shortfall[i] for i: dimensions(gap)], _difference(a, shortfall)];
}

// [quotient, remainder] by a compile-time divisor. Asserts 0 <= t < divisor * 2^width.
circuit divide(t, divisor, width) {
  require(divisor >= 1, "a divisor must be at least 1, not ", divisor);
  require_room(width + log2(divisor));
  if is_typed(t) {
    let natural = assert_within(t, 0, divisor * 2^width, outside(0, divisor * 2^width), t);
    return [div(natural, divisor), natural % divisor];
  }
  hint quotient[i: dimensions(t)] = div(int(t[i]), divisor);
  _assert_width(quotient, 0, width, "a quotient has more than " ++ width ++ " bits", quotient);
  let remainder = [t[i] - divisor * quotient[i] for i: dimensions(t)];
  assert_between(remainder, 0, divisor);
  check_between(t, 0, divisor * 2^width);
  record_between(quotient, 0, 2^width);
  return [quotient, remainder];
}

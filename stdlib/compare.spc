// Ranges and comparisons, by committing to bits. Each circuit takes a scalar or a table of any shape,
// and works entry by entry. A width counts bits.

import "internal/arguments.spc";

fn _require_room(width) {
  require(width >= 1, "a width must be at least 1, not ", width);
  require(2^width <= field_characteristic(), "numbers of ", width,
    " bits would wrap in this field: choose a larger prime field");
}

circuit assert_bits(t) {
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
  _require_room(width);
  hint bits[i: dimensions(t), k: width] = (int(t[i] - low) >> k) & 1;
  assert_bits(bits);
  let spelt = from_bits(bits);
  assert forall(i: dimensions(t)) t[i] == low + spelt[i], message;
  return bits;
}

fn _outside(low, high) = "a value is not from " ++ low ++ " to " ++ (high - 1);

// Every integer in low..high must be a reading of its element, or another would pass in its place.
fn _check_bounds(t, low, high) {
  if low < least_reading() || high > field_characteristic() {
    refuse_wrapping("the range " ++ low ++ ".." ++ high);
  }
  if whole_numbers([low, high]).are_whole {
    check_between(t, low, high);
  }
}

// Each entry's bits, along a new last dimension. Asserts 0 <= t < 2^width.
circuit to_bits(t, width) {
  let bits = _bits_above(t, 0, width, _outside(0, 2^width));
  check_between(t, 0, 2^width);
  return bits;
}

// The bits of t + 2^(width - 1): two's complement, with the last bit 1 where t is not negative.
// Asserts -2^(width - 1) <= t < 2^(width - 1).
circuit to_offset_bits(t, width) {
  _require_room(width);
  let half = 2^(width - 1);
  let bits = _bits_above(t, -half, width, _outside(-half, half));
  _check_bounds(t, -half, half);
  return bits;
}

circuit assert_unsigned(t, width) {
  to_bits(t, width);
}

circuit assert_signed(t, width) {
  to_offset_bits(t, width);
}

// low <= t < high, for compile-time integers.
circuit assert_between(t, low, high) {
  require(low < high, "the range ", low, "..", high, " is empty");
  let width = max(log2(high - low), 1);
  _bits_above(t, low, width, _outside(low, high));
  if high - low < 2^width {
    _require_room(width + 1);
    _bits_above(t, high - 2^width, width, _outside(low, high));
  }
  _check_bounds(t, low, high);
}

// 1 where t is zero, and 0 elsewhere. It works in every field.
circuit is_zero(t) {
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
  _require_room(width + 1);
  let gap = _difference(a, b);
  hint less[i: dimensions(gap)] = int(gap[i]) >= 2^width;
  assert_bits(less);
  _bits_above([gap[i] + 2^width * less[i] for i: dimensions(gap)], 0, width,
    "two compared values are too far apart for " ++ width ++ " bits");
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
  _require_room(width + log2(divisor));
  hint quotient[i: dimensions(t)] = div(int(t[i]), divisor);
  _bits_above(quotient, 0, width, "a quotient has more than " ++ width ++ " bits");
  let remainder = [t[i] - divisor * quotient[i] for i: dimensions(t)];
  assert_between(remainder, 0, divisor);
  check_between(t, 0, divisor * 2^width);
  record_between(quotient, 0, 2^width);
  return [quotient, remainder];
}

// Statistics of columns. Sums of field elements wrap around the field's size, so give private values
// a type, or bound them first with std.compare.

import std.compare;
import std.lookup;
import "internal/arguments.spc";

fn _require_alike(a, b) {
  require(shape(a) == shape(b), "expected columns of one shape, found ", shape(a), " and ", shape(b));
}

circuit sum_of(values) {
  vertex total = sum(i: dimensions(values)) values[i];
  return total;
}

circuit sum_of_squares(values) {
  return sum_of([values[i]^2 for i: dimensions(values)]);
}

// The sum of the values at which `selected` is 1. Asserts that it holds bits, as comparisons give.
circuit sum_where(values, selected) {
  _require_alike(values, selected);
  assert_bits(selected);
  return sum_of([selected[i] * values[i] for i: dimensions(values)]);
}

// Rounded down. Asserts that it is from 0 to below 2^width.
circuit mean_of(values, width) {
  let n = prod(extent in shape(values)) extent;
  let mean = divide(sum_of(values), n, width)[0];
  whole_numbers(values);
  fn check() {
    let range = stated_range(values);
    if has(range, "low") && has_alias({low: n * range.low, high: n * range.high}, 0, n * 2^width) {
      refuse_wrapping("the sum of " ++ n ++ " values from " ++ range.low ++ " to " ++ range.high);
    }
  }
  at_end(check);
  return mean;
}

// Entry i is the sum of entries 0 to i of a vector.
circuit running_sums(values) {
  vertex so_far[i: len(values)] = sum(j: len(values)) (j <= i) * values[j];
  return so_far;
}

// The sum of a vector's values for each key in 0..groups, where the keys are public integers: an
// index table or a list. Other keys belong to no group.
circuit group_sums(values, keys, groups) {
  _require_alike(values, keys);
  vertex by_group[g: groups] = sum(i: len(values)) (keys[i] == g) * values[i];
  return by_group;
}

// Counts that could wrap are left to std.lookup, which refuses them.
fn _has_typed_keys(keys, groups) =
  groups >= 1 && max(prod(extent in shape(keys)) extent, groups) < field_characteristic() && checks_are_typed();

circuit _sum_by_key(values, keys, groups, message) {
  let key = assert_within(keys, 0, groups, message, keys);
  // What was given as field elements must still wrap.
  fn is_in(i, g) = if is_typed([keys, values]) then key[i] == g else element(key[i] == g);
  vertex sums[g: groups] = sum(i: dimensions(keys)) is_in(i, g) * values[i];
  return sums;
}

// How many values equal each of 0..bins. Asserts that there are no others.
circuit histogram(values, bins) {
  let counts = if _has_typed_keys(values, bins) then _sum_by_key([1 for i: dimensions(values)], values, bins,
    "a value is not in its table") else multiplicities(values, 0..bins);
  check_between(values, 0, bins);
  return counts;
}

// How many values lie in each of `bins` ranges of `step` numbers, from 0. Asserts that all do.
circuit binned_histogram(values, bins, step) {
  return histogram(divide(values, step, max(log2(bins), 1))[0], bins);
}

// Like `group_sums`, for keys that are field elements and so may be private. Asserts that each is in
// 0..groups. The result is a record of `sums` and `counts`.
circuit group_by(values, keys, groups) {
  _require_alike(values, keys);
  if _has_typed_keys(keys, groups) {
    return {sums: _sum_by_key(values, keys, groups, "a key has no group"), counts: histogram(keys, groups)};
  }
  hint sums[g: groups] = sum(i: dimensions(values)) (if int(keys[i]) == g then values[i] else 0);
  assert_same_weights({keys: keys, weights: values}, {keys: 0..groups, weights: sums}, "a key has no group");
  return {sums: sums, counts: histogram(keys, groups)};
}

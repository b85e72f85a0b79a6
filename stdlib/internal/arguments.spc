// How the library checks its arguments. Programs do not import this file, and it may change freely.
//
// Below, p is the field's characteristic. Two integers are *aliases* if they differ and are the same
// element of the field. A circuit sees only elements, so it gives an integer its alias's answer.

// A compile error, in the proof versions that have the decision.
fn _refuse(decision, message) {
  if proof_version_has(decision) {
    blame_caller(message);
  }
}

fn refuse_wrapping(what) {
  let advice = if field_characteristic() == 2
    then "a binary field has only the numbers 0 and 1, and 'element(n)' is the element spelt n"
    else "choose a larger prime field";
  _refuse("numbers_fit_the_field", what ++ " would wrap in this field: " ++ advice ++
    "; if your own asserts rule that out, --proof-version 1 builds it unchecked");
}

fn refuse_argument(message) {
  _refuse("arguments_are_well_formed", message);
}

fn _show(range) = if range.low == range.high then "the number " ++ range.low
  else "numbers from " ++ range.low ++ " to " ++ range.high;

// The range of the numbers and indices among the entries of t, as `number_range` gives it.
fn whole_numbers(t) {
  let range = number_range(t);
  if has(range, "low") && !range.are_whole {
    refuse_argument("expected integers, found a fraction");
  }
  return range;
}

// Whether an integer of the range can have an alias in low..high.
fn has_alias(range, low, high) = has(range, "low") &&
  (range.high - field_characteristic() >= low || range.low + field_characteristic() < high);

// For a circuit that asserts low <= t < high. No number outside may pass as its alias.
fn check_between(t, low, high) {
  let range = whole_numbers(t);
  if has_alias(range, low, high) {
    refuse_wrapping(_show(range));
  }
  record_between(t, low, high);
}

// For a circuit that tests elements for equality. A number must lie strictly between -p and p.
fn check_elements(t) {
  let range = number_range(t);
  if has_alias(range, 0, 1) {
    refuse_wrapping(_show(range));
  }
}

// Records the range of `table` for t, each of whose entries is asserted to be one of the table's. A
// number in the field's upper half may stand for a negative one, so it tells no range.
fn inherit_range(t, table) {
  let range = stated_range(table);
  if has(range, "low") && range.are_whole && 2 * range.high <= field_characteristic() {
    record_between(t, range.low, range.high + 1);
  }
}

// A number that is compared with `width` bits must have no more, unsigned or in two's complement.
fn check_spellable(number, width) {
  let range = number_range(number);
  if has(range, "low") && range.low == range.high && (range.high >= 2^width || range.low < -2^width / 2) {
    refuse_argument(_show(range) ++ " has more than " ++ width ++ " bits");
  }
}

// An element is read as an integer in 0..p, or as one around zero. This is the least of those.
fn least_reading() = -div(field_characteristic() - 1, 2);

fn require_room(width) {
  require(width >= 1, "a width must be at least 1, not ", width);
  require(2^width <= field_characteristic(), "numbers of ", width,
    " bits would wrap in this field: choose a larger prime field");
}

// Every integer in low..high must be a reading of its element, or another would pass in its place.
fn check_bounds(t, low, high) {
  if low < least_reading() || high > field_characteristic() {
    refuse_wrapping("the range " ++ low ++ ".." ++ high);
  }
  if whole_numbers([low, high]).are_whole {
    check_between(t, low, high);
  }
}

// For a circuit that asserts that t is a signed number of the width.
fn check_signed(t, width) {
  require_room(width);
  check_bounds(t, -2^(width - 1), 2^(width - 1));
}

// For a circuit that orders a and b by finding their difference in -2^width..2^width. If both have a
// stated range, no difference may have an alias there. Otherwise every integer that near to a number
// must be a reading of its element. That is waived for a signed number of the width, since the other
// operand must then be one too.
fn check_comparable(a, b, width) {
  let numbers = [whole_numbers(a), whole_numbers(b)];
  fn check() {
    let [left, right] = [stated_range(a), stated_range(b)];
    let are_stated = has(left, "low") && has(right, "low");
    if are_stated && has_alias({low: left.low - right.high, high: left.high - right.low}, -2^width, 2^width) {
      refuse_wrapping("comparing " ++ _show(left) ++ " with " ++ _show(right) ++ " in " ++ width ++ " bits");
    }
    let [low, high] = if are_stated then [1 - field_characteristic(), field_characteristic()]
      else [min(least_reading() + 2^width, -2^(width - 1)), field_characteristic() - 2^width];
    for range in numbers {
      if has(range, "low") && (range.low < low || range.high >= high) {
        refuse_wrapping("a comparison with " ++ _show(range) ++ " in " ++ width ++ " bits");
      }
    }
  }
  at_end(check);
}

// For a circuit that relies on 0 <= t < bound, and has no need to assert it of what the verifier can
// see. A private t is given to `assert_range`, unless the program's other asserts are known to bound it.
circuit rely_on_range(t, bound, what, decision, assert_range) {
  let [source, range] = [provenance(t), whole_numbers(t)];
  if has(range, "low") && (range.low < 0 || range.high >= bound) && source == "constant" {
    let stray = if range.low < 0 then range.low else range.high;
    refuse_argument(what ++ " must be from 0 to " ++ (bound - 1) ++ ", not " ++ stray);
  }
  circuit check() {
    if !is_known_between(t, 0, bound) && proof_version_has(decision) {
      assert_range(t);
    }
  }
  if source == "private" {
    at_end(check);
  }
}

// Whether ranges are checked as typed integers are: by bits or by limbs, whichever costs the whole program
// less. Types need a prime field, and version 1 always commits to bits.
fn checks_are_typed() = field_characteristic() > 2 && proof_version_has("library_checks_are_typed");

fn outside(low, high) = "a value is not from " ++ low ++ " to " ++ (high - 1);

// For a circuit that hashes integers as elements. No two of the range may be aliases.
fn check_hashed(t) {
  let range = number_range(t);
  if has(range, "low") && range.high - range.low >= field_characteristic() {
    blame_caller("this takes " ++ _show(range) ++ ", of which some are the same field element and would hash alike: " ++
      "split them into narrower integers");
  }
}

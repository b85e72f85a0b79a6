// A number that would wrap is an error at the program's own call. Version 1 compiles it, with a warning.
// test/unit/stdlib has every boundary.

// RUN: %exits 2 spc check %s 2>&1 | FileCheck %s --implicit-check-not=error: --implicit-check-not=note:
// RUN: spc check %s --proof-version 1 2>&1 | FileCheck %s --check-prefix=OLD
// OLD: warning: proof version 1 lets a bound, a width or a constant of a library circuit wrap around the field

import std.compare;

field babybear;

witness t;
witness bits[31];

assert_between(t, 2_000_000_000, 2_100_000_000);
// CHECK: wrapping.spc:[[@LINE-1]]:1: error: the range 2000000000..2100000000 would wrap in this field

assert_unsigned(t, 29);
circuit is_small(x) {
  return is_less(x, 2_100_000_000, 29);
  // CHECK: wrapping.spc:[[@LINE-1]]:10: error: comparing numbers from 0 to 536870911 with the number 2100000000
}
output below = is_small(t);
// CHECK: wrapping.spc:[[@LINE-1]]:16: note: in 'is_small', called here

assert_bits(bits);
assert from_bits(bits) == t;
// CHECK: wrapping.spc:[[@LINE-1]]:8: error: numbers of 31 bits would wrap in this field

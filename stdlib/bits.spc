// Predicates on lists of bits, least significant first. Each is a small polynomial that is 0 or 1
// on bits, so a leaf can be made of them.

import "internal/arguments.spc";

fn same_bit(a, b) = a * b + (1 - a) * (1 - b);

fn same_bits(x, y) = prod(k in 0..len(x)) same_bit(x[k], y[k]);

// The lowest bits of a compile-time number, in two's complement.
fn spelling(number, width) = [(number >> k) & 1 for k in 0..width];

fn spells(x, number) {
  check_spellable(number, len(x));
  return same_bits(x, spelling(number, len(x)));
}

// y = x + 1, without wrapping: a run of ones clears, the next bit sets, and the rest stay.
fn is_successor(x, y) {
  if len(x) == 0 {
    return 0;
  }
  let [upper_x, upper_y] = [x[1..len(x)], y[1..len(y)]];
  return (1 - x[0]) * y[0] * same_bits(upper_x, upper_y) + x[0] * (1 - y[0]) * is_successor(upper_x, upper_y);
}

// y = x + 1, modulo 2^len(x).
fn is_cyclic_successor(x, y) = is_successor(x, y) + spells(x, 2^len(x) - 1) * spells(y, 0);

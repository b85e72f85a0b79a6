#pragma once

#include "compiler/integers/obligations.h"

namespace spc::integers {

/// A way to write the integers below some count, and no others, as a weighted sum of digits:
///
///   limb[0] + 2^L limb[1] + ... + R (bit[0] + 2 bit[1] + ...) + lastWeight bit[last].
///
/// Each limb is below 2^L, and the top one below `topLimbCount`, so that together they reach R. The last bit
/// may weigh less than its place would have it. Some integers can then be written in two ways, which does no
/// harm, because nothing else reads the digits.
struct Digits {
  unsigned limbBits = 0, limbs = 0, bits = 0;
  mpz_class topLimbCount, lastWeight;

  /// R.
  mpz_class limbCount() const;
  /// How many integers it writes.
  mpz_class count() const;
  /// For each entry. A top limb that stops short is looked up twice.
  unsigned lookups() const;
  /// Of so many entries, in the units of costs.h.
  double cost(double entries) const;
};

/// The cheapest digits for so many entries that write at least `least` integers, which is 2 or more, and at
/// most `most`. With limbs of no bits, they are all bits.
Digits cheapestDigits(const mpz_class& least, const mpz_class& most, unsigned limbBits, double entries);

} // namespace spc::integers

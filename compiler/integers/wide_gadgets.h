#pragma once

#include "compiler/integers/polynomials.h"

namespace spc::integers {

struct WideDivision {
  Wide quotient, remainder;
};

/// The gadgets of gadgets.h, for wide integers.
class WideGadgets {
public:
  explicit WideGadgets(Gadgets& gadgets)
      : polynomials(gadgets), gadgets_(gadgets), emit_(gadgets.emit), build_(emit_.build) {}

  Integer isNegative(const Wide& value);
  /// A natural number that fits, and is zero exactly if the two are equal.
  Integer discrepancy(const Wide& a, const Wide& b);
  void assertEqual(const Wide& a, const Wide& b);
  /// Rounds down. It also proves that the divisor is not zero.
  WideDivision divide(const Wide& dividend, const Wide& divisor);
  void assertMultiple(const Wide& dividend, const Wide& divisor);
  Wide bitwiseAnd(const Wide& a, const Wide& b);
  /// (value >> shift) & (2^width - 1), for a public shift. The result must fit.
  Integer bitsAt(const Wide& value, Expr shift, unsigned width);
  Wide greatest(const Exprs& variables, const Wide& entry);

  Polynomials polynomials;

private:
  /// The differences of their limbs, if they are equal exactly where those are all zero. Else null.
  std::pair<Expr, Integer> limbDifferences(const Wide& a, const Wide& b);
  /// The limbs of the value modulo 2^(B count).
  Wide lowLimbs(const Wide& value, uint64_t count);
  /// A Read of the digits of a natural number that has limbs. Its last index is left to fill in.
  Expr digitsOf(const Wide& limbs, unsigned digitBits, Expr place);

  Gadgets& gadgets_;
  Emitter& emit_;
  const ir::Builder& build_;
};

} // namespace spc::integers

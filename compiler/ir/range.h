#pragma once

#include "compiler/ir/circuit.h"

#include <algorithm>
#include <optional>

// Interval arithmetic. Every function is exact on single values.
namespace spc::ir {

inline bool isSingle(const Range& range) { return range.low == range.high; }

/// The least range that holds both.
inline Range hull(const Range& a, const Range& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}

/// Add to Multiply and Divide to Max. Nothing for a zero divisor or a negative shift.
std::optional<mpz_class> applyInteger(Op op, const mpz_class& a, const mpz_class& b);

/// The values that `applyInteger` takes, or nothing if it takes none. Throws IntegerTooWide.
std::optional<Range> binaryRange(Op op, const Range& a, const Range& b);

Range selectRange(const Range& condition, const Range& ifTrue, const Range& ifFalse);

/// Of a Sum or a Product of `count` values. Throws IntegerTooWide.
Range reductionRange(Op op, const mpz_class& count, const Range& body);

/// The entries of a table of integers that these indices can reach.
Range lookupRange(const Definition& table, const std::vector<Range>& indices);

/// See Op::PowerModulo.
mpz_class applyPowerModulo(const mpz_class& base, const mpz_class& exponent, const mpz_class& modulus);

/// Throws IntegerTooWide if the magnitude of an end has more bits.
void requireBits(const Range& range, unsigned mostBits);

} // namespace spc::ir

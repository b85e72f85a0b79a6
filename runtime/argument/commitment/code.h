#pragma once

#include "runtime/core/algebra/table.h"

// Position c of a Reed-Solomon codeword of length 2^k holds the value at w^reverse(c), where w has
// order 2^k and c is reversed as k bits. That point is the same for every k.
namespace spc::argument {

/// The points of some positions.
Table codePoints(const Field& field, std::span<const uint64_t> positions);

/// The points of positions 0, 2, 4, ... below 2^codeBits. The next position's is the negative.
Table evenCodePoints(const Field& field, unsigned codeBits);

/// A polynomial over E, at points of F.
Table evaluatePolynomial(const Table& coefficients, const Table& points);

/// Row j is each point to the power j, for `count` rows of one entry for each point.
Table powersOf(const Table& points, uint64_t count);

/// Each point to that power.
Table raised(const Table& points, uint64_t exponent);

} // namespace spc::argument

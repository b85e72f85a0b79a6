#pragma once

#include "runtime/core/algebra/table.h"

// Position c of a Reed-Solomon codeword of length 2^k holds the value at w^reverse(c), where w has
// order 2^k and c is reversed as k bits. That point is the same for every k.
namespace spc::argument {

/// The points of some positions.
Table codePoints(const Field& field, std::span<const uint64_t> positions);

/// The points of positions 0, 2, 4, ... below 2^codeBits. The next position's is the negative.
Table evenCodePoints(const Field& field, unsigned codeBits);

} // namespace spc::argument

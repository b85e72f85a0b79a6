#pragma once

#include "runtime/core/algebra/table.h"

// The Reed-Solomon code. A message of k elements is the coefficients of a polynomial, and its *codeword* is
// that polynomial's values at n different points of F. Two polynomials of degree below k agree at fewer than
// k points, so two codewords differ in more than n - k positions.
//
// The points are the n-th roots of unity, with n a power of two. They come in the order in which a fast
// Fourier transform leaves them: position c has w^reverse(c), where w has order n and c is reversed as log n
// bits. So
//
//     point(c) = the product, over the set bits i of c, of a root of unity of order 2^(i + 1),
//
// which does not depend on n. It follows that point(2c + 1) = -point(2c), and point(2c)^2 = point(c).
namespace spc::argument {

/// The points of some positions.
Table codePoints(const Field& field, std::span<const uint64_t> positions);

/// The points of positions 0, 2, 4, ... below 2^codeBits. The next position's is the negative.
Table evenCodePoints(const Field& field, unsigned codeBits);

} // namespace spc::argument

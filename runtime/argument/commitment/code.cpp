#include "runtime/argument/commitment/code.h"

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::argument {
namespace {

/// Entry i has order 2^(i + 1): the factor that bit i of a position contributes to its point.
Elements bitRoots(const Field& field, unsigned count) {
  const abi::BaseField& base = field.spec().base;
  SPC_ASSERT(count <= base.twoAdicity());
  Elements roots(count);
  Element root =
      field.fromSpelling(base.power(base.twoAdicRoot(), mpz_class(1) << (base.twoAdicity() - count)));
  for (unsigned bit = count; bit-- > 0; root *= root)
    roots[bit] = root;
  return roots;
}

} // namespace

Table codePoints(const Field& field, std::span<const uint64_t> positions) {
  Elements roots = bitRoots(field, std::bit_width(std::ranges::max(positions)));
  WritableTable points = ones(field, Over::Base, positions.size()), factors = points.clone();
  for (unsigned bit = 0; bit < roots.size(); ++bit) {
    for (size_t i = 0; i < positions.size(); ++i)
      factors.set(i, (positions[i] >> bit & 1) != 0 ? roots[bit] : field.one());
    multiply(points, points, factors);
  }
  return points;
}

Table evenCodePoints(const Field& field, unsigned codeBits) {
  Elements roots = bitRoots(field, codeBits);
  WritableTable points(field, Over::Base, powerOfTwo(codeBits - 1));
  points.set(0, field.one());
  for (unsigned bit = 1; bit < codeBits; ++bit) {
    uint64_t filled = powerOfTwo(bit - 1);
    scale(points.slice(filled, filled), roots[bit], points.slice(0, filled));
  }
  return points;
}

} // namespace spc::argument

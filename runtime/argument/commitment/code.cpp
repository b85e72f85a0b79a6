#include "runtime/argument/commitment/code.h"

#include "runtime/base/support/bits.h"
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

Table ones(const Field& field, uint64_t size) {
  Table table(field, Over::Base, size);
  for (uint64_t i = 0; i < size; ++i)
    table.set(i, field.one());
  return table;
}

} // namespace

Table codePoints(const Field& field, std::span<const uint64_t> positions) {
  Elements roots = bitRoots(field, std::bit_width(std::ranges::max(positions)));
  Table points = ones(field, positions.size()), factors = points.clone();
  for (unsigned bit = 0; bit < roots.size(); ++bit) {
    for (size_t i = 0; i < positions.size(); ++i)
      factors.set(i, (positions[i] >> bit & 1) != 0 ? roots[bit] : field.one());
    multiply(points, points, factors);
  }
  return points;
}

Table evenCodePoints(const Field& field, unsigned codeBits) {
  Elements roots = bitRoots(field, codeBits);
  Table points(field, Over::Base, powerOfTwo(codeBits - 1));
  points.set(0, field.one());
  for (unsigned bit = 1; bit < codeBits; ++bit) {
    uint64_t filled = powerOfTwo(bit - 1);
    scale(points.slice(filled, filled), roots[bit], points.slice(0, filled));
  }
  return points;
}

Table powersOf(const Table& points, uint64_t count) {
  uint64_t width = points.size();
  Table powers(points.field(), Over::Base, count * width);
  powers.slice(0, width).assign(ones(points.field(), width));
  for (uint64_t row = 1; row < count; ++row)
    multiply(powers.slice(row * width, width), powers.slice((row - 1) * width, width), points);
  return powers;
}

Table raised(const Table& points, uint64_t exponent) {
  Table result = ones(points.field(), points.size());
  for (unsigned bit = std::bit_width(exponent); bit-- > 0;) {
    multiply(result, result, result);
    if ((exponent >> bit & 1) != 0)
      multiply(result, result, points);
  }
  return result;
}

// Horner's rule over blocks of coefficients, so that most products are in delayed-reduction sums.
Table evaluatePolynomial(const Table& coefficients, const Table& points) {
  constexpr uint64_t block = 32;
  Table powers = powersOf(points, block), stride = raised(points, block);
  Table values(points.field(), Over::Extension, points.size()), term = values.clone();
  for (uint64_t blocks = (coefficients.size() + block - 1) / block; blocks-- > 0;) {
    uint64_t first = blocks * block;
    combineRows(term, coefficients.slice(first, std::min(block, coefficients.size() - first)), powers,
                points.size());
    multiply(values, values, stride);
    add(values, values, term);
  }
  return values;
}

} // namespace spc::argument

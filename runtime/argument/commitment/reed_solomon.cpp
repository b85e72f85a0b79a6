#include "runtime/argument/commitment/code.h"

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

// In the Reed-Solomon code of a prime field, W_i = X^(2^i), and the points are the n-th roots of unity.
// Position c has w^reverse(c), where w has order n and c is reversed as log n bits. So
//
//     point(c) = the product, over the set bits i of c, of a root of unity of order 2^(i + 1),
//
// which does not depend on n. It follows that point(2c + 1) = -point(2c), and point(2c)^2 = point(c). On
// block b of 2^i positions, W_i is therefore point(b).
//
// A row's blinders follow its K entries. They give X^K times any polynomial of degree below B, and no point
// is zero, so they make any B values uniform.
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

class ReedSolomon final : public Code {
public:
  RowLayout layout(uint64_t entries, uint64_t) const override { return {.firstBlinder = entries}; }

  BasisValues basisAt(const Field& field, std::span<const uint64_t> positions, unsigned bits) const override {
    Elements roots = bitRoots(field, std::bit_width(std::ranges::max(positions)));
    WritableTable points = ones(field, Over::Base, positions.size()), factors = points.clone();
    for (unsigned root = 0; root < roots.size(); ++root) {
      for (size_t i = 0; i < positions.size(); ++i)
        factors.set(i, (positions[i] >> root & 1) != 0 ? roots[root] : field.one());
      multiply(points, points, factors);
    }
    return BasisValues::ofPowers(points, bits);
  }

  /// The points of positions 0, 2, 4, ... Entry b is the s that splits block b, of any size, and its t is -s.
  Table twiddles(const Field& field, unsigned codeBits) const override {
    Elements roots = bitRoots(field, codeBits);
    WritableTable points(field, Over::Base, powerOfTwo(codeBits - 1), Contents::Any);
    points.set(0, field.one());
    for (unsigned bit = 1; bit < codeBits; ++bit) {
      uint64_t filled = powerOfTwo(bit - 1);
      scale(points.slice(filled, filled), roots[bit], points.slice(0, filled));
    }
    return points;
  }

  Element basisAt(const Table& twiddles, unsigned bit, uint64_t position) const override {
    uint64_t block = position >> bit;
    return block % 2 == 0 ? twiddles[block / 2] : -twiddles[block / 2];
  }

  void split(const Table& twiddles, const Blocks& blocks, uint64_t begin, uint64_t end) const override {
    const Field& field = twiddles.field();
    field.ops().butterflies(blocks.words + begin * field.wordBytes(), twiddles.word(blocks.first),
                            blocks.count, blocks.size / 2, end - begin, field.ops().context);
  }

  void join(const WritableTable& left, const WritableTable& right, const Element& factor,
            bool isOfLeft) const override {
    subtract(right, left, right);
    left.field().run(abi::Batch::Extrapolate, left.stream(), {left.stream(), right.stream()}, left.size());
    scale(right, isOfLeft ? factor : -factor, right);
  }
};

} // namespace

const Code& reedSolomonCode() {
  static const ReedSolomon code;
  return code;
}

} // namespace spc::argument

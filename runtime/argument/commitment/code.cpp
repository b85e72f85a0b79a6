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

class ReedSolomon final : public Code {
public:
  Table basisAt(const Field& field, unsigned bit, std::span<const uint64_t> positions) const override {
    Elements roots = bitRoots(field, std::bit_width(std::ranges::max(positions) >> bit));
    WritableTable points = ones(field, Over::Base, positions.size()), factors = points.clone();
    for (unsigned root = 0; root < roots.size(); ++root) {
      for (size_t i = 0; i < positions.size(); ++i)
        factors.set(i, (positions[i] >> bit >> root & 1) != 0 ? roots[root] : field.one());
      multiply(points, points, factors);
    }
    return points;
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
};

} // namespace

const Code& Code::of(const Field& field) {
  static const ReedSolomon reedSolomon;
  SPC_ASSERT(!field.spec().base.isBinary);
  return reedSolomon;
}

Table codePoints(const Field& field, std::span<const uint64_t> positions) {
  return Code::of(field).basisAt(field, 0, positions);
}

} // namespace spc::argument

#include "runtime/core/algebra/multilinear.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc {

void PartialPoint::set(unsigned bit, const Element& coordinate) {
  mask |= powerOfTwo(bit);
  coordinates.resize(std::max<size_t>(coordinates.size(), bit + 1));
  coordinates[bit] = coordinate;
}

Element equality(const Element& a, const Element& b) {
  Element both = a * b;
  return a.field().one() - a - b + both + both;
}

WritableTable equalityTable(const Field& field, const Elements& point, uint64_t mask, uint64_t unweighted) {
  constexpr uint64_t grain = 1 << 13;
  WritableTable table(field, Over::Extension, powerOfTwo(std::popcount(mask)), Contents::Any);
  table.set(0, field.one());
  uint64_t filled = 1;
  for (unsigned bit : bitPositions(mask)) {
    parallelFor(filled, grain, [&](uint64_t begin, uint64_t end) {
      WritableTable low = table.slice(begin, end - begin), high = table.slice(filled + begin, end - begin);
      if ((unweighted >> bit & 1) != 0)
        return high.assign(low);
      scale(high, point[bit], low);
      subtract(low, low, high);
    });
    filled *= 2;
  }
  return table;
}

SplitEquality::SplitEquality(const Field& field, const Elements& point, uint64_t mask) {
  constexpr unsigned mostPieceBits = 11;
  unsigned bits = std::popcount(mask), count = std::max((bits + mostPieceBits - 1) / mostPieceBits, 1U);
  for (unsigned i = 0; i < count; ++i) {
    uint64_t piece = lowestBits(mask, (bits + count - 1) / count);
    pieces_.emplace_back(piece, equalityTable(field, point, piece));
    mask &= ~piece;
  }
}

void SplitEquality::evaluate(std::span<const uint64_t> points, const WritableTable& out) const {
  std::vector<int64_t> positions(points.size());
  WritableTable factor =
      pieces_.size() > 1 ? WritableTable(out.field(), Over::Extension, points.size()) : WritableTable();
  for (const auto& [mask, weights] : pieces_) {
    BitPacker packer(mask);
    for (size_t i = 0; i < points.size(); ++i)
      positions[i] = static_cast<int64_t>(packer.extract(points[i]));
    bool isFirst = mask == pieces_[0].first;
    gather(isFirst ? out : factor, positions, weights);
    if (!isFirst)
      multiply(out, out, factor);
  }
}

} // namespace spc

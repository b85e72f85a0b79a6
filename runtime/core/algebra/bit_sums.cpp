#include "runtime/core/algebra/bit_sums.h"

#include "runtime/core/algebra/portable_bit_ops.h"
#include "runtime/core/algebra/vector_ops.h"

// Each sum arranges its bits so that those of one byte share a result, and those of one line share their
// eight weights. abi::BitOps::applyMaps then gives 64 results at once.
namespace spc {
namespace {

constexpr uint64_t groupSize = 8, mostWordBytes = 16;
/// Rearranged bits are read back from the first cache.
constexpr uint64_t cachedLines = 256;

const abi::BitOps& bitOpsOf(const Field& field) {
  return field.ops().bits != nullptr ? *field.ops().bits : portableBitOps(field.wordBytes());
}

/// Entry i + j * |low| is low[i] * high[j].
Table outerProduct(const Table& low, const Table& high) {
  WritableTable product(low.field(), Over::Extension, low.size() * high.size(), Contents::Any);
  for (uint64_t j = 0; j < high.size(); ++j)
    scale(product.slice(j * low.size(), low.size()), high[j], low);
  return product;
}

/// The same as weighBitRows, for the first `rows`, which are a multiple of 64. A stretch of the columns is
/// done for all rows before the next, so that its maps stay in the cache.
void weighWholeBlocks(std::span<const WritableTable> outs, uint64_t rows, std::span<const BitWeights> weights,
                      const uint8_t* bits, uint64_t rowBytes) {
  const abi::BitOps& ops = bitOpsOf(outs[0].field());
  alignas(lineBytes) std::array<uint8_t, cachedLines * lineBytes> lines;
  for (uint64_t group = 0; group < weights[0].groups(); group += cachedLines) {
    uint64_t count = std::min(cachedLines, weights[0].groups() - group);
    for (uint64_t row = 0; row < rows; row += lineBytes) {
      ops.transposeBytes(lines.data(), bits + row * rowBytes + group, rowBytes, count);
      for (size_t i = 0; i < outs.size(); ++i)
        for (unsigned plane = 0; plane < outs[i].planes(); ++plane)
          weights[i].applyMaps(outs[i].word(row, plane), plane, lines.data(), group, count, group != 0);
    }
  }
}

} // namespace

BitWeights::BitWeights(const Table& weights)
    : ops_(bitOpsOf(weights.field())), size_(weights.size()),
      maps_(weights.planes() * groups() * ops_.mapBytes, Contents::Any) {
  SPC_ASSERT(weights.isExtension());
  uint64_t whole = size_ / groupSize;
  for (unsigned plane = 0; plane < weights.planes(); ++plane) {
    uint8_t* maps = maps_.data() + plane * groups() * ops_.mapBytes;
    if (whole != 0)
      ops_.prepare(maps, weights.word(0, plane), whole);
    if (whole != groups()) {
      std::array<uint8_t, groupSize * mostWordBytes> last{};
      weights.copyWords(whole * groupSize, size_ % groupSize, last.data(), plane);
      ops_.prepare(maps + whole * ops_.mapBytes, last.data(), 1);
    }
  }
}

void BitWeights::applyMaps(uint8_t* out, unsigned plane, const uint8_t* lines, uint64_t first, uint64_t count,
                           bool accumulates) const {
  ops_.applyMaps(out, maps_.data() + (plane * groups() + first) * ops_.mapBytes, lines, count, accumulates);
}

// A *tile* is some groups of rows, over a few lines. Many groups repay the cost of turning their sums into
// words, and with few rows a tile is wider, so that memory is read in longer runs.
void foldBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits,
                 uint64_t rowBytes) {
  SPC_ASSERT(out.isExtension() && out.size() % lineLength == 0);
  constexpr uint64_t blocksPerLine = lineLength / lineBytes, mostGroups = cachedLines / blocksPerLine;
  const abi::BitOps& ops = bitOpsOf(out.field());
  alignas(lineBytes) std::array<uint8_t, cachedLines * lineBytes> tile;
  for (uint64_t first = 0; first < weights.groups(); first += mostGroups) {
    uint64_t groups = std::min(mostGroups, weights.groups() - first), stride = groups * lineBytes;
    for (uint64_t line = 0, lines = 0; line < out.size() / lineLength; line += lines) {
      lines = std::min(mostGroups / groups, out.size() / lineLength - line);
      for (uint64_t group = 0; group < groups; ++group) {
        uint64_t row = (first + group) * groupSize;
        ops.columnsAsBytes(&tile[group * lineBytes], stride, bits + row * rowBytes + line * lineBytes,
                           rowBytes, std::min(groupSize, weights.size() - row), lines);
      }
      for (unsigned plane = 0; plane < out.planes(); ++plane)
        for (uint64_t block = 0; block < lines * blocksPerLine; ++block)
          weights.applyMaps(out.word(line * lineLength + block * lineBytes, plane), plane,
                            &tile[block * stride], first, groups, true);
    }
  }
}

void weighBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits,
                  uint64_t rowBytes) {
  weighBitRows({&out, 1}, {&weights, 1}, bits, rowBytes);
}

void weighBitRows(std::span<const WritableTable> outs, std::span<const BitWeights> weights,
                  const uint8_t* bits, uint64_t rowBytes) {
  SPC_ASSERT(outs.size() == weights.size());
  if (outs.empty())
    return;
  SPC_ASSERT(outs[0].isExtension() && weights[0].size() != 0 && weights[0].size() % 128 == 0);
  uint64_t rest = outs[0].size() % lineBytes, whole = outs[0].size() - rest, usedBytes = weights[0].groups();
  weighWholeBlocks(outs, whole, weights, bits, rowBytes);
  if (rest == 0)
    return;
  Bytes filled(lineBytes * usedBytes);
  for (uint64_t row = 0; row < rest; ++row)
    std::copy_n(bits + (whole + row) * rowBytes, usedBytes, &filled[row * usedBytes]);
  WritableTable sums(outs[0].field(), Over::Extension, lineBytes, Contents::Any);
  for (size_t i = 0; i < outs.size(); ++i) {
    weighWholeBlocks({&sums, 1}, lineBytes, weights.subspan(i, 1), filled.data(), usedBytes);
    outs[i].slice(whole, rest).assign(sums.slice(0, rest));
  }
}

BitDot::BitDot(const Table& inByte, const Table& byByte, const Table& byLine)
    : byBitAndLine_(outerProduct(inByte, byLine)), byByte_(byByte) {
  SPC_ASSERT(inByte.size() == groupSize && byByte.size() == lineBytes && byLine.size() != 0);
}

// The bits need no rearranging: each of a line's 64 bytes has a sum of its own, and those are weighed last.
void BitDot::operator()(const WritableTable& out, uint64_t index, const uint8_t* bits) const {
  const Field& field = out.field();
  alignas(lineBytes) std::array<uint8_t, lineBytes * abi::maxElementBytes + Buffer::slack> sums;
  int64_t planeBytes = static_cast<int64_t>(lineBytes) * field.wordBytes();
  for (unsigned plane = 0; plane < field.degree(); ++plane)
    byBitAndLine_.applyMaps(&sums[plane * planeBytes], plane, bits, 0, byBitAndLine_.groups(), false);
  field.run(abi::Batch::DotExtension, out.stream(index), {{sums.data(), planeBytes}, byByte_.stream()},
            lineBytes);
}

} // namespace spc

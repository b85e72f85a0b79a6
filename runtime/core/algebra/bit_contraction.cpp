#include "runtime/core/algebra/bit_contraction.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_reader.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

#include <mutex>

// The bits are cut into rows. Either the rows are added up with a weight for each, or each row's own bits
// are.
namespace spc {
namespace {

/// A thread's task should cover this many bits.
constexpr uint64_t packedGrain = 1 << 19;
/// The most bits that one pass sets. Their weights then stay in the second cache.
constexpr unsigned mostBitsInPass = 12;
/// weighBitRows needs rows of 2^7 bits, and works on 2^6 of them at once.
constexpr unsigned leastRowBits = 7, rowsAtOnceBits = 6;

std::vector<unsigned> inOrder(std::initializer_list<uint64_t> masks) {
  std::vector<unsigned> order;
  for (uint64_t mask : masks)
    std::ranges::copy(bitPositions(mask), std::back_inserter(order));
  return order;
}

/// `rows` spares the table's lowest line of bits.
Strided foldRowsOfBits(const Strided& strided, uint64_t rows, const Elements& point) {
  constexpr unsigned mostColumnBits = 12, mostGroupBits = 8;
  const Field& field = strided.table.field();
  uint64_t kept = strided.mask & ~rows, columns = lowestBits(kept, mostColumnBits);
  uint64_t width = powerOfTwo(std::popcount(columns));
  BitReader reader(strided, inOrder({columns, rows, kept & ~columns}));

  Table weights = equalityTable(field, point, rows);
  uint64_t height = std::min(weights.size(), powerOfTwo(mostGroupBits)), blockSize = height * width;
  std::vector<BitWeights> groups;
  for (uint64_t first = 0; first < weights.size(); first += height)
    groups.emplace_back(weights.slice(first, height));

  WritableTable out(field, Over::Extension, powerOfTwo(std::popcount(kept)));
  std::mutex merging;
  parallelFor(out.size() / width * groups.size(), packedGrain / blockSize, [&](uint64_t begin, uint64_t end) {
    WritableBuffer room(blockSize / 8, Contents::Any);
    for (uint64_t block = begin; block < end;) {
      uint64_t stretch = block / groups.size(), last = std::min(end, (stretch + 1) * groups.size());
      WritableTable target = out.slice(stretch * width, width);
      bool isShared = last - block != groups.size();
      WritableTable sums = isShared ? WritableTable(field, Over::Extension, width) : target;
      for (; block < last; ++block)
        if (const uint8_t* bits = reader.read(0, block * blockSize, blockSize, room.data());
            !areZeros({bits, blockSize / 8}))
          foldBitRows(sums, groups[block % groups.size()], bits, width / 8);
      if (isShared) {
        std::lock_guard lock(merging);
        add(target, target, sums);
      }
    }
  });
  return {out, kept};
}

/// `columns` are the table's lowest bits, of which `summed` are set. Each assignment of the others takes a
/// pass with weights of its own.
Strided weighRowsOfBits(const Strided& strided, uint64_t columns, uint64_t summed, const Elements& point) {
  const Field& field = strided.table.field();
  uint64_t rows = strided.mask & ~columns, spared = columns & ~summed;
  uint64_t width = powerOfTwo(std::popcount(columns)), height = powerOfTwo(std::popcount(rows));
  BitReader reader(strided, bitPositions(strided.mask));
  std::vector<BitWeights> passes;
  for (Elements fixed = point; passes.size() < powerOfTwo(std::popcount(spared));) {
    fixed.resize(std::max<size_t>(fixed.size(), std::bit_width(columns)));
    for (unsigned bit : bitPositions(spared))
      fixed[bit] = (depositBits(passes.size(), spared) >> bit & 1) != 0 ? field.one() : field.zero();
    passes.emplace_back(equalityTable(field, fixed, columns));
  }

  WritableTable out(field, Over::Extension, passes.size() * height, Contents::Any);
  constexpr uint64_t blockBits = 1 << 18;
  uint64_t atOnce = std::min(height, blockBits / width), blockSize = atOnce * width;
  parallelFor(height / atOnce, packedGrain / blockSize, [&](uint64_t begin, uint64_t end) {
    WritableBuffer room(blockSize / 8, Contents::Any);
    for (uint64_t block = begin; block < end; ++block) {
      const uint8_t* bits = reader.read(0, block * blockSize, blockSize, room.data());
      for (size_t pass = 0; pass < passes.size(); ++pass)
        weighBitRows(out.slice(pass * height + block * atOnce, atOnce), passes[pass], bits, width / 8);
    }
  });
  Strided result(out, rows);
  result.mask |= spared;
  result.setStrides(spared, static_cast<int64_t>(height));
  return result;
}

} // namespace

std::optional<Strided> contractPacked(const Strided& strided, uint64_t mask, const Elements& point) {
  // With fewer, a row takes so many passes that words cost less.
  constexpr int leastSetInRow = 3;
  unsigned bits = std::popcount(strided.mask);
  if (bits < lineBits)
    return std::nullopt;
  uint64_t summed = strided.mask & mask, high = summed & ~lowestBits(strided.mask, lineBits);
  unsigned leading = std::countr_one(extractBits(summed, strided.mask));
  uint64_t columns = lowestBits(
      strided.mask, std::max(std::min({leading, mostBitsInPass, bits - rowsAtOnceBits}), leastRowBits));
  int setInRow = std::popcount(summed & columns), setAbove = std::popcount(high);
  if (setInRow >= leastSetInRow && setAbove < std::min<int>(setInRow, leastRowBits))
    return weighRowsOfBits(strided, columns, summed & columns, point);
  if (setAbove == 0)
    return std::nullopt;
  return foldRowsOfBits(
      strided, high & ~lowestBits(high, std::max<int>(setAbove - static_cast<int>(mostBitsInPass), 0)),
      point);
}

} // namespace spc

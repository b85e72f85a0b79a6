#include "runtime/core/algebra/tiles.h"

#include "runtime/abi/evaluation_plan.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_contraction.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>
#include <mutex>

namespace spc {
namespace {

/// A thread's task should cover 2^14 entries, or starting it costs more than it saves.
constexpr unsigned grainBits = 14;

/// Where a kernel finds one operand's tile: in the table itself, or in a packed copy.
struct TileAccess {
  const Strided* strided;
  /// Entries between steps.
  int64_t step = 0;
  std::optional<StridedReader> packer;
};

TileAccess accessFor(const Strided& strided, const abi::Tiling& tiling) {
  uint64_t lanes = (strided.mask & tiling.lanes) != 0 ? tiling.lanes : 0;
  uint64_t depth = (strided.mask & tiling.depth) != 0 ? tiling.depth : 0;
  std::optional<int64_t> step = strided.strideOf(depth);
  bool isPanel =
      tiling.panel != 0 && lanes != 0 && depth != 0 && (strided.mask & tiling.free & ~tiling.panel) == 0;
  if (step && !isPanel && (lanes == 0 || strided.strideOf(lanes) == 1) && strided.parts.empty() &&
      strided.table.holdsWords())
    return {&strided, *step};
  std::vector<unsigned> order = bitPositions(lanes);
  for (unsigned bit : bitPositions(depth))
    order.push_back(bit);
  return {&strided, depth != 0 ? int64_t{1} << std::popcount(lanes) : 0, StridedReader(strided, order)};
}

/// Numbers the assignments of some bits, in a chosen order, and goes through those that are not padding.
class TileOrder {
public:
  /// The bits of the first mask vary fastest.
  TileOrder(std::vector<uint64_t> masks, std::span<const abi::Variable> variables)
      : masks_(std::move(masks)) {
    for (const abi::Variable& variable : variables)
      if (uint64_t bits = indexOf(variable.mask()); variable.isPadded() && bits != 0)
        padded_.emplace_back(variable, lowestBits(bits, 1));
  }

  uint64_t size() const { return indexOf(~uint64_t{0}) + 1; }

  /// One variable on padding rules out all the assignments of the faster bits, so the work follows the real
  /// points.
  template <class Visit>
  void forEach(uint64_t begin, uint64_t end, const Visit& visit) const {
    for (uint64_t index = begin; index < end;) {
      uint64_t point = pointOf(index), skipped = 0;
      for (const auto& [variable, stride] : padded_)
        if (variable.isPaddingAt(point))
          skipped = std::max(skipped, stride);
      if (skipped == 0)
        visit(point);
      index = (skipped == 0 ? index : index | (skipped - 1)) + 1;
    }
  }

private:
  uint64_t pointOf(uint64_t index) const {
    uint64_t point = 0;
    for (uint64_t mask : masks_) {
      point |= depositBits(index, mask);
      index >>= std::popcount(mask);
    }
    return point;
  }

  uint64_t indexOf(uint64_t point) const {
    uint64_t index = 0;
    for (auto mask = masks_.rbegin(); mask != masks_.rend(); ++mask)
      index = index << std::popcount(*mask) | extractBits(point, *mask);
    return index;
  }

  std::vector<uint64_t> masks_;
  /// Each with the number of consecutive indices over which it cannot change.
  std::vector<std::pair<abi::Variable, uint64_t>> padded_;
};

/// One thread's kernel calls.
class TileRunner {
public:
  TileRunner(const TiledSum& sum, const std::vector<TileAccess>& accesses)
      : sum_(sum), accesses_(accesses), streams_(accesses.size()), packed_(accesses.size()),
        packedAt_(accesses.size(), ~uint64_t{0}) {
    for (const abi::Variable& variable : sum.variables)
      if (variable.isPadded())
        padded_.push_back(variable);
  }

  void run(uint64_t point, const WritableTable& out, bool accumulates) {
    for (size_t i = 0; i < accesses_.size(); ++i)
      streams_[i] = streamOf(i, point);
    abi::OutStream target = out.stream(extractBits(point, sum_.tiling.free));
    sum_.kernel(&target, streams_.data(), sum_.constants, extent(sum_.tiling.lanes, point),
                extent(sum_.tiling.depth, point), accumulates ? 1 : 0);
  }

private:
  /// The assignments of `bits` that come before the padding of their highest variable.
  uint64_t extent(uint64_t bits, uint64_t point) const {
    uint64_t all = powerOfTwo(std::popcount(bits));
    for (const abi::Variable& variable : padded_)
      if ((variable.mask() & std::bit_floor(bits)) != 0)
        return std::min(all, (variable.size - variable.valueAt(point))
                                 << std::popcount(bits & ~variable.mask()));
    return all;
  }

  abi::Stream streamOf(size_t operand, uint64_t point) {
    const TileAccess& access = accesses_[operand];
    const Table& table = access.strided->table;
    if (!access.packer)
      return table.stream(access.strided->position(point), access.step);
    if (packed_[operand].size() == 0)
      packed_[operand] = WritableTable(table.field(), table.over(), access.packer->size(), Contents::Any);
    if (uint64_t tile = point & access.strided->mask; tile != packedAt_[operand]) {
      access.packer->copy(tile, 0, packed_[operand]);
      packedAt_[operand] = tile;
    }
    return packed_[operand].stream(0, access.step);
  }

  const TiledSum& sum_;
  const std::vector<TileAccess>& accesses_;
  std::vector<abi::Variable> padded_;
  std::vector<abi::Stream> streams_;
  std::vector<WritableTable> packed_;
  std::vector<uint64_t> packedAt_;
};

/// The inner product of `weights` with each of `count` runs of adjacent entries, `stride` apart. With one
/// short kernel call for each, finding the operands as a TileRunner does would add about a third.
Table dotEachRun(abi::Batch kernel, const Table& weights, const Strided& runs, int64_t stride,
                 uint64_t count) {
  const Field& field = weights.field();
  WritableTable out(field, Over::Extension, count, Contents::Any);
  Table forIntegers = runs.table.holdsWords() ? Table() : weightsForIntegers(weights);
  parallelFor(count, powerOfTwo(grainBits) / weights.size(), [&](uint64_t begin, uint64_t end) {
    // Runs that follow each other are widened together.
    constexpr uint64_t widenedEntries = 1 << 11;
    uint64_t length = weights.size(),
             atOnce = std::cmp_equal(stride, length) ? std::max<uint64_t>(widenedEntries / length, 1) : 1;
    WritableTable room(field, Over::Base, runs.table.holdsWords() ? 0 : atOnce * length, Contents::Any);
    for (uint64_t run = begin; run < end;) {
      uint64_t last = std::min(run + atOnce, end);
      Table part = runs.table.slice(runs.base + run * stride, (last - run) * length);
      bool isNarrow = part.storage().isNarrow();
      abi::Kernel dot = isNarrow ? field.kernelsFor(part.storage()).dot : field.kernel(kernel);
      abi::Stream factors = (isNarrow ? forIntegers : weights).stream(),
                  entries = isNarrow ? part.integers(0) : part.wordsAt(0, part.size(), room.word(0));
      for (; run < last; ++run, entries.data += length * part.entryBytes())
        field.run(dot, out.stream(run), {factors, entries}, length);
    }
  });
  return out;
}

/// The sum of adjacent rows that hold no words, each times its weight.
Table sumOfRows(const Table& weights, const Table& rows) {
  uint64_t length = rows.size() / weights.size();
  WritableTable out(rows.field(), Over::Extension, length);
  std::mutex merging;
  constexpr uint64_t leastRows = 16;
  parallelFor(
      weights.size(), std::max(powerOfTwo(grainBits) / length, leastRows), [&](uint64_t begin, uint64_t end) {
        WritableTable part(rows.field(), Over::Extension, length);
        addRows(part, weights.slice(begin, end - begin), rows.slice(begin * length, (end - begin) * length));
        std::lock_guard lock(merging);
        add(out, out, part);
      });
  return out;
}

} // namespace

Table sumTiles(const Field& field, const TiledSum& sum) {
  const abi::Tiling& tiling = sum.tiling;
  std::vector<TileAccess> accesses;
  accesses.reserve(sum.operands.size());
  bool isExtension = false;
  for (const Strided& strided : sum.operands) {
    accesses.push_back(accessFor(strided, tiling));
    isExtension = isExtension || strided.table.isExtension();
  }
  WritableTable out(field, isExtension ? Over::Extension : Over::Base, powerOfTwo(std::popcount(tiling.free)),
                    std::ranges::any_of(sum.variables, &abi::Variable::isPadded) || tiling.summed != 0
                        ? Contents::Zero
                        : Contents::Any);

  uint64_t inTile = tiling.lanes | tiling.depth, summed = tiling.summed & ~inTile;
  uint64_t slow = tiling.panel & ~inTile, fast = tiling.free & ~inTile & ~slow;
  constexpr unsigned smallOutputBits = 12;
  uint64_t grain = powerOfTwo(grainBits) >> std::min<unsigned>(std::popcount(inTile), grainBits);

  if (summed == 0 || out.size() > powerOfTwo(smallOutputBits)) {
    TileOrder terms({summed}, sum.variables), tiles({fast, slow}, sum.variables);
    parallelFor(tiles.size(), grain, [&](uint64_t begin, uint64_t end) {
      TileRunner runner(sum, accesses);
      terms.forEach(0, terms.size(), [&](uint64_t term) {
        tiles.forEach(begin, end, [&](uint64_t tile) { runner.run(term | tile, out, term != 0); });
      });
    });
    return out;
  }
  // Too few outputs to share out, so each thread sums a part into its own copy.
  std::mutex merging;
  TileOrder tiles({fast, slow, summed}, sum.variables);
  parallelFor(tiles.size(), grain, [&](uint64_t begin, uint64_t end) {
    TileRunner runner(sum, accesses);
    WritableTable part(field, out.over(), out.size());
    tiles.forEach(begin, end, [&](uint64_t tile) { runner.run(tile, part, true); });
    std::lock_guard lock(merging);
    add(out, out, part);
  });
  return out;
}

Strided contract(Strided strided, uint64_t mask, const Elements& point) {
  constexpr unsigned bitsAtOnce = 12;
  static_assert(powerOfTwo(bitsAtOnce) <= abi::NarrowKernels::mostTerms);
  const Field& field = strided.table.field();
  if (strided.table.holdsBits())
    if (std::optional<Strided> shorter = contractPacked(strided, mask, point))
      strided = std::move(*shorter);
  while ((strided.mask & mask) != 0) {
    uint64_t summed = lowestBits(strided.mask & mask, bitsAtOnce), free = strided.mask & ~summed,
             adjacent = 0;
    for (unsigned bit : bitPositions(strided.mask))
      adjacent |= strided.strides[bit] == 1 ? powerOfTwo(bit) : 0;
    TiledSum sum{abi::chooseTiling(
        free, summed, {{summed}, {strided.mask, adjacent != 0 ? adjacent : lowestBits(strided.mask, 1)}})};
    bool isExtension = strided.table.isExtension();
    abi::Batch kernel = sum.tiling.reduces()
                            ? (isExtension ? abi::Batch::DotExtension : abi::Batch::DotMixed)
                            : (isExtension ? abi::Batch::ScaleExtension : abi::Batch::ScaleMixed);
    Table weights = equalityTable(field, point, summed);
    if (std::optional<int64_t> stride = strided.strideOf(free);
        stride && sum.tiling.lanes == summed && strided.strideOf(summed) == 1 && strided.parts.empty()) {
      strided = Strided(dotEachRun(kernel, weights, strided, *stride, powerOfTwo(std::popcount(free))), free);
      continue;
    }
    constexpr int leastRowBits = 6;
    if (int rowBits = std::popcount(free); !strided.table.holdsWords() && rowBits >= leastRowBits &&
                                           std::cmp_less_equal(rowBits, bitsAtOnce) &&
                                           strided.parts.empty() && strided.strideOf(free) == 1 &&
                                           strided.strideOf(summed) == int64_t{1} << rowBits) {
      strided =
          Strided(sumOfRows(weights, strided.table.slice(strided.base, weights.size() << rowBits)), free);
      continue;
    }
    sum.kernel = field.kernel(kernel);
    sum.constants = field.ops().context;
    sum.operands = {Strided(weights, summed), std::move(strided)};
    strided = Strided(sumTiles(field, sum), free);
  }
  return strided;
}

Element extensionAt(const Strided& strided, const Elements& point) {
  return arrange(contract(strided, strided.mask, point), 0)[0];
}

} // namespace spc

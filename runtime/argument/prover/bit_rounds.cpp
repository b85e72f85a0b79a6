#include "runtime/argument/prover/bit_rounds.h"

#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_blocks.h"
#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"

#include <mutex>

namespace spc::argument {
namespace {

/// The grid has the points 0, 1 and infinity in each variable, whatever the combiner's lower terms.
constexpr uint32_t bitGridDegree = 2;

RoundsSetup onBitGrid(RoundsSetup setup, unsigned rounds) {
  setup.isHomogeneous = true;
  std::fill_n(setup.degrees.begin(), rounds, bitGridDegree);
  return setup;
}

/// Sums one *chunk* of the lower bits at every point of the grid. A part of the combiner is given as a chunk
/// for each corner, side by side.
class BitGrid {
public:
  BitGrid(const Field& field, const BitDot& dot, unsigned variables, size_t parts, uint64_t chunkBytes)
      : field_(field), dot_(dot), variables_(variables), parts_(parts), chunkBytes_(chunkBytes),
        corners_(parts * partBytes(), Contents::Any), slopes_(parts * partBytes(), Contents::Any),
        product_(chunkBytes, Contents::Any), places_((variables + 1) * parts) {
    uint64_t cells = 1;
    for (unsigned i = 0; i < variables; ++i)
      cells *= bitGridDegree + 1;
    sums_ = WritableTable(field, Over::Extension, cells, Contents::Any);
    for (size_t part = 0; part < parts; ++part)
      places_[part] = corners_.data() + part * partBytes();
  }

  uint64_t partBytes() const { return chunkBytes_ << variables_; }
  /// Of the first part. Each other part's lies `partBytes` further on.
  uint8_t* corner(uint64_t index) const { return corners_.data() + index * chunkBytes_; }

  const Table& sum() {
    descend(0, 0);
    return sums_;
  }

private:
  void descend(unsigned depth, uint64_t cell) {
    const uint8_t** above = &places_[depth * parts_];
    if (depth == variables_) {
      const uint8_t* total = above[0];
      for (size_t part = 1; part < parts_; part += 2) {
        field_.ops().andLines(product_.data(), above[part], above[part + 1], total, chunkBytes_ / lineBytes);
        total = product_.data();
      }
      return total != nullptr ? dot_(sums_, cell, total) : sums_.set(cell, field_.zero());
    }
    const uint8_t** below = above + parts_;
    uint64_t half = partBytes() >> (depth + 1), first = cell * (bitGridDegree + 1);
    for (uint64_t bit : {0, 1}) {
      for (size_t part = 0; part < parts_; ++part)
        below[part] = above[part] != nullptr ? above[part] + bit * half : nullptr;
      descend(depth + 1, first + bit);
    }
    below[0] = nullptr;
    for (size_t part = 1; part < parts_; ++part) {
      // Each depth has a stretch of its own, which is half as long as the one above.
      uint8_t* slope = slopes_.data() + part * partBytes() + half;
      xorLines(field_, slope, above[part], above[part] + half, half);
      below[part] = slope;
    }
    descend(depth + 1, first + bitGridDegree);
  }

  const Field& field_;
  const BitDot& dot_;
  unsigned variables_;
  size_t parts_;
  uint64_t chunkBytes_;
  WritableBuffer corners_, slopes_, product_;
  /// By depth and then by part: its corners that are left. C has none at infinity.
  std::vector<const uint8_t*> places_;
  WritableTable sums_;
};

} // namespace

BitRounds::BitRounds(RoundsSetup setup, const abi::BitRoundsPlan& plan, std::vector<Strided> arguments)
    : Rounds(onBitGrid(setup, plan.rounds)), plan_(plan), arguments_(std::move(arguments)),
      laterSetup_(std::move(setup)) {}

Elements BitRounds::polynomial(const Round& round, const std::optional<Element>& claim) {
  return later_ ? later_->polynomial(round, claim) : Rounds::polynomial(round, std::nullopt);
}

void BitRounds::bind(const Element& challenge) {
  if (later_)
    return later_->bind(challenge);
  Rounds::bind(challenge);
  if (roundsDone() == plan_.rounds)
    moveToExtension();
}

Elements BitRounds::evaluate(unsigned count, const SamplePoints&, bool) {
  // The prepared weights of a chunk this long stay in the first cache.
  constexpr unsigned mostChunkBits = 15, bitsInByte = 3;
  unsigned lowerBits = std::popcount(unbound_) - count, chunkBits = std::min(lowerBits, mostChunkBits);
  SPC_ASSERT(chunkBits >= lineBits);
  auto weightsOn = [&](unsigned first, unsigned end) {
    return equalityTable(field(), setup_.point, lowestBits(unbound_, end) & ~lowestBits(unbound_, first),
                         ~setup_.weighted);
  };
  BitDot dot(weightsOn(0, bitsInByte), weightsOn(bitsInByte, lineBits), weightsOn(lineBits, chunkBits));
  Table chunkWeights = weightsOn(chunkBits, lowerBits);
  BitBlocks blocks(field(), plan_.factors, arguments_, bitPositions(unbound_));

  WritableTable total;
  std::mutex merging;
  parallelFor(chunkWeights.size(), 1, [&](uint64_t begin, uint64_t end) {
    uint64_t chunk = powerOfTwo(chunkBits);
    BitGrid grid(field(), dot, count, plan_.factors.results.size(), chunk / 8);
    BitBlocks::Room room = blocks.room();
    for (uint64_t index = begin; index < end; ++index) {
      // With one chunk, the corners follow each other.
      uint64_t together = chunkWeights.size() == 1 ? powerOfTwo(count) : 1;
      for (uint64_t corner = 0; corner < powerOfTwo(count); corner += together)
        blocks.evaluate(room, 0, (corner << lowerBits) + index * chunk, together * chunk, grid.corner(corner),
                        grid.partBytes());
      const Table& sums = grid.sum();
      std::lock_guard lock(merging);
      if (total.size() == 0)
        total = WritableTable(field(), Over::Extension, sums.size());
      addScaled(total, chunkWeights[index], sums);
    }
  });
  return total.elements();
}

void BitRounds::fold(const Element& challenge) {
  laterSetup_.point[std::bit_width(unbound_) - 1] = challenge;
}

void BitRounds::moveToExtension() {
  RoundsSetup& setup = laterSetup_;
  setup.degrees.erase(setup.degrees.begin(), setup.degrees.begin() + plan_.rounds);
  setup.mask = unbound_;
  setup.firstKernel = setup.laterKernel;
  setup.slopeKernel = nullptr;
  std::vector<DenseRounds::Argument> folded;
  for (Strided& argument : arguments_) {
    bool hasLanes = argument.mask != 0;
    Strided rest = contract(std::move(argument), ~unbound_, setup.point);
    Table table = arrange(rest, hasLanes ? DenseRounds::bitsToWriteOut(setup, rest.mask) : 0);
    folded.push_back({hasLanes ? overExtension(table) : table, hasLanes, true});
  }
  arguments_.clear();
  later_ = std::make_unique<DenseRounds>(std::move(setup), std::move(folded));
}

} // namespace spc::argument

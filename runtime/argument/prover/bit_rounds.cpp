#include "runtime/argument/prover/bit_rounds.h"

#include "runtime/argument/prover/bit_grid.h"
#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_blocks.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/operands.h"

#include <mutex>

namespace spc::argument {
namespace {

/// The prepared weights of a chunk this long stay in the first cache.
constexpr unsigned mostChunkBits = 15;

/// The setup for the products alone, whatever the combiner's other terms and its degree in the later bits.
RoundsSetup forProducts(RoundsSetup setup) {
  setup.isHomogeneous = true;
  setup.usesExtensionPoints = false;
  std::ranges::fill(setup.degrees, bitGridDegree);
  return setup;
}

} // namespace

BitRounds::BitRounds(RoundsSetup setup, const abi::BitRoundsPlan& plan, const abi::Summand& summand,
                     const TableStore& store, FoldedTables& folded)
    : Rounds(forProducts(setup)), plan_(plan), summand_(summand), folded_(folded),
      operands_(bitOperands(store, summand)), whole_(std::move(setup)) {
  if (plan.factoredRounds > plan.rounds)
    productKernel_ = store.program().function<abi::Kernel>(plan.kernel);
}

Table BitRounds::weightsOn(unsigned first, unsigned end) const {
  return equalityTable(field(), whole_.point, lowestBits(whole_.mask, end) & ~lowestBits(whole_.mask, first),
                       ~whole_.weighted);
}

Elements BitRounds::polynomial(const Round& round, const std::optional<Element>& claim) {
  if (done_ >= plan_.factoredRounds)
    return dense_->polynomial(round, claim);
  // The products may have the degree 2 even where the whole combiner has less.
  Round onProducts{.degree = bitGridDegree, .coordinate = round.coordinate};
  Elements sum = dense_ ? Elements() : Rounds::polynomial(onProducts, std::nullopt);
  uint64_t half = linear_.size() / 2;
  Table weights = weightsOn(std::popcount(whole_.mask) - plan_.factoredRounds, bitsLeft() - 1);
  Element atZero = dot(weights, linear_.slice(0, half)),
          slope = dot(weights, linear_.slice(half, half)) - atZero;
  if (dense_) {
    Element own = round.coordinate ? atZero + *round.coordinate * slope : atZero + atZero + slope;
    sum = dense_->polynomial(onProducts, claim ? std::optional(*claim - own) : std::nullopt);
  }
  sum[0] += atZero;
  sum[1] += slope;
  sum.resize(round.degree + 1, field().zero());
  return sum;
}

void BitRounds::bind(const Element& challenge) {
  if (done_ >= plan_.factoredRounds)
    return dense_->bind(challenge);
  dense_ ? dense_->bind(challenge) : Rounds::bind(challenge);
  WritableTable low = linear_.slice(0, linear_.size() / 2);
  spc::fold(low, low, linear_.slice(low.size(), low.size()), challenge);
  linear_ = low;
  whole_.point[std::bit_width(lowestBits(whole_.mask, bitsLeft())) - 1] = challenge;
  if (++done_ == plan_.factoredRounds)
    moveToOperands();
  else if (done_ == plan_.rounds)
    moveToFactors();
}

Elements BitRounds::evaluate(unsigned count, const SamplePoints&, bool) {
  constexpr unsigned bitsInByte = 3, mostRowBits = 12;
  unsigned bits = bitsLeft(), lowerBits = bits - count, chunkBits = std::min(lowerBits, mostChunkBits);
  unsigned summedBits = bits - plan_.factoredRounds, rowBits = std::min({summedBits, chunkBits, mostRowBits});
  SPC_ASSERT(rowBits >= lineBits);
  BitDot inChunk(weightsOn(0, bitsInByte), weightsOn(bitsInByte, lineBits), weightsOn(lineBits, chunkBits));
  BitWeights inRow(weightsOn(0, rowBits));
  Table byChunk = weightsOn(chunkBits, lowerBits);
  BitBlocks blocks(field(), plan_.factors, operands_, bitPositions(whole_.mask));
  size_t factors = plan_.factors.results.size() - 1;
  uint64_t chunk = powerOfTwo(chunkBits), partBytes = (chunk << count) / 8, rows = chunk >> rowBits;

  WritableTable total, rowSums(field(), Over::Extension, powerOfTwo(bits - rowBits), Contents::Any);
  while (productKernel_ != nullptr && factors_.size() < factors)
    factors_.emplace_back(byChunk.size() * partBytes, Contents::Any);
  std::mutex merging;
  parallelFor(byChunk.size(), 1, [&](uint64_t begin, uint64_t end) {
    BitGrid grid(field(), inChunk, count, factors, chunk / 8);
    BitBlocks::Room room = blocks.room();
    WritableBuffer scratch((1 + factors - factors_.size()) * partBytes, Contents::Any);
    WritableTable ownRows(field(), Over::Extension, rows << count, Contents::Any);
    std::vector<uint8_t*> parts(1 + factors), places(parts.size());
    for (uint64_t index = begin; index < end; ++index) {
      for (size_t part = 0; part <= factors; ++part)
        parts[part] = part == 0 || factors_.empty() ? scratch.data() + part * partBytes
                                                    : factors_[part - 1].data() + index * partBytes;
      // With one chunk, the corners follow each other.
      uint64_t together = byChunk.size() == 1 ? powerOfTwo(count) : 1;
      for (uint64_t corner = 0; corner < powerOfTwo(count); corner += together) {
        std::ranges::transform(parts, places.begin(),
                               [&](uint8_t* part) { return part + corner * chunk / 8; });
        blocks.evaluate(room, 0, (corner << lowerBits) + index * chunk, together * chunk, places);
      }
      weighBitRows(ownRows, inRow, parts[0], powerOfTwo(rowBits) / 8);
      for (uint64_t corner = 0; corner < powerOfTwo(count); corner += together)
        rowSums.slice((corner * byChunk.size() + index) * rows, together * rows)
            .assign(ownRows.slice(corner * rows, together * rows));
      const Table& sums = grid.sum(std::span(parts).subspan(1));
      std::lock_guard lock(merging);
      if (total.size() == 0)
        total = WritableTable(field(), Over::Extension, sums.size());
      addScaled(total, byChunk[index], sums);
    }
  });

  Table byRow = weightsOn(rowBits, summedBits);
  linear_ = rowSums.slice(0, powerOfTwo(plan_.factoredRounds));
  for (uint64_t index = 0; index < linear_.size() && byRow.size() > 1; ++index)
    linear_.set(index, dot(byRow, rowSums.slice(index * byRow.size(), byRow.size())));
  return total.elements();
}

RoundsSetup BitRounds::rest() const {
  RoundsSetup setup = whole_;
  setup.degrees.erase(setup.degrees.begin(), setup.degrees.begin() + done_);
  setup.mask = lowestBits(whole_.mask, bitsLeft());
  setup.firstKernel = setup.laterKernel;
  setup.slopeKernel = nullptr;
  return setup;
}

void BitRounds::moveToFactors() {
  RoundsSetup setup = forProducts(rest());
  setup.firstKernel = setup.laterKernel = productKernel_;
  BitWeights byCorner(equalityTable(field(), whole_.point, whole_.mask & ~setup.mask));
  uint64_t size = powerOfTwo(bitsLeft()), chunk = std::min(size, powerOfTwo(mostChunkBits));
  std::vector<DenseRounds::Argument> arguments;
  for (WritableBuffer& corners : factors_) {
    WritableTable table(field(), Over::Extension, size, Contents::Any);
    parallelFor(size / chunk, 1, [&](uint64_t begin, uint64_t end) {
      for (uint64_t first = begin * chunk; first < end * chunk; first += chunk) {
        table.slice(first, chunk).clear();
        foldBitRows(table.slice(first, chunk), byCorner, corners.data() + byCorner.size() * first / 8,
                    chunk / 8);
      }
    });
    // The next table can then take this memory.
    corners = {};
    arguments.push_back({.table = table, .isOwned = true});
  }
  dense_ = std::make_unique<DenseRounds>(std::move(setup), std::move(arguments));
}

void BitRounds::moveToOperands() {
  dense_.reset();
  RoundsSetup setup = rest();
  for (size_t index = 0; index < operands_.size(); ++index)
    operands_[index] =
        folded_.contract(summand_.operands[index], std::move(operands_[index]), ~setup.mask, setup.point);
  std::vector<DenseRounds::Argument> arguments(operands_.size());
  parallelFor(operands_.size(), 1, [&](uint64_t begin, uint64_t end) {
    for (size_t index = begin; index < end; ++index) {
      const abi::Operand& operand = summand_.operands[index];
      bool hasLanes = operand.mask != 0;
      Table table =
          arrange(operands_[index], hasLanes ? DenseRounds::bitsToWriteOut(setup, operands_[index].mask) : 0);
      arguments[index] = {hasLanes ? overExtension(table) : table, hasLanes, !folded_.holds(operand, table)};
    }
  });
  operands_.clear();
  dense_ = std::make_unique<DenseRounds>(std::move(setup), std::move(arguments));
}

} // namespace spc::argument

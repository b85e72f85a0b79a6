#include "runtime/argument/prover/dense_rounds.h"

#include "runtime/argument/prover/grid.h"
#include "runtime/argument/prover/integer_grid.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/strided.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>
#include <mutex>

namespace spc::argument {

DenseRounds::DenseRounds(RoundsSetup setup, std::vector<Argument> arguments)
    : Rounds(std::move(setup)), arguments_(std::move(arguments)) {
  for (Argument& argument : arguments_)
    if (argument.hasLanes && setup_.usesExtensionPoints && !argument.table.isExtension())
      argument = {.table = overExtension(argument.table), .isOwned = true};
}

// At infinity an argument that lacks the round's bit is zero, so there it is written out on all.
uint64_t DenseRounds::bitsToWriteOut(const RoundsSetup& setup, uint64_t mask) {
  unsigned bits = std::max<unsigned>(std::popcount(setup.mask & lowMask(std::bit_width(mask))), blockBits);
  return setup.isHomogeneous ? setup.mask : lowestBits(setup.mask, bits);
}

bool DenseRounds::startsOnIntegers() const {
  auto isAsPlanned = [&](const Argument& argument, abi::Storage storage) {
    return argument.table.storage() == storage && argument.table.size() == powerOfTwo(setup_.degrees.size());
  };
  return roundsDone() == 0 && setup_.integerGrid != nullptr &&
         std::ranges::equal(arguments_, setup_.integerGrid->storages, isAsPlanned);
}

// Products in F are several times cheaper than in E, which pays for a grid of (d + 1)^k points in
// place of k rounds while the tables still lie in F.
unsigned DenseRounds::roundsAtOnce() const {
  if (startsOnIntegers())
    return setup_.integerGrid->rounds;
  // On shorter tables the grid's own arithmetic costs more than it saves.
  constexpr int leastBits = 12;
  // A grid in three variables has at most 3^3 points, and one in two at most 6^2.
  constexpr unsigned mostRounds = 3, mostDegreeForThree = 2, mostDegreeForTwo = 5;
  if (roundsDone() != 0 || field().degree() == 1 || std::popcount(unbound_) < leastBits)
    return 1;
  unsigned inBase = std::popcount(unbound_);
  for (const Argument& argument : arguments_)
    if (argument.table.isExtension())
      inBase = std::min(inBase, std::popcount(unbound_) - ceilLog2(argument.table.size()));
  unsigned count = std::clamp(inBase, 1U, mostRounds);
  uint32_t degree = *std::max_element(setup_.degrees.begin(), setup_.degrees.begin() + count);
  return std::min(count, degree <= mostDegreeForThree ? 3U : degree <= mostDegreeForTwo ? 2U : 1U);
}

void DenseRounds::fold(const Element& challenge) { pending_.insert(pending_.begin(), challenge); }

std::vector<DenseRounds::Folding> DenseRounds::beginFolding() {
  std::vector<Folding> foldings;
  uint64_t size = powerOfTwo(std::popcount(unbound_));
  for (Argument& argument : arguments_) {
    Table& table = argument.table;
    Folding& folding = foldings.emplace_back();
    if (!argument.hasLanes || table.size() <= size) {
      table = argument.hasLanes && roundsDone() != 0 ? overExtension(table) : table;
      continue;
    }
    // Folding in place is safe: a lane is read before it is written, and no other lane reads it.
    if (argument.isOwned && table.isExtension())
      folding.folded = WritableTable::reclaim(table).slice(0, size);
    else if (argument.isOwned && table.holdsWords() && size * field().degree() <= table.size())
      folding.folded = WritableTable::reclaim(table).asPlanes(size);
    else
      folding.folded = WritableTable(field(), Over::Extension, size, Contents::Any);
    folding.source = std::exchange(table, folding.folded);
    argument.isOwned = true;
  }
  bool foldsIntegers =
      std::ranges::any_of(foldings, [](const Folding& one) { return one.source.storage().isNarrow(); });
  if (pending_.size() > 1 || foldsIntegers)
    pendingWeights_ = equalityTable(field(), pending_, lowMask(pending_.size()));
  if (foldsIntegers)
    integerWeights_ = weightsForIntegers(pendingWeights_);
  return foldings;
}

WritableTable DenseRounds::roomFor(const Table& table, uint64_t count) const {
  return table.holdsWords() ? WritableTable() : WritableTable(field(), Over::Base, count, Contents::Any);
}

// With k pending challenges r, folded[x] = sum over the k highest bits y of eq(r, y) source[y, x].
void DenseRounds::foldBlock(const Folding& folding, uint64_t begin, uint64_t count,
                            const WritableTable& room) const {
  using abi::Batch;
  const auto& [source, folded] = folding;
  if (source.size() == 0)
    return;
  if (source.storage().isNarrow())
    return field().run(field().kernelsFor(source.storage()).scale, folded.stream(begin),
                       {integerWeights_.stream(0, 1), source.integers(begin, folded.size())}, count,
                       integerWeights_.size());
  abi::Stream first = source.holdsWords() ? source.stream(begin, static_cast<int64_t>(folded.size()))
                                          : room.stream(0, static_cast<int64_t>(count));
  for (uint64_t high = 0; !source.holdsWords() && high < powerOfTwo(pending_.size()); ++high)
    source.copyWords(high * folded.size() + begin, count, room.word(high * count));
  if (pending_.size() == 1)
    field().run(source.isExtension() ? Batch::FoldExtension : Batch::FoldBase, folded.stream(begin),
                {first, {first.data + first.step, first.planeStride}, pending_[0].stream()}, count);
  else
    field().run(source.isExtension() ? Batch::ScaleExtension : Batch::ScaleMixed, folded.stream(begin),
                {pendingWeights_.stream(0, 1), first}, count, pendingWeights_.size());
}

Elements DenseRounds::evaluate(unsigned count, const SamplePoints& points, bool skipsOne) {
  if (startsOnIntegers()) {
    std::vector<Table> tables;
    std::ranges::transform(arguments_, std::back_inserter(tables), &Argument::table);
    return sumOnIntegers(setup_, tables, points);
  }
  std::vector<Folding> foldings = beginFolding();
  uint64_t rest = lowestBits(unbound_, std::popcount(unbound_) - count),
           size = powerOfTwo(std::popcount(rest));
  std::vector<GridSummer::Argument> shapes;
  uint64_t entryBytes = 1, mostLanes = std::min(size, powerOfTwo(blockBits));
  for (Argument& argument : arguments_) {
    bool varies = argument.hasLanes && argument.table.size() > size;
    if (varies && argument.table.size() < size << count)
      argument = {.table = arrange({argument.table, argument.table.size() - 1}, (size << count) - 1),
                  .isOwned = true};
    shapes.push_back({argument.table.over(), varies});
    mostLanes = argument.hasLanes ? std::min(mostLanes, argument.table.size()) : mostLanes;
    entryBytes += varies ? argument.table.planes() * field().wordBytes() : 0;
  }
  constexpr uint64_t cachedBytes = 1 << 17, leastLanes = 64;
  uint64_t lanes =
      std::min(mostLanes, std::max(std::bit_floor((cachedBytes >> count) / entryBytes), leastLanes));

  // The equality table is a product of one over a block's bits and one over the blocks.
  uint64_t inBlock = lowestBits(rest, ceilLog2(lanes));
  bool weighsBlocks = (setup_.weighted & rest & ~inBlock) != 0;
  Table blockWeights, laneWeights;
  if (weighsBlocks)
    blockWeights = equalityTable(field(), setup_.point, rest & ~inBlock, ~setup_.weighted);
  if (setup_.passesWeights) {
    shapes.push_back({Over::Extension, false});
    laneWeights = equalityTable(field(), setup_.point, inBlock, ~setup_.weighted);
  }

  WritableTable total;
  std::mutex merging;
  constexpr uint64_t grainEntries = 1 << 12;
  parallelFor(size / lanes, (grainEntries >> count) / lanes, [&](uint64_t firstBlock, uint64_t endBlock) {
    GridSummer summer(setup_, roundsDone() == 0 ? setup_.firstKernel : setup_.laterKernel, shapes, count,
                      points, skipsOne, lanes);
    if (roundsDone() == 0)
      summer.useAtInfinity(setup_.slopeKernel);
    if (count > 1 && std::ranges::all_of(arguments_, &Table::holdsWords, &Argument::table))
      summer.fetchAhead();
    if (setup_.passesWeights)
      summer.corner(arguments_.size(), 0) = laneWeights.stream();
    std::vector<WritableTable> cornerRooms, foldingRooms;
    for (size_t index = 0; index < arguments_.size(); ++index) {
      cornerRooms.push_back(roomFor(arguments_[index].table, lanes << count));
      foldingRooms.push_back(roomFor(foldings[index].source, lanes << pending_.size()));
    }
    for (uint64_t block = firstBlock; block < endBlock; ++block) {
      for (size_t index = 0; index < arguments_.size(); ++index) {
        const Table& table = arguments_[index].table;
        for (uint64_t corner = 0; corner < (shapes[index].varies ? powerOfTwo(count) : 1); ++corner) {
          uint64_t begin = (corner * size + block * lanes) & (table.size() - 1);
          if (shapes[index].varies)
            foldBlock(foldings[index], begin, lanes, foldingRooms[index]);
          summer.corner(index, corner) = table.wordsAt(
              begin, lanes, table.holdsWords() ? nullptr : cornerRooms[index].word(corner * lanes));
        }
      }
      Element weight = weighsBlocks ? blockWeights[block] : Element();
      summer.add(lanes, weighsBlocks ? &weight : nullptr);
    }
    std::lock_guard lock(merging);
    if (total.size() == 0)
      total = summer.sums().clone();
    else
      add(total, total, summer.sums());
  });
  pending_.clear();
  return total.elements();
}

Elements DenseRounds::finalValues() {
  std::vector<Folding> foldings = beginFolding();
  Elements values;
  for (size_t index = 0; index < arguments_.size(); ++index) {
    foldBlock(foldings[index], 0, 1, roomFor(foldings[index].source, powerOfTwo(pending_.size())));
    values.push_back(arguments_[index].table[0]);
  }
  pending_.clear();
  return values;
}

} // namespace spc::argument

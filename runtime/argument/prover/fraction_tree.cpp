#include "runtime/argument/prover/fraction_tree.h"

#include "runtime/argument/prover/fraction_leaves.h"
#include "runtime/argument/prover/fraction_rounds.h"

#include <algorithm>

namespace spc::argument {

FractionTree::FractionTree(const abi::FractionSum& sum, const abi::FractionKernels& kernels,
                           const TableStore& store)
    : program_(store.program()), kernels_(kernels), plain_(program_, kernels, powerOfTwo(sum.laneBits)),
      levels_{leavesOf(sum, store, plain_)} {
  // A level of few pairs is split into lanes, which needs it stored. It is also too small to be worth making
  // twice.
  constexpr uint64_t leastPairsToRemake = powerOfTwo(FractionLevel::scratchPairs);
  size_t unstored = levels_[0].size() >= leastPairsToRemake ? FractionLevel::scratchPairs : 0;

  // Each level with one pair, and so each lane bit, takes the room of one.
  uint64_t atFirst = sum.laneBits, atLast = 0;
  FractionLevel shape{.isPresent = levels_[0].isPresent};
  for (size_t height = 0; shape.size() != 0; ++height, shape.isPresent = shape.presentWhenHalved()) {
    uint64_t pairs = std::ranges::count(shape.isPresent, true);
    atFirst += height >= unstored ? pairs : 0;
    // The leaves are folded into as many pairs as their parents have, but plain groups into half as many.
    if (height == 1 || height == 2)
      atLast = std::max(atLast, pairs - (height == 1 ? plain_.pairs() / 4 : 0));
  }
  memory_ = PairMemory(store.field(), levels_[0].lanes, std::max(atFirst, atLast));

  Pair room = memory_.first();
  for (size_t height = 0; height < sum.bits; ++height) {
    if (height != 0)
      levels_.push_back(above(levels_.back()));
    if (height >= unstored) {
      room = levels_.back().store(store.field(), room);
      levels_.back().splitIfSingle();
    }
  }
}

FractionLevel FractionTree::above(const FractionLevel& children) const {
  auto numerator = program_.function<abi::Kernel>(kernels_.numerator);
  const PlainLeaves* plain = &children == &levels_.front() ? &plain_ : nullptr;
  auto make = [&field = program_.field(), &children, plain, numerator](uint64_t index, const Pair& out,
                                                                       const Pair& scratch) {
    for (unsigned child = 0; child < 2; ++child) {
      if (plain != nullptr && plain->addUp(2 * index + child, out, child))
        continue;
      Pair below = children.read(2 * index + child, scratch);
      if (!below) {
        clearFractions(field, out, child, 0, children.lanes);
        continue;
      }
      abi::Stream operands[] = {below.table(0), below.table(1), below.table(2), below.table(3)};
      abi::OutStream numerators = out.numerators(child);
      numerator(&numerators, operands, nullptr, children.lanes, 1, 0);
      field.run(abi::Batch::MulExtension, out.denominators(child),
                {below.denominators(0), below.denominators(1)}, children.lanes);
    }
  };
  return {.lanes = children.lanes, .isPresent = children.presentWhenHalved(), .make = make};
}

std::unique_ptr<Rounds> FractionTree::nextLevel(const Elements& point, const Element& lambda) {
  FractionLevel level = std::move(levels_.back());
  levels_.pop_back();
  if (level.stored.empty() && levels_.size() == 2)
    level.store(program_.field(), memory_.first());
  return std::make_unique<FractionRounds>(program_, kernels_, std::move(level),
                                          levels_.empty() ? &plain_ : nullptr, memory_.first(), point,
                                          lambda);
}

} // namespace spc::argument

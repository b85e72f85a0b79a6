#include "runtime/argument/prover/plain_leaves.h"

#include "runtime/base/support/parallel.h"

#include <algorithm>
#include <mutex>

namespace spc::argument {
namespace {

/// Folded keys lie one block to a table, and are folded in place.
abi::OutStream foldedBlock(const Pair& room, uint64_t block) {
  return room.after(block / Pair::tables).table(block % Pair::tables);
}

} // namespace

PlainLeaves::PlainLeaves(const Program& program, const abi::FractionKernels& kernels, uint64_t lanes)
    : field_(program.field()), lanes_(lanes) {
  auto kernel = [&](abi::FunctionId id) { return program.function<abi::Kernel>(id); };
  for (const abi::KeyKernels& ids : kernels.keys)
    kernels_.push_back({kernel(ids.numerator), kernel(ids.denominator), kernel(ids.sum), kernel(ids.product),
                        kernel(ids.productSlope)});
}

void PlainLeaves::addGroup(uint64_t first, const Element& weight, const Element& pole, const Table& keys) {
  SPC_ASSERT(!kernels_.empty());
  groups_.push_back({.first = first, .weight = weight, .pole = pole, .keys = keys});
}

abi::Stream PlainLeaves::keysAt(const Group& group, uint64_t block, unsigned folds) const {
  return folds == 0 ? group.keys.stream(block * lanes_) : foldedBlock(group.room, block);
}

bool PlainLeaves::addUp(uint64_t index, const Pair& out, unsigned child) const {
  uint64_t inGroup = index % pairsInGroup;
  auto group = std::ranges::lower_bound(groups_, index - inGroup, {}, &Group::first);
  if (group == groups_.end() || group->first != index - inGroup)
    return false;
  Table keys = group->keys.slice(2 * inGroup * lanes_, 2 * lanes_).asWords();
  auto run = [&](abi::Kernel kernel, const abi::OutStream& to, const Element& factor,
                 const Element& constant) {
    abi::Stream operands[] = {keys.stream(), keys.stream(lanes_), factor.stream(), constant.stream()};
    kernel(&to, operands, nullptr, lanes_, 1, 0);
  };
  const Element &w = group->weight, &r = group->pole;
  run(kernelsFor(*group, 0).numerator, out.numerators(child), w, w * (r + r));
  run(kernelsFor(*group, 0).denominator, out.denominators(child), r, r * r);
  return true;
}

Pair PlainLeaves::takeFrom(FractionLevel& level, Pair room) {
  for (Group& group : groups_) {
    std::fill_n(level.isPresent.begin() + static_cast<ptrdiff_t>(group.first), pairsInGroup, false);
    group.room = std::exchange(room, room.after(pairsInGroup / Pair::tables));
  }
  return room;
}

void PlainLeaves::foldPair(const Group& group, uint64_t index) const {
  bool isExtension = folds_ != 0 || group.keys.isExtension();
  for (unsigned child = 0; child < 2; ++child)
    field_.run(isExtension ? abi::Batch::FoldExtension : abi::Batch::FoldBase,
               foldedBlock(group.room, 2 * index + child),
               {keysAt(group, 4 * index + child, folds_), keysAt(group, 4 * index + 2 + child, folds_),
                pending_->stream()},
               lanes_);
}

// The summand is (2 w r + lambda r^2) - (w + lambda r) (a + b) + lambda a b, and the lanes' weights add up to
// one.
void PlainLeaves::addSums(Elements& totals, const Element& lambda, const Table& laneWeights,
                          const Table& indexWeights, bool skipsOne) {
  unsigned folds = folds_ + (pending_ ? 1 : 0);
  auto weighted = [&](abi::Kernel kernel, std::initializer_list<abi::Stream> operands) {
    Element sum(field_);
    abi::OutStream out = sum.outStream();
    kernel(&out, operands.begin(), nullptr, lanes_, 1, 0);
    return sum;
  };
  auto addGroupTo = [&](Elements& sums, Group group) {
    if (folds_ == 0)
      group.keys = group.keys.asWords();
    const Kernels& kernels = kernelsFor(group, folds);
    Element linear = group.weight + lambda * group.pole,
            constant = (group.weight + linear) * group.pole - lambda;
    abi::Stream lanes = laneWeights.stream();
    for (uint64_t low = 0; low < pairsInGroup >> folds; low += 2) {
      for (uint64_t index = low; pending_ && index < low + 2; ++index)
        foldPair(group, index);
      auto keys = [&](uint64_t block) { return keysAt(group, 2 * low + block, folds); };
      Element weight = indexWeights[((group.first >> folds) + low) / 2];
      for (uint64_t bit = 0; bit < (skipsOne ? 1 : 2); ++bit)
        sums[bit] +=
            weight * (constant - linear * weighted(kernels.sum, {keys(2 * bit), keys(2 * bit + 1), lanes}) +
                      lambda * weighted(kernels.product, {keys(2 * bit), keys(2 * bit + 1), lanes}));
      sums[2] +=
          weight * lambda * weighted(kernels.productSlope, {keys(0), keys(1), keys(2), keys(3), lanes});
    }
  };
  std::mutex merging;
  parallelFor(groups_.size(), 1, [&](uint64_t begin, uint64_t end) {
    Elements sums(totals.size(), field_.zero());
    for (uint64_t index = begin; index < end; ++index)
      addGroupTo(sums, groups_[index]);
    std::lock_guard lock(merging);
    for (size_t point = 0; point < totals.size(); ++point)
      totals[point] += sums[point];
  });
  folds_ = folds;
  pending_.reset();
}

void PlainLeaves::returnTo(FractionLevel& level, const Element& lambda) {
  parallelFor(groups_.size(), FractionLevel::grain, [&](uint64_t begin, uint64_t end) {
    for (const Group& group : std::span(groups_).subspan(begin, end - begin)) {
      foldPair(group, 0);
      Pair pair = group.room.after(1);
      for (unsigned child = 0; child < 2; ++child) {
        fillLanes(pair.numerators(child), group.weight, lanes_);
        fillLanes(pair.denominators(child), group.pole, lanes_);
        field_.run(abi::Batch::ScaleExtension, pair.denominators(child),
                   {(-field_.one()).stream(), foldedBlock(group.room, child)}, lanes_, 1, true);
      }
      pair.shift(lambda, lanes_);
    }
  });
  for (const Group& group : groups_) {
    level.isPresent[group.first / pairsInGroup] = true;
    level.stored[group.first / pairsInGroup] = group.room.after(1);
  }
}

} // namespace spc::argument

#include "runtime/argument/prover/fraction_leaves.h"

#include <algorithm>

namespace spc::argument {
namespace {

/// Writes out one part's leaves, a *run* at a time. That is a block of lanes, or the whole part if it is
/// shorter.
class PartLeaves {
public:
  PartLeaves(const abi::FractionSum& sum, const abi::FractionSum::Part& part, const TableStore& store)
      : offset(part.offset), end(offset + powerOfTwo(sum.bitsOf(part))), axes_(part.axes),
        runBits_(std::min<unsigned>(sum.laneBits, sum.bitsOf(part))),
        weights_(store[sum.operands[part.weight].edge.table]),
        keys_(store[sum.operands[part.key].edge.table]) {
    const Field& field = store.field();
    Element pole = store[sum.operands[part.pole].edge.table][0];
    poles_ = pattern(pole, field.one());
    if (weights_.size() == 1)
      scalarWeights_ = pattern(weights_[0], field.zero());
  }

  uint64_t run() const { return powerOfTwo(runBits_); }

  /// How many leaves of the run from `position` on come before the padding of an axis that reaches above the
  /// run.
  uint64_t realLanes(uint64_t position) const {
    uint64_t count = run();
    for (const abi::Variable& axis : axes_) {
      if (axis.isPaddingAt(position))
        return 0;
      if (axis.firstBit < runBits_ && !isInRun(axis))
        count = std::min(count, (axis.size - axis.valueAt(position)) << axis.firstBit);
    }
    return count;
  }

  void write(uint64_t position, const Pair& pair, unsigned child, uint64_t lane) const {
    const Field& field = keys_.field();
    uint64_t count = realLanes(position);
    clearFractions(field, pair, child, lane + count, run() - count);
    if (count == 0)
      return;
    if (weights_.size() == 1)
      copyLanes(pair.numerators(child, lane), scalarWeights_, 0, count);
    else
      copyLanes(pair.numerators(child, lane), weights_, position, count);
    abi::OutStream out = pair.denominators(child, lane);
    for (unsigned plane = 0; plane < field.degree(); ++plane, out.data += out.planeStride) {
      if (plane < keys_.planes())
        field.run(abi::Batch::Subtract, out,
                  {{poles_.word(0, plane)},
                   plane == 0 ? keys_.wordsAt(position, count, out.data)
                              : abi::Stream{keys_.word(position, plane)}},
                  count);
      else
        std::memcpy(out.data, poles_.word(0, plane), count * field.wordBytes());
    }
  }

  void addPlainGroups(PlainLeaves& plain, uint64_t leavesInPair) const {
    auto padsLanes = [&](const abi::Variable& axis) { return isInRun(axis) && axis.isPadded(); };
    if (weights_.size() != 1 || weights_.isExtension() || std::ranges::any_of(axes_, padsLanes))
      return;
    uint64_t leaves = PlainLeaves::pairsInGroup * leavesInPair;
    // A group's last run has the greatest index on every axis.
    for (uint64_t position = 0; offset + position + leaves <= end; position += leaves)
      if (realLanes(position + leaves - run()) == run())
        plain.addGroup((offset + position) / leavesInPair, weights_[0], poles_[0],
                       keys_.slice(position, leaves));
  }

  /// Its stretch of leaves.
  uint64_t offset, end;

private:
  bool isInRun(const abi::Variable& axis) const { return axis.firstBit + axis.bits <= runBits_; }

  /// A run with one value on the padding of the axes inside it, where weights and keys are zero, and another
  /// elsewhere.
  Table pattern(const Element& real, const Element& padding) const {
    WritableTable values(real.field(), Over::Extension, run(), Contents::Any);
    for (uint64_t lane = 0; lane < run(); ++lane) {
      auto isPadding = [&](const abi::Variable& axis) { return isInRun(axis) && axis.isPaddingAt(lane); };
      values.set(lane, std::ranges::any_of(axes_, isPadding) ? padding : real);
    }
    return values;
  }

  std::span<const abi::Variable> axes_;
  unsigned runBits_;
  Table weights_, keys_, poles_, scalarWeights_;
};

} // namespace

FractionLevel leavesOf(const abi::FractionSum& sum, const TableStore& store, PlainLeaves& plain) {
  uint64_t lanes = powerOfTwo(sum.laneBits);
  FractionLevel level{.lanes = lanes,
                      .isPresent = std::vector<bool>(powerOfTwo(sum.bits - sum.laneBits - 1))};
  std::vector<PartLeaves> parts;
  for (const abi::FractionSum::Part& planned : sum.parts) {
    const PartLeaves& part = parts.emplace_back(sum, planned, store);
    for (uint64_t leaf = part.offset; leaf < part.end; leaf += part.run())
      if (part.realLanes(leaf - part.offset) != 0)
        level.isPresent[leaf / (2 * lanes)] = true;
    part.addPlainGroups(plain, 2 * lanes);
  }
  level.make = [&field = store.field(), lanes, parts = std::move(parts)](uint64_t index, const Pair& out,
                                                                         const Pair&) {
    for (unsigned child = 0; child < 2; ++child) {
      uint64_t first = (2 * index + child) * lanes, lane = 0;
      for (auto part = std::ranges::upper_bound(parts, first, {}, &PartLeaves::end);
           part != parts.end() && lane < lanes; lane += part++->run())
        part->write(first + lane - part->offset, out, child, lane);
      clearFractions(field, out, child, lane, lanes - lane);
    }
  };
  return level;
}

} // namespace spc::argument

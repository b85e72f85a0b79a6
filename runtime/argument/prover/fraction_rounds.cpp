#include "runtime/argument/prover/fraction_rounds.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/multilinear.h"

#include <mutex>

namespace spc::argument {
namespace {

RoundsSetup levelSetup(const Field& field, const Elements& point) {
  return {.field = &field,
          .degrees = std::vector<uint32_t>(point.size(), 2),
          .mask = lowMask(point.size()),
          .point = point,
          .isHomogeneous = true};
}

} // namespace

FractionRounds::FractionRounds(const Program& program, const abi::FractionKernels& kernels,
                               FractionLevel children, PlainLeaves* plain, const Pair& room,
                               const Elements& point, const Element& lambda)
    : Rounds(levelSetup(program.field(), point)), weighted_(program.function<abi::Kernel>(kernels.weighted)),
      weightedSlope_(program.function<abi::Kernel>(kernels.weightedSlope)), lambda_(lambda),
      level_(std::move(children)), plain_(plain),
      room_(plain != nullptr ? plain->takeFrom(level_, room) : room), absent_(field(), level_.lanes, 2) {
  for (unsigned child = 0; child < 4; ++child)
    clearFractions(field(), absent_.first().after(child / 2), child % 2, 0, level_.lanes);
  absent_.first().after(1).shift(lambda_, level_.lanes);
}

void FractionRounds::foldInto(const Pair& out, uint64_t index, const Pair& scratch) const {
  Pair low = unfolded_.read(2 * index, scratch), high = unfolded_.read(2 * index + 1, scratch.after(1));
  // Shifting is linear, so pairs that are made anew need it only once they are folded.
  bool areShifted = !unfolded_.stored.empty();
  Pair absent = absent_.first().after(areShifted ? 1 : 0);
  for (unsigned table = 0; table < Pair::tables; ++table)
    field().run(abi::Batch::FoldExtension, out.table(table),
                {(low ? low : absent).table(table), (high ? high : absent).table(table), pending_->stream()},
                level_.lanes);
  if (!areShifted)
    out.shift(lambda_, level_.lanes);
}

Pair FractionRounds::take(uint64_t index, const Pair& scratch) const {
  Pair pair = level_.read(index, scratch.after(index % 2));
  if (pair && pending_)
    foldInto(pair, index, scratch);
  else if (pair && roundsDone() == 0)
    pair.shift(lambda_, level_.lanes);
  return pair;
}

std::pair<Table, Table> FractionRounds::weights() const {
  // The point has this round's bit, then the index's higher bits, and then the lanes' from the highest down.
  auto next = setup_.point.begin() + static_cast<ptrdiff_t>(roundsDone()) + 1;
  Elements ofIndex(next, next + ceilLog2(level_.size() / 2));
  Elements ofLanes(setup_.point.rbegin(), setup_.point.rbegin() + ceilLog2(level_.lanes));
  return {equalityTable(field(), ofLanes, lowMask(ofLanes.size())),
          equalityTable(field(), ofIndex, lowMask(ofIndex.size()))};
}

// The weights add up to one. So the sum at 0 or 1 is lambda, plus what the present pairs add beyond that.
Elements FractionRounds::evaluate(unsigned, const SamplePoints&, bool skipsOne) {
  std::pair<Table, Table> both = weights();
  const Table &laneWeights = both.first, &indexWeights = both.second;
  const Elements ofAbsent = {lambda_, lambda_, field().zero()};
  Elements totals = ofAbsent;
  std::mutex merging;
  parallelFor(level_.size() / 2, FractionLevel::grain / 2, [&](uint64_t begin, uint64_t end) {
    PairMemory scratch(field(), level_.lanes, FractionLevel::scratchPairs);
    Elements sums(totals.size(), field().zero());
    auto add = [&](size_t point, uint64_t index, abi::Kernel kernel, std::initializer_list<Pair> pairs) {
      std::array<abi::Stream, 2 * Pair::tables + 1> operands{};
      auto* operand = operands.begin();
      for (const Pair& pair : pairs)
        for (unsigned table = 0; table < Pair::tables; ++table)
          *operand++ = (pair ? pair : absent_.first().after(1)).table(table);
      *operand = laneWeights.stream();
      Element sum(field());
      abi::OutStream out = sum.outStream();
      kernel(&out, operands.data(), nullptr, level_.lanes, 1, 0);
      sums[point] += indexWeights[index] * (sum - ofAbsent[point]);
    };
    for (uint64_t index = begin; index < end; ++index) {
      Pair low = take(2 * index, scratch.first()), high = take(2 * index + 1, scratch.first());
      if (low)
        add(0, index, weighted_, {low});
      if (high && !skipsOne)
        add(1, index, weighted_, {high});
      if (low || high)
        add(2, index, weightedSlope_, {high, low});
    }
    std::lock_guard lock(merging);
    for (size_t point = 0; point < totals.size(); ++point)
      totals[point] += sums[point];
  });
  if (plain_ != nullptr)
    plain_->addSums(totals, lambda_, laneWeights, indexWeights, skipsOne);
  pending_.reset();
  return totals;
}

void FractionRounds::fold(const Element& challenge) {
  unfolded_ = std::move(level_);
  level_ = {.lanes = unfolded_.lanes, .isPresent = unfolded_.presentWhenHalved()};
  level_.stored.resize(level_.size());
  for (uint64_t index = 0; index < level_.size(); ++index) {
    if (!unfolded_.stored.empty())
      level_.stored[index] = unfolded_.stored[2 * index + (unfolded_.isPresent[2 * index] ? 0 : 1)];
    else if (level_.isPresent[index])
      level_.stored[index] = std::exchange(room_, room_.after(1));
  }
  pending_ = challenge;
  if (plain_ != nullptr)
    plain_->fold(challenge);

  // Folding cannot wait if other pairs are to join these, or if the last is to be split. Its sources are
  // stored by then, so the scratch goes unused.
  bool endsPlain = plain_ != nullptr && roundsDone() + 1 == abi::plainGroupBits;
  if (!endsPlain && level_.size() != 1)
    return;
  parallelFor(level_.size(), FractionLevel::grain, [&](uint64_t begin, uint64_t end) {
    for (uint64_t index = begin; index < end; ++index)
      take(index, absent_.first());
  });
  pending_.reset();
  if (endsPlain)
    std::exchange(plain_, nullptr)->returnTo(level_, lambda_);
  level_.splitIfSingle();
}

Elements FractionRounds::finalValues() {
  const Pair& last = level_.stored[0];
  Elements values = {last.entry(0), last.entry(1), last.entry(2), last.entry(3)};
  if (roundsDone() != 0)
    values[2] -= lambda_ * values[3];
  return values;
}

} // namespace spc::argument

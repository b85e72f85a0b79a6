#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/plain_leaves.h"
#include "runtime/argument/prover/rounds.h"
#include "runtime/core/tables/program.h"

namespace spc::argument {

/// The sumcheck that leads from one level of a tree of fractions to its children. Once p1 is *shifted* to
/// p1 + lambda q1, the summand is eq(z, x) (p0 q1 + p1 q0): each term has degree 2, and an absent pair gives
/// lambda.
///
/// A round is on the lowest bit of a pair's index. It sums over each two neighbours, and its challenge folds
/// them into one. Folding waits for the next pass, so that a pair is folded and summed while it is in the
/// cache.
class FractionRounds : public Rounds {
public:
  /// Stored children are overwritten. Others are first stored once they are folded, from `room` on. `plain`
  /// is null unless the children are the leaves.
  FractionRounds(const Program& program, const abi::FractionKernels& kernels, FractionLevel children,
                 PlainLeaves* plain, const Pair& room, const Elements& point, const Element& lambda);
  /// p0, q0, p1 and q1.
  Elements finalValues() override;

private:
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;

  /// A pair of this round, folded and shifted, or null. It must be asked for just once.
  Pair take(uint64_t index, const Pair& scratch) const;
  void foldInto(const Pair& out, uint64_t index, const Pair& scratch) const;
  /// The lanes' weights in the sum, and those of each two neighbours.
  std::pair<Table, Table> weights() const;

  abi::Kernel weighted_, weightedSlope_;
  Element lambda_;
  /// This round's pairs. With a pending challenge, they have yet to be folded from the last round's.
  FractionLevel level_, unfolded_;
  std::optional<Element> pending_;
  /// The leaves that are not among those pairs for now, if any.
  PlainLeaves* plain_;
  Pair room_;
  /// What stands for an absent pair beside a present one: 0 / 1 twice, and the same shifted.
  PairMemory absent_;
};

} // namespace spc::argument

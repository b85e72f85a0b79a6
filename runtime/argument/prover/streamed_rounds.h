#pragma once

#include "runtime/argument/prover/rounds.h"
#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/join.h"

namespace spc::argument {

/// Rounds on arguments that each keep to their own bits, for sums whose domain is too large to write out.
///
/// The round on bit X needs q(X) = sum over the lower bits x of f(A_1(X, x), ..., A_k(X, x)). If A_i is a
/// factor of f, and both A_i(0, x) and A_i(1, x) are zero, then the term at x is zero for every X. So a
/// round visits only the x that every sparse factor has, at which no guard on the bits of x is zero, and
/// that put no variable on padding.
class StreamedRounds : public Rounds {
public:
  /// Where the combiner is known to be zero.
  struct Zeros {
    /// Of sparse arguments, as in abi::JoinPlan.
    std::vector<std::vector<uint32_t>> groups;
    std::vector<Support> guards;
    /// On their padding.
    std::span<const abi::Variable> variables;
  };

  /// If the step merges claims, their weights are the last argument.
  StreamedRounds(RoundsSetup setup, std::vector<Factor> arguments, Zeros zeros);
  Elements finalValues() override;

private:
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;
  std::vector<Support> supportsWithin(uint64_t rest) const;

  std::vector<Factor> arguments_;
  /// Whether the kernels take an entry for each lane.
  std::vector<bool> hasLanes_;
  Zeros zeros_;
};

} // namespace spc::argument

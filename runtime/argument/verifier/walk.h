#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/sumcheck/round.h"
#include "runtime/argument/verifier/claims.h"

namespace spc::argument {

/// Whoever runs the walk, which walk.cpp explains. This class is the verifier. The prover runs the same walk
/// on its own messages: it overrides the hooks, and says each message just before the walk receives it.
class Party {
public:
  explicit Party(const TableStore& store) : store_(store) {}
  virtual ~Party() = default;

  /// `point` has the claims' coordinates on the step's factored bits.
  virtual void beginStep(const abi::Step&, const std::vector<Claim>&, const Elements& /*point*/) {}
  /// The same for a sum of fractions, each of its levels from the root down, and its leaves. See
  /// fractions.cpp.
  virtual void beginFractions(const abi::FractionSum&) {}
  virtual void beginLevel(const Elements& /*point*/, const Element& /*lambda*/) {}
  virtual void beginLeaves(const abi::FractionSum&, const Elements& /*point*/) {}
  virtual void beforeRound(const Round&, const Told& /*claim*/) {}
  virtual void afterRound(const Element& /*challenge*/) {}
  virtual void beforeOperand(size_t /*index*/) {}

  /// The extension at `point` of an operand that is public or a formula.
  virtual Element computeOperand(const abi::Step& step, size_t index, const Elements& point);
  /// The extension at `point` of the merged claims' weights.
  virtual Element computeWeight(const std::vector<Claim>& claims, const Elements& point);

private:
  const TableStore& store_;
};

/// The claim that a tree's extension at `point` is `value`.
struct TreeClaim {
  Elements point;
  Told value;
};

/// Reduces the outputs, which the store holds, and the asserts to one claim on each tree.
std::vector<TreeClaim> walk(const abi::ArgumentPlan& plan, const TableStore& store, Channel& channel,
                            Party& party, const Progress& progress);

} // namespace spc::argument

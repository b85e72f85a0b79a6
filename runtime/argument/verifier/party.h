#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/sumcheck/round.h"
#include "runtime/argument/verifier/claims.h"
#include "runtime/argument/verifier/products.h"

namespace spc::argument {

/// A step's part in a round of its wave: `scale` times the polynomial of the round that it would have alone.
struct Share {
  Element scale;
  Round own;
};

/// Whoever runs the walk, which walk.cpp explains. This class is the verifier. The prover runs the same walk
/// on its own messages: it overrides the hooks, and says each message just before the walk receives it.
class Party {
public:
  explicit Party(const TableStore& store) : store_(store) {}
  virtual ~Party() = default;

  /// See wave.cpp.
  virtual void beginWave(const abi::Wave&) {}
  /// The step joins its wave. `point` has the claims' coordinates on its factored bits.
  virtual void beginStep(const abi::Step&, const std::vector<Claim>&, const Elements& /*point*/) {}
  /// There is a share for each step that has joined.
  virtual void beforeSharedRound(const Round&, const Told& /*claim*/, const std::vector<Share>&) {}
  virtual void afterSharedRound(const Element& /*challenge*/) {}
  /// With what multiplies each step's combiner. The operands are then numbered through all the stacks.
  virtual void beginStacks(const Elements& /*scales*/) {}

  /// A sum of fractions, each of its levels from the root down, and its leaves. See fractions.cpp.
  virtual void beginFractions(const abi::FractionSum&) {}
  virtual void beginLevel(const Elements& /*point*/, const Element& /*lambda*/) {}
  virtual void beginLeaves(const abi::FractionSum&, const Elements& /*point*/) {}

  /// A value that has products in it, and the sumcheck on all the products. See products.cpp.
  virtual void beforeValue(const Products&, const Quadratic&) {}
  virtual void beginProducts(const Products&, const Elements& /*weights*/) {}

  /// A packed tree's partial sums, given each e_j, and its sumcheck, given each g_j e_j. See ring_switch.cpp.
  virtual void beginPartialSums(size_t /*tree*/, const Elements& /*r*/, const Table& /*coefficients*/) {}
  virtual void beginWords(size_t /*tree*/, const Elements& /*r*/, const Table& /*factors*/) {}

  /// These are for the stacks, the level, the leaves, the words or the products that began last.
  virtual void beforeRound(const Round&, const Told& /*claim*/) {}
  virtual void afterRound(const Element& /*challenge*/) {}
  virtual void beforeOperand(size_t /*index*/) {}

  /// The extension at `point` of an operand that is public or a formula.
  virtual Element computeOperand(const abi::Step& step, size_t index, const Elements& point);
  /// The extension at `point` of the merged claims' weights.
  virtual Element computeWeight(const abi::Step& step, const std::vector<Claim>& claims,
                                const Elements& point);

  /// A plain sumcheck, from the highest bit down. Returns its point.
  Elements runRounds(Channel& channel, const std::vector<uint32_t>& degrees, Secrecy secrecy, Told& claim);

private:
  const TableStore& store_;
};

} // namespace spc::argument

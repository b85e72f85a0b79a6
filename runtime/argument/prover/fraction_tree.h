#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/plain_leaves.h"
#include "runtime/argument/prover/rounds.h"
#include "runtime/core/tables/store.h"

#include <deque>

namespace spc::argument {

/// Every level of a sum of fractions, for the prover. verifier/fractions.cpp has the protocol.
///
/// N leaves have N nodes above them, but room for about N / 4 is enough. The leaves are made from their
/// tables whenever they are read, and so are the two levels above them. The N / 4 nodes that are higher still
/// are stored. The walk goes from the root down, and folds each level in place. The same room then takes each
/// of the three lowest levels in turn: the first whole, and the others once they are folded.
class FractionTree {
public:
  /// The store must have the sum's tables.
  FractionTree(const abi::FractionSum& sum, const abi::FractionKernels& kernels, const TableStore& store);
  FractionTree(const FractionTree&) = delete;

  /// The rounds for a claim on the highest level that is left. They must not outlive the tree.
  std::unique_ptr<Rounds> nextLevel(const Elements& point, const Element& lambda);

private:
  FractionLevel above(const FractionLevel& children) const;

  const Program& program_;
  abi::FractionKernels kernels_;
  PlainLeaves plain_;
  /// From the leaves up. Each is made from the one before.
  std::deque<FractionLevel> levels_;
  PairMemory memory_;
};

} // namespace spc::argument

#pragma once

#include "compiler/plan/forms/circuit_forms.h"
#include "runtime/abi/argument_plan.h"

// Plans the walk, which is the protocol of Goldwasser, Kalai and Rothblum carried over to the sum-product
// circuits of Chiesa, Forbes and Spooner. A vertex is defined by
//
//     v(x) = sum over y of C(a1(x, y), ..., am(x, y)),
//
// where C is its combiner and each operand ai reads a table or is a formula. A *claim* on v says that
// sum over x of w(x) v(x) has some value, for weights w that the verifier knows. A *step* puts in the
// definition, runs a sumcheck on
//
//     sum over x, y of w(x) C(a1(x, y), ..., am(x, y)),
//
// and ends at one random point, where the value of each operand is a claim on the table that it reads. Steps
// go from the last table to the first, so all the claims on a table are known when its turn comes. What is
// left are claims on private tables, and a last step for each tree turns those into the one that is opened.
//
// The planner follows the claims without their values. runtime/argument/verifier/walk.cpp runs the result.
namespace spc::plan {

/// The walk from the outputs and asserts down to the leaves, before any extension is chosen.
struct Walk {
  /// With its zeros, its sums of fractions, its steps and the members of its trees.
  abi::ArgumentPlan plan;
  /// The rest are by step.
  std::vector<Combiner> combiners;
  /// How many claims it merges.
  std::vector<uint64_t> claims;
  /// The products of two hidden values in its check.
  std::vector<uint64_t> hiddenProducts;

  /// The elements that the prover sends during the steps, and the pad entries that they take.
  uint64_t messages = 0, padEntries = 0;
};

/// Throws ir::CircuitError for a vertex whose degree is too high.
Walk planWalk(const ir::Circuit& circuit, const CircuitForms& forms, bool hides, FunctionSet& functions);

/// The table that a step is on, or for a tree its first member: what an error about the step points to.
const ir::Definition& definitionOf(const ir::Circuit& circuit, const abi::ArgumentPlan& plan,
                                   abi::TableId id);

} // namespace spc::plan

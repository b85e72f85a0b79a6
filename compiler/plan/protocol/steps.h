#pragma once

#include "compiler/plan/forms/circuit_forms.h"
#include "runtime/abi/argument_plan.h"
#include "runtime/abi/proof_version.h"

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
// and ends at one random point, where the value of each operand is a claim on the table that it reads. A
// table's step comes after those of all that read it, so all its claims are known by then. What is
// left are claims on private tables, and a last step for each tree turns those into the one that is opened.
//
// The planner follows the claims without their values. runtime/argument/verifier/walk.cpp runs the result.
namespace spc::plan {

/// The work on hidden values in a step's check.
struct HiddenCheck {
  /// Of two hidden values.
  uint64_t products = 0;
  /// If products are shared: the factors that themselves have products in them, and so are sent.
  uint64_t values = 0;
};

/// The walk from the outputs and asserts down to the leaves, before any extension is chosen.
struct Walk {
  /// With its zeros, its sums of fractions, its steps, its waves and the members of its trees.
  abi::ArgumentPlan plan;
  /// The rest are by step.
  std::vector<Combiner> combiners;
  /// How many equations it merges. One that has claims for several steps counts for just one of them.
  std::vector<uint64_t> equations;
  std::vector<HiddenCheck> checks;

  /// The elements that the prover sends during the steps, and the pad entries that they take.
  uint64_t messages = 0, padEntries = 0;
  /// Of two hidden values, in all.
  uint64_t products = 0;
};

/// Throws ir::CircuitError for a vertex whose degree is too high.
Walk planWalk(const ir::Circuit& circuit, const CircuitForms& forms, bool hides,
              const abi::ProofVersion& version, FunctionSet& functions);

/// The table that a step is on, or for a tree its first member: what an error about the step points to.
const ir::Definition& definitionOf(const ir::Circuit& circuit, const abi::ArgumentPlan& plan,
                                   abi::TableId id);

} // namespace spc::plan

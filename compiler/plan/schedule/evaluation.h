#pragma once

#include "compiler/plan/forms/circuit_forms.h"
#include "compiler/plan/forms/limits.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/evaluation_plan.h"

// How each table is computed, for either protocol. A vertex is a sum over a box of points, and gets one of
// three methods:
//
//   tiled     every point, in blocks that suit the vectors and the cache;
//   joined    only the points at which no sparse factor and no guard is zero;
//   transfer  one pass over the table that it scatters, or of which it is the running sum.
namespace spc::plan {

struct Evaluation {
  abi::EvaluationPlan plan;
  /// By table.
  std::vector<Cost> costs;
};

/// Throws ir::CircuitError for a table that is too large.
Evaluation scheduleEvaluation(const ir::Circuit& circuit, const CircuitForms& forms, const Tuning& tuning,
                              FunctionSet& functions);

} // namespace spc::plan

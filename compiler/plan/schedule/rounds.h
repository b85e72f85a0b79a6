#pragma once

#include "compiler/plan/protocol/steps.h"
#include "compiler/plan/schedule/evaluation.h"
#include "runtime/abi/argument_schedule.h"

// How the prover computes the rounds of each step. *Dense* rounds write every operand out on all the bits
// that get a round, and halve those tables each time. *Streamed* rounds keep each operand on its own bits,
// and visit the points of a join anew in every round: less memory, and more work for each point.
namespace spc::plan {

struct RoundsSchedule {
  abi::ArgumentSchedule schedule;
  /// By step.
  std::vector<Cost> costs;
};

/// Throws ir::CircuitError for a step that is too large.
RoundsSchedule scheduleRounds(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                              const Evaluation& evaluation, const Tuning& tuning, FunctionSet& functions);

} // namespace spc::plan

#pragma once

#include "compiler/plan/protocol/protocol.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/evaluation_plan.h"

// A plan has two halves, and each has a folder:
//
//   protocol/  what the verifier checks. It is hashed, and frozen once released.
//   schedule/  how the prover gets there. It reads the protocol, never the reverse, and is free to change.
//
// Both start from forms/, which puts each vertex in terms of bits.
namespace spc::plan {

/// All that code generation needs, for either protocol.
struct Plan {
  abi::Interface interface;
  abi::EvaluationPlan evaluation;
  /// Serialised.
  Bytes protocol, schedule;
  FunctionSet functions;
  /// What `--emit plan` and `spc explain` print.
  std::string listing, explanation;
};

/// Plans the argument for a circuit that passes::lowerForArgument returned. Throws
/// ir::CircuitError, or UserError when the options cannot be met.
Plan planArgument(const ir::Circuit& circuit, const Options& options, const Tuning& tuning = {});

} // namespace spc::plan

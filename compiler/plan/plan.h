#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/plan/functions.h"
#include "runtime/abi/evaluation_plan.h"
#include "runtime/abi/interface.h"
#include "runtime/abi/proof_version.h"

namespace spc::plan {

enum class ZeroKnowledge { Auto, On, Off };

struct Options {
  ZeroKnowledge zeroKnowledge = ZeroKnowledge::Auto;
  unsigned securityBits = 100;
  /// Zero for the least degree that reaches the level.
  unsigned extension = 0;
  abi::ProofVersion version;
};

/// All that code generation needs, for either protocol.
struct Plan {
  abi::Interface interface;
  abi::EvaluationPlan evaluation;
  /// Serialised.
  Bytes protocol;
  FunctionSet functions;
  /// What `--emit plan` and `spc explain` print.
  std::string listing, explanation;
};

/// Plans the argument for a circuit that passes::lowerForArgument returned. Throws
/// ir::CircuitError, or UserError when the options cannot be met.
Plan planArgument(const ir::Circuit& circuit, const Options& options);

} // namespace spc::plan

#pragma once

#include "runtime/ipcp/prover/vertex_values.h"
#include "runtime/ipcp/verifier/oracle_access.h"

namespace spc::ipcp {

struct Solution {
  Outputs outputs;
  /// Hints among them.
  Witnesses witnesses;
  /// Only a dishonest prover goes on with one that does not.
  bool meetsAsserts = true;
};

enum class FalseAsserts { Throw, AreNoted };

/// Evaluates the program. Throws FalseStatement, or UserError when a hint fails.
Solution solve(const Protocol& protocol, Inputs inputs, Progress& progress,
               FalseAsserts asserts = FalseAsserts::Throw);

/// Gives the oracle the witnesses.
void deposit(const Protocol& protocol, const Witnesses& witnesses, WitnessKeeper& oracle);

} // namespace spc::ipcp

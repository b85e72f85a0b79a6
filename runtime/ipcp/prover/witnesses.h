#pragma once

#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/protocol.h"

namespace spc::ipcp {

/// The padded table of each witness vertex, over E, by the vertex's place in the plan.
using Witnesses = std::map<uint32_t, Table>;

struct Solution {
  Outputs outputs;
  /// Hints among them.
  Witnesses witnesses;
};

/// Evaluates the program. Throws FalseStatement, or UserError when a hint fails.
Solution solve(const Protocol& protocol, Inputs inputs, Progress& progress);

/// Gives the oracle the witnesses.
void deposit(const Protocol& protocol, const Witnesses& witnesses, ProverOracle& oracle);

} // namespace spc::ipcp

#pragma once

#include "runtime/ipcp/net/socket.h"
#include "runtime/ipcp/simulator/simulator.h"

namespace spc::ipcp {

/// Where a verifier expects the other two parties.
struct StandIn {
  Listener &asProver, &asOracle;
  Seconds timeout;
};

/// Plays the prover and the oracle before any verifier, and returns the number of its queries. The verifier
/// may come to the two in either order, and query at any moment. Throws as the real parties do.
uint64_t serveSimulation(const Statement& statement, const Outputs& outputs, const StandIn& standIn,
                         Random& random);

} // namespace spc::ipcp

#pragma once

#include "runtime/ipcp/net/peer.h"
#include "runtime/ipcp/oracle/oracle.h"

// The oracle's side of a connection, whether the oracle is real or simulated.
namespace spc::ipcp {

/// Reads the peer's Hello, and answers it.
void welcome(Peer& peer, const Protocol& protocol);

/// Each answers one request, or returns false if the peer is done. It tells the peer of a refusal, and
/// then throws it.
bool serveQuery(Peer& verifier, const Protocol& protocol, VerifierOracle& oracle);
/// With no `oracle`, every sum is refused.
bool serveSum(Peer& prover, const Protocol& protocol, ProverOracle* oracle);

} // namespace spc::ipcp

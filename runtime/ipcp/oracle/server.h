#pragma once

#include "runtime/ipcp/net/socket.h"
#include "runtime/ipcp/oracle/oracle.h"

namespace spc::ipcp {

/// Plays the oracle for one proof, and returns the number of the verifier's queries. It takes the
/// witnesses, or the tables, before it greets the verifier, and tells neither party what the other asks.
/// Throws UserError when a party breaks the rules, falls silent or is lost.
uint64_t serveOracle(const Protocol& protocol, Listener& forProver, Listener& forVerifier, Seconds timeout,
                     Random& random);

} // namespace spc::ipcp

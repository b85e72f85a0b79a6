#include "runtime/ipcp/simulator/server.h"

#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/oracle/requests.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::ipcp {
namespace {

/// The oracle's end. The simulator has one state and one thread, so this end moves only while the prover's
/// end waits.
class OracleEnd {
public:
  OracleEnd(const Protocol& protocol, Simulator& simulator, const StandIn& standIn)
      : protocol_(protocol), simulator_(simulator), standIn_(standIn) {}

  /// Serves the verifier until one of these is readable, or with none until it is done.
  void serveUntil(const std::vector<const Socket*>& awaited) {
    while (!isDone_) {
      // Our own come first, so that a query is answered before a challenge that was sent after it.
      std::vector<const Socket*> own = peer_ ? std::vector{&peer_->socket()} : standIn_.asOracle.sockets();
      const Socket* ready = Socket::firstReadable(join(own, awaited), after(standIn_.timeout));
      if (!ready)
        throw UserError(fmt::format("the verifier was silent for {:g} s", standIn_.timeout.count()));
      if (std::ranges::count(awaited, ready) != 0)
        return;
      step();
    }
  }

private:
  void step() {
    if (!peer_)
      peer_.emplace(standIn_.asOracle.accept(standIn_.timeout), "the verifier", protocol_.field,
                    standIn_.timeout);
    else if (!std::exchange(isWelcomed_, true))
      welcome(*peer_, protocol_);
    else
      isDone_ = !serveQuery(*peer_, protocol_, simulator_);
  }

  const Protocol& protocol_;
  Simulator& simulator_;
  const StandIn& standIn_;
  std::optional<Peer> peer_;
  bool isWelcomed_ = false, isDone_ = false;
};

} // namespace

uint64_t serveSimulation(const Statement& statement, const Outputs& outputs, const StandIn& standIn,
                         Random& random) {
  Simulator simulator(statement, random);
  OracleEnd oracle(statement.protocol, simulator, standIn);
  oracle.serveUntil(standIn.asProver.sockets());
  RemoteVerifier verifier(standIn.asProver.accept(standIn.timeout), statement, standIn.timeout,
                          [&](const Socket& socket) { oracle.serveUntil({&socket}); });
  verifier.sendOutputs(outputs);
  try {
    for (uint32_t repetition = 0; repetition < verifier.repetitions(); ++repetition)
      simulator.simulate(repetition, verifier);
    verifier.awaitAcceptance();
  } catch (const Aborted& aborted) {
    // The real oracle outlives a prover that aborts or is rejected.
    verifier.stop(aborted.what());
    oracle.serveUntil({});
    throw;
  } catch (const Rejection&) {
    oracle.serveUntil({});
    throw;
  }
  oracle.serveUntil({});
  return simulator.queries();
}

} // namespace spc::ipcp

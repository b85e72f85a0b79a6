#include "runtime/ipcp/oracle/server.h"

#include "runtime/ipcp/oracle/requests.h"
#include "runtime/ipcp/oracle/table_oracle.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

void takeWitnesses(Peer& prover, const Protocol& protocol, WitnessKeeper& oracle) {
  for (const VertexPlan& vertex : protocol.plan.vertices) {
    if (vertex.kind == VertexPlan::Kind::Witness) {
      Frame frame = prover.expect(Frame::Kind::Witness, vertex.layout.paddedEntries());
      oracle.deposit(frame.oracle, frame.elements);
    }
  }
}

void takeTables(Peer& prover, const Protocol& protocol, TableKeeper& oracle) {
  for (uint32_t repetition = 0; repetition < protocol.mostRepetitions(); ++repetition) {
    for (OracleId id = 0; id < protocol.plan.oracles.size(); ++id) {
      WritableTable table(protocol.field, Over::Extension, tableSize(protocol, id), Contents::Any);
      for (uint64_t filled = 0; filled < table.size(); filled += Frame::tablePart) {
        Frame part = prover.expect(Frame::Kind::Table, std::min(Frame::tablePart, table.size() - filled));
        if (part.repetition != repetition || part.oracle != id)
          prover.failUnexpected();
        table.slice(filled, part.elements.size()).assign(part.elements);
      }
      oracle.store(repetition, id, table);
    }
  }
}

} // namespace

uint64_t serveOracle(const Protocol& protocol, Listener& forProver, Listener& forVerifier, Seconds timeout,
                     Random& random) {
  auto greet = [&](Listener& listener, const std::string& name) {
    Peer peer(listener.accept(timeout), name, protocol.field, timeout);
    welcome(peer, protocol);
    return peer;
  };
  bool hasTables = protocol.plan.variant.hasTables;
  Oracle lazy(protocol, random);
  TableOracle tables(protocol);
  BoundedOracle& oracle = hasTables ? static_cast<BoundedOracle&>(tables) : lazy;

  Peer prover = greet(forProver, "the prover");
  if (hasTables)
    takeTables(prover, protocol, tables);
  else
    takeWitnesses(prover, protocol, lazy);
  Peer verifier = greet(forVerifier, "the verifier");
  std::vector<const Socket*> open{&prover.socket(), &verifier.socket()};
  while (!open.empty()) {
    const Socket* ready = Socket::firstReadable(open, after(timeout));
    if (!ready)
      throw UserError(fmt::format("no party asked the oracle anything for {:g} s", timeout.count()));
    if (!(ready == &prover.socket() ? serveSum(prover, protocol, hasTables ? nullptr : &lazy)
                                    : serveQuery(verifier, protocol, oracle)))
      std::erase(open, ready);
  }
  return oracle.queries();
}

} // namespace spc::ipcp

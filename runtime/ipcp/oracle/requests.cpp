#include "runtime/ipcp/oracle/requests.h"

#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/plan/bounds.h"

namespace spc::ipcp {
namespace {

uint64_t mostRequestElements(const Protocol& protocol) {
  uint64_t most = uint64_t{1} << 16;
  for (const OraclePlan& oracle : protocol.plan.oracles) {
    OracleSize size = OracleSize::of(oracle);
    most = std::max(most, 2 * size.variables + size.totalDegree + 1 + totalDegreeChecks(size.totalDegree));
  }
  return most;
}

bool serveRequest(Peer& peer, const Protocol& protocol, std::optional<Frame::Kind> allowed,
                  const std::function<Table(const Frame&)>& answer) {
  Frame request = peer.receive(mostRequestElements(protocol));
  if (request.kind == Frame::Kind::Done)
    return false;
  try {
    if (request.kind != allowed)
      throw Refused("the oracle refuses a kind of request that " + peer.name() + " may not make");
    peer.send({.kind = Frame::Kind::Values, .elements = answer(request)});
  } catch (const Refused& refusal) {
    peer.trySending(Frame::Kind::Stop, refusal.what());
    throw;
  }
  return true;
}

} // namespace

void welcome(Peer& peer, const Protocol& protocol) {
  expectHello(peer, protocol);
  peer.send({Frame::Kind::Ready});
}

bool serveQuery(Peer& verifier, const Protocol& protocol, VerifierOracle& oracle) {
  return serveRequest(verifier, protocol, Frame::Kind::Query, [&](const Frame& request) {
    const std::vector<OraclePlan>& oracles = protocol.plan.oracles;
    const Table& elements = request.elements;
    uint64_t arity = request.oracle < oracles.size() ? oracles[request.oracle].variables.size() : 0;
    if (elements.size() <= 2 * arity)
      throw Refused("the oracle refuses a query that names no point");
    Line line{elements.slice(0, arity).elements(), elements.slice(arity, arity).elements(),
              elements.slice(2 * arity, elements.size() - 2 * arity)};
    return oracle.query(request.repetition, request.oracle, line);
  });
}

bool serveSum(Peer& prover, const Protocol& protocol, ProverOracle* oracle) {
  auto allowed = oracle != nullptr ? std::optional(Frame::Kind::Sum) : std::nullopt;
  return serveRequest(prover, protocol, allowed, [&](const Frame& request) {
    return Table::of(protocol.field,
                     {oracle->sum(request.repetition, request.oracle, request.elements.elements())});
  });
}

} // namespace spc::ipcp

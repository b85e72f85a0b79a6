#include "runtime/ipcp/oracle/server.h"

#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/plan/bounds.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

class Server {
public:
  Server(const Protocol& protocol, Seconds timeout, Random& random)
      : protocol_(protocol), timeout_(timeout), oracle_(protocol, random) {
    for (const OraclePlan& oracle : protocol.plan.oracles) {
      OracleSize size = OracleSize::of(oracle);
      mostElements_ = std::max(mostElements_, 2 * size.variables + testQueries(size, 1));
    }
  }

  uint64_t run(Listener& forProver, Listener& forVerifier) {
    Peer prover = greet(forProver, "the prover");
    takeWitnesses(prover);
    Peer verifier = greet(forVerifier, "the verifier");
    std::vector<const Socket*> open{&prover.socket(), &verifier.socket()};
    while (!open.empty()) {
      const Socket* ready = Socket::firstReadable(open, after(timeout_));
      if (!ready)
        throw UserError(fmt::format("no party asked the oracle anything for {:g} s", timeout_.count()));
      if (!(ready == &prover.socket() ? serve(prover, Frame::Kind::Sum)
                                      : serve(verifier, Frame::Kind::Query)))
        std::erase(open, ready);
    }
    return oracle_.queries();
  }

private:
  Peer greet(Listener& listener, const std::string& name) {
    Peer peer(listener.accept(timeout_), name, protocol_.field, timeout_);
    expectHello(peer, protocol_);
    peer.send({Frame::Kind::Ready});
    return peer;
  }

  void takeWitnesses(Peer& prover) {
    for (const VertexPlan& vertex : protocol_.plan.vertices) {
      if (vertex.kind == VertexPlan::Kind::Witness) {
        Frame frame = prover.expect(Frame::Kind::Witness, vertex.layout.paddedEntries());
        oracle_.deposit(frame.oracle, frame.elements);
      }
    }
  }

  /// Answers one request, or returns false if the peer is done.
  bool serve(Peer& peer, Frame::Kind allowed) {
    Frame request = peer.receive(mostElements_);
    if (request.kind == Frame::Kind::Done)
      return false;
    try {
      if (request.kind != allowed)
        throw Refused("the oracle refuses a kind of request that " + peer.name() + " may not make");
      peer.send({.kind = Frame::Kind::Values,
                 .elements = allowed == Frame::Kind::Sum ? answerSum(request) : answerQuery(request)});
    } catch (const Refused& refusal) {
      peer.trySending(Frame::Kind::Stop, refusal.what());
      throw;
    }
    return true;
  }

  Table answerSum(const Frame& request) {
    return Table::of(protocol_.field,
                     {oracle_.sum(request.repetition, request.oracle, request.elements.elements())});
  }

  Table answerQuery(const Frame& request) {
    const std::vector<OraclePlan>& oracles = protocol_.plan.oracles;
    const Table& elements = request.elements;
    uint64_t arity = request.oracle < oracles.size() ? oracles[request.oracle].variables.size() : 0;
    if (elements.size() <= 2 * arity)
      throw Refused("the oracle refuses a query that names no point");
    Line line{elements.slice(0, arity).elements(), elements.slice(arity, arity).elements(),
              elements.slice(2 * arity, elements.size() - 2 * arity)};
    return oracle_.query(request.repetition, request.oracle, line);
  }

  const Protocol& protocol_;
  Seconds timeout_;
  Oracle oracle_;
  uint64_t mostElements_ = uint64_t{1} << 16;
};

} // namespace

uint64_t serveOracle(const Protocol& protocol, Listener& forProver, Listener& forVerifier, Seconds timeout,
                     Random& random) {
  return Server(protocol, timeout, random).run(forProver, forVerifier);
}

} // namespace spc::ipcp

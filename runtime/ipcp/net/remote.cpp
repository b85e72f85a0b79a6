#include "runtime/ipcp/net/remote.h"

#include "runtime/abi/limbs.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/padding.h"
#include "runtime/ipcp/verifier/layout.h"

namespace spc::ipcp {
namespace {

using Kind = Frame::Kind;

} // namespace

std::string greeting(const Protocol& protocol, const Digest* inputs) {
  return toHex(protocol.program.interface().digest) + (inputs ? toHex(*inputs) : "");
}

Frame expectHello(Peer& peer, const Protocol& protocol, const Statement* statement) {
  Frame hello = peer.expect(Kind::Hello);
  if (hello.text == greeting(protocol, statement ? &statement->digest() : nullptr))
    return hello;
  bool sameProgram = statement && hello.text.starts_with(greeting(protocol));
  std::string difference = sameProgram ? "were given different public inputs"
                                       : "run different programs, or were built with different options";
  peer.trySending(Kind::Stop, "the two parties " + difference);
  throw UserError(peer.name() + " and this party " + difference);
}

RemoteOracle::RemoteOracle(Socket socket, const Protocol& protocol, Seconds timeout)
    : field_(protocol.field), peer_(std::move(socket), "the oracle", field_, timeout) {
  peer_.send({.kind = Kind::Hello, .text = greeting(protocol)});
  peer_.expect(Kind::Ready);
}

RemoteOracle::~RemoteOracle() { peer_.trySending(Kind::Done); }

Table RemoteOracle::query(uint32_t repetition, OracleId oracle, const Line& line) {
  Elements elements = join(join(line.base, line.direction), line.parameters.elements());
  peer_.send({Kind::Query, repetition, oracle, Table::of(field_, elements)});
  return peer_.expect(Kind::Values, line.parameters.size()).elements;
}

void RemoteOracle::deposit(OracleId oracle, const Table& witness) {
  peer_.send({Kind::Witness, 0, oracle, witness});
}

void RemoteOracle::store(uint32_t repetition, OracleId oracle, const Table& entries) {
  for (uint64_t sent = 0; sent < entries.size(); sent += Frame::tablePart)
    peer_.send({Kind::Table, repetition, oracle,
                entries.slice(sent, std::min(Frame::tablePart, entries.size() - sent))});
}

Element RemoteOracle::sum(uint32_t repetition, OracleId oracle, const Point& prefix) {
  peer_.send({Kind::Sum, repetition, oracle, Table::of(field_, prefix)});
  return peer_.expect(Kind::Values, 1).elements[0];
}

RemoteProver::RemoteProver(Socket socket, const Statement& statement, uint32_t repetitions, Random& coins,
                           Seconds timeout)
    : VerifierChannel(statement.protocol.field), protocol_(statement.protocol), coins_(coins),
      peer_(std::move(socket), "the prover", field, timeout) {
  peer_.send(
      {.kind = Kind::Hello, .repetition = repetitions, .text = greeting(protocol_, &statement.digest())});
  peer_.expect(Kind::Ready);
}

Outputs RemoteProver::receiveOutputs() {
  Outputs outputs;
  for (const abi::OutputSpec& output : protocol_.program.interface().outputs) {
    Table entries =
        receive(output.name, entryCount(output.shape) *
                                 abi::wordsPerEntry(protocol_.program.interface().field.base, output.range));
    for (unsigned plane = 1; plane < entries.planes(); ++plane)
      if (!isAllZero(entries.plane(plane)))
        throw UserError("the prover sent a malformed message: an output lies outside the program's field");
    outputs.push_back(dataOf(entries));
  }
  return outputs;
}

Table RemoteProver::receive(std::string_view, uint64_t count) {
  return peer_.expect(Kind::Values, count).elements;
}

Element RemoteProver::challenge(std::string_view, Excluded excluded) {
  Element coin = drawChallenge(field, coins_, excluded);
  peer_.send({.kind = Kind::Challenge, .elements = Table::of(field, {coin})});
  return coin;
}

RemoteVerifier::RemoteVerifier(Socket socket, const Statement& statement, Seconds timeout, Await await)
    : ProverChannel(statement.protocol.field), peer_(std::move(socket), "the verifier", field, timeout),
      await_(std::move(await)) {
  await_(peer_.socket());
  repetitions_ = expectHello(peer_, statement.protocol, &statement).repetition;
  if (repetitions_ == 0 || repetitions_ > statement.protocol.mostRepetitions())
    peer_.failUnexpected();
  peer_.send({Kind::Ready});
}

void RemoteVerifier::sendOutputs(const Outputs& outputs) {
  for (const abi::TableData& output : outputs)
    send(entriesOf(field, output));
}

void RemoteVerifier::send(const Table& message) { peer_.send({.kind = Kind::Values, .elements = message}); }

Element RemoteVerifier::awaitChallenge(Excluded) { return expect(Kind::Challenge, 1).elements[0]; }

Frame RemoteVerifier::expect(Kind kind, uint64_t elements) {
  await_(peer_.socket());
  try {
    return peer_.expect(kind, elements);
  } catch (const Stopped& stopped) {
    throw Rejection("the verifier says: " + stopped.reason);
  }
}

} // namespace spc::ipcp

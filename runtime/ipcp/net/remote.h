#pragma once

#include "runtime/ipcp/net/peer.h"
#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/statement.h"

// Each party as the others see it through a connection.
namespace spc::ipcp {

/// The text of a Hello. One to the prover has the digest of the public inputs too.
std::string greeting(const Protocol& protocol, const Digest* inputs = nullptr);

/// Reads a Hello frame, and checks that the peer runs the same program. Given a statement, it also
/// checks that the peer has the same public inputs. It tells a peer that differs why it stops.
Frame expectHello(Peer& peer, const Protocol& protocol, const Statement* statement = nullptr);

/// It says Done when it is destroyed.
class RemoteOracle final : public VerifierOracle,
                           public ProverOracle,
                           public WitnessKeeper,
                           public TableKeeper {
public:
  /// Returns once the oracle is ready, which for the verifier is after it has the witnesses or the tables.
  RemoteOracle(Socket socket, const Protocol& protocol, Seconds timeout);
  ~RemoteOracle() override;

  Table query(uint32_t repetition, OracleId oracle, const Line& line) override;
  void deposit(OracleId oracle, const Table& witness) override;
  void store(uint32_t repetition, OracleId oracle, const Table& entries) override;
  Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) override;

private:
  const Field& field_;
  Peer peer_;
};

class RemoteProver final : public VerifierChannel {
public:
  RemoteProver(Socket socket, const Statement& statement, uint32_t repetitions, Random& coins,
               Seconds timeout);

  /// Those that the prover claims.
  Outputs receiveOutputs();
  Table receive(std::string_view label, uint64_t count) override;
  Element challenge(std::string_view label, Excluded excluded) override;
  void accept() { peer_.trySending(Frame::Kind::Done); }
  void stop(const std::string& reason) { peer_.trySending(Frame::Kind::Stop, reason); }

private:
  const Protocol& protocol_;
  Random& coins_;
  Peer peer_;
};

class RemoteVerifier final : public ProverChannel {
public:
  /// Is called before each frame is read from the socket, for a party that has other work meanwhile.
  using Await = std::function<void(const Socket&)>;

  RemoteVerifier(
      Socket socket, const Statement& statement, Seconds timeout, Await await = [](const Socket&) {});

  /// As many as the verifier asks for.
  uint32_t repetitions() const { return repetitions_; }
  void sendOutputs(const Outputs& outputs);
  void send(const Table& message) override;
  void awaitAcceptance() { expect(Frame::Kind::Done, 0); }
  void stop(const std::string& reason) { peer_.trySending(Frame::Kind::Stop, reason); }

private:
  Element awaitChallenge(Excluded excluded) override;
  /// Throws Rejection if the verifier rejects instead.
  Frame expect(Frame::Kind kind, uint64_t elements);

  Peer peer_;
  Await await_;
  uint32_t repetitions_ = 0;
};

} // namespace spc::ipcp

#pragma once

#include "runtime/core/algebra/random.h"

#include <string_view>

// The two ends of a public-coin conversation.
namespace spc::ipcp {

/// The elements that a challenge must avoid.
using Excluded = std::span<const Element>;

/// Uniform among the other elements of E.
Element drawChallenge(const Field& field, Random& random, Excluded excluded);

/// The verifier's end. Labels and sections only describe the exchange to a reader.
class VerifierChannel {
public:
  explicit VerifierChannel(const Field& field) : field(field) {}
  virtual ~VerifierChannel() = default;

  /// The prover's next message, which has exactly `count` elements.
  virtual Table receive(std::string_view label, uint64_t count) = 0;
  /// Sends a fresh uniform challenge, and returns it.
  virtual Element challenge(std::string_view label, Excluded excluded) = 0;
  virtual void beginSection(std::string_view /*title*/) {}

  Element receiveElement(std::string_view label) { return receive(label, 1)[0]; }
  Element nonZeroChallenge(std::string_view label);
  Elements challenges(std::string_view label, uint64_t count);

  const Field& field;
};

/// The prover stops, because to answer the verifier would reveal something.
class Aborted : public UserError {
public:
  using UserError::UserError;
};

/// The end of the prover, or of a simulator.
class ProverChannel {
public:
  explicit ProverChannel(const Field& field) : field(field) {}
  virtual ~ProverChannel() = default;

  virtual void send(const Table& message) = 0;
  void sendElement(const Element& value) { send(Table::of(field, {value})); }

  /// These throw Aborted if the verifier's choice is an excluded one.
  Element challenge(Excluded excluded);
  Element nonZeroChallenge();
  Elements challenges(uint64_t count);

  const Field& field;

private:
  /// Whatever the verifier sends.
  virtual Element awaitChallenge(Excluded excluded) = 0;
};

/// Each check that the verifier makes.
enum class Check {
  RoundSum,
  Opening,
  Combiner,
  Curve,
  OracleValue,
  TotalDegree,
  IndividualDegree,
  SelfCorrection,
};

std::string describeFailure(Check check);

class Rejected : public Rejection {
public:
  /// `place` names a vertex or an oracle, or is empty.
  explicit Rejected(Check check, const std::string& place = {});
  Check check;
};

inline void require(bool holds, Check check) {
  if (!holds)
    throw Rejected(check);
}

} // namespace spc::ipcp

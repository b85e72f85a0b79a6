#pragma once

#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/protocol.h"

// Two ways in which a dishonest prover's oracles can fail to be polynomials of the right degrees.
namespace spc::ipcp {

struct Tampering {
  /// The share of each oracle's entries that are changed, each to a random other value.
  double share = 0;
  /// The oracle whose degree in its first variable is one too high.
  std::optional<OracleId> raised;
};

/// The oracle whose degree is best to raise. Throws UserError if none can be.
OracleId oracleToRaise(const Protocol& protocol);

/// What is added to that oracle: X^(d + 1) u(Y), for its first variable X and its last variable Y. If Y is a
/// hiding variable, u sums to zero over G. The committed polynomial then stays as it is, so every sumcheck is
/// honest and only the individual-degree test can tell.
Polynomial excessTerm(const Protocol& protocol, OracleId oracle);

/// Changes that share of the entries, rounded up.
void corrupt(const WritableTable& table, double share, Random& random);

/// The most probability with which one repetition's tests pass such oracles. It is 1 if they are so nearly
/// right that self-correction is meant to mend them.
double chanceToPass(const Protocol& protocol, const Tampering& tampering);

/// The same tampering with a lazy oracle. An entry is corrupt or not by a keyed hash of its point, so the
/// oracle is still a fixed function.
class TamperedOracle final : public VerifierOracle, public ProverOracle {
public:
  TamperedOracle(const Protocol& protocol, VerifierOracle& values, ProverOracle& sums, Tampering tampering,
                 Random& random);

  Table query(uint32_t repetition, OracleId oracle, const Line& line) override;
  Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) override;

private:
  const Field& field_;
  VerifierOracle& values_;
  ProverOracle& sums_;
  Tampering tampering_;
  Polynomial excess_;
  Digest key_;
};

} // namespace spc::ipcp

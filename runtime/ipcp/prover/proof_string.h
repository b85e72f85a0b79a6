#pragma once

#include "runtime/ipcp/prover/tampering.h"
#include "runtime/ipcp/prover/vertex_values.h"

namespace spc::ipcp {

/// The first message of the paper's model. The prover draws every polynomial itself, keeps the coefficients
/// for its sums, and hands the oracle nothing but tables.
class ProofString final : public ProverOracle {
public:
  /// Sees each polynomial, with the degrees that it really has.
  using Observer =
      std::function<void(uint32_t repetition, OracleId, const Variables&, const Table& coefficients)>;

  ProofString(const Protocol& protocol, const Witnesses& witnesses, Tampering tampering, Random& random)
      : protocol_(protocol), witnesses_(witnesses), tampering_(tampering), random_(random) {}

  /// Draws the polynomials of this many repetitions, and writes each out at every point.
  void write(uint32_t repetitions, TableKeeper& oracle, const Observer& observe = {});
  Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) override;

private:
  const Protocol& protocol_;
  const Witnesses& witnesses_;
  Tampering tampering_;
  Random& random_;
  /// By repetition, and then by oracle.
  std::vector<std::vector<Polynomial>> polynomials_;
};

} // namespace spc::ipcp

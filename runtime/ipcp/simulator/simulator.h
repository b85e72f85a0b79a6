#pragma once

#include "runtime/ipcp/oracle/oracle.h"
#include "runtime/ipcp/verifier/statement.h"

namespace spc::ipcp {

/// The straight-line simulator of circuit evaluation and satisfaction. It stands in for the prover
/// and the oracle, knowing only the statement: it has no witness and computes no vertex's table
/// (Chiesa, Forbes and Spooner, Theorems 9.1 and 9.2).
class Simulator final : public BoundedOracle {
public:
  /// The statement has its outputs, and its protocol has masks.
  Simulator(Statement statement, Random& random);

  /// Stands in for Prover::prove.
  void simulate(uint32_t repetition, ProverChannel& channel);

private:
  struct Oracles;
  class SimulatedWalk;
  using States = Repetitions<std::shared_ptr<Oracles>>;

  Table valuesOn(uint32_t repetition, OracleId oracle, const Line& line) override;

  Statement statement_;
  Random& random_;
  States states_;
};

} // namespace spc::ipcp

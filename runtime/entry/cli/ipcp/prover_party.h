#pragma once

#include "runtime/entry/cli/common/session.h"
#include "runtime/entry/cli/ipcp/prover_settings.h"
#include "runtime/ipcp/prover/proof_string.h"
#include "runtime/ipcp/prover/prover.h"

namespace spc::ipcp {

/// What the prover knows and what it means to do, honest or not.
class ProverParty {
public:
  /// Loads the inputs and evaluates the program. A demand that is not met stops an honest prover here, before
  /// anyone hears from it.
  ProverParty(cli::Session& session, const Protocol& protocol, const ProverSettings& settings);

  const Statement& statement() const { return *statement_; }
  /// As it claims them.
  const Outputs& outputs() const { return solution_.outputs; }
  const Witnesses& witnesses() const { return solution_.witnesses; }
  const Tampering& tampering() const { return tampering_; }

  /// Draws the polynomials, and gives the oracle their tables.
  std::unique_ptr<ProofString> writeTables(uint32_t repetitions, TableKeeper& oracle, Random& random) const;
  std::unique_ptr<Prover> makeProver(ProverChannel& channel, ProverOracle& oracle) const;

private:
  void claimSomethingFalse(cli::Session& session);

  const Protocol& protocol_;
  const ProverSettings& settings_;
  Tampering tampering_;
  std::optional<Statement> statement_;
  Solution solution_;
};

} // namespace spc::ipcp

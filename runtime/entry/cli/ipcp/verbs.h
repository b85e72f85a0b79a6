#pragma once

#include "runtime/entry/cli/common/executable.h"
#include "runtime/ipcp/net/socket.h"
#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/statement.h"

namespace spc::ipcp {

/// The commands of an `ipcp` executable, with the options that they parse. It must outlive them.
class Verbs {
public:
  cli::Verb run();
  cli::Verb oracle();
  cli::Verb prove();
  cli::Verb verify();
  cli::Verb simulate();

private:
  /// The other two parties, as the verifier meets them.
  struct Others {
    VerifierChannel& prover;
    VerifierOracle& oracle;
    /// Is called before each repetition, for a prover in this process to speak.
    std::function<void(uint32_t)> speak = [](uint32_t) {};
  };

  cli::Result playAll(cli::Session& session) const;
  cli::Result playOracle(cli::Session& session) const;
  cli::Result playProver(cli::Session& session) const;
  cli::Result playVerifier(cli::Session& session) const;
  cli::Result playSimulator(cli::Session& session) const;
  /// Runs the verifier through every repetition, and returns the number of its queries. Throws Rejection.
  uint64_t check(cli::Session& session, const Statement& statement, const Outputs& outputs,
                 const Others& others, host::OutputFile* transcript) const;
  cli::Result verdict(const Plan& plan, Outputs outputs, uint64_t queries) const;

  host::OutputFile* openTranscript(cli::Session& session) const;
  Trust trust() const { return trustsOracle_ ? Trust::TrustOracle : Trust::TestOracle; }
  console::Options verifierOptions();
  console::Option timeoutOption();

  std::string oracleAddress_, proverAddress_, verifierAddress_, transcriptPath_;
  bool trustsOracle_ = false, verbose_ = false;
  Seconds timeout_{60};
};

} // namespace spc::ipcp

#pragma once

#include "runtime/entry/cli/common/session.h"
#include "runtime/entry/cli/ipcp/verifier/settings.h"
#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/statement.h"

namespace spc::ipcp {

/// The other two parties, as the verifier meets them.
struct Others {
  VerifierChannel& prover;
  VerifierOracle& oracle;
  /// Is called before each repetition, for a prover in this process to speak.
  std::function<void(uint32_t)> speak = [](uint32_t) {};
};

/// The honest verifier as a command runs it: through every repetition, with its view and its verdict.
class Judge {
public:
  /// It opens the transcript, so make it before the work.
  Judge(cli::Session& session, const Settings& settings);

  /// Returns the number of the verifier's queries. Throws Rejected.
  uint64_t check(const Statement& statement, const Outputs& outputs, const Others& others,
                 Random& lines) const;
  /// The same, but a Rejection says what the verdict would have promised.
  uint64_t checkAloud(const Statement& statement, const Outputs& outputs, const Others& others,
                      Random& lines) const;
  cli::Result verdict(const Plan& plan, Outputs outputs, uint64_t queries) const;

private:
  cli::Session& session_;
  const Settings& settings_;
  host::OutputFile* transcript_;
};

/// The words that follow a summary if hiding is not claimed, or the run has a seed.
std::string caveatsOf(const Plan& plan, const Settings& settings);

void addSoundness(console::Json& report, const Assurance& assurance);
/// For Result::addMembers.
std::function<void(console::Json&)> queryMembers(uint64_t queries, uint64_t bound, bool isHiding);

} // namespace spc::ipcp

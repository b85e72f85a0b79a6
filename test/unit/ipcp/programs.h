#pragma once

#include "compiler/ipcp/choices.h"
#include "compiler/plan/plan.h"
#include "runtime/ipcp/oracle/oracle.h"
#include "runtime/ipcp/prover/witnesses.h"
#include "runtime/ipcp/verifier/statement.h"
#include "test/support/jit/jit.h"
#include "test/unit/ipcp/support.h"

// Whole programs, compiled in this process.
namespace spc::ipcp::testing {

const plan::Options hiding{plan::ZeroKnowledge::On, 1}, plain{plan::ZeroKnowledge::Off, 1};

/// Over the program's own field, however small, with no claim to soundness.
inline plan::Options overTinyField(plan::Options options) {
  options.securityBits = 0;
  options.extension = 1;
  return options;
}

/// As at -O0, so that the vertices are the ones written.
plan::Plan planSource(const std::string& source, const plan::Options& options,
                      const ipcp::Choices& choices = {});

using Values = test::LoadedProgram::Entries;

/// What a prover starts from.
struct Instance {
  Statement statement;
  Solution solution;

  /// Adds to the claimed value of one entry of an output.
  void falsify(size_t output, uint64_t entry, const Element& excess);
};

class Compiled {
public:
  explicit Compiled(const plan::Plan& plan)
      : loaded(plan), protocol(loaded.program()), field(protocol.field) {}
  Compiled(const std::string& source, const plan::Options& options, const ipcp::Choices& choices = {})
      : Compiled(planSource(source, options, choices)) {}

  Instance solve(const Values& values) const;
  OracleId oracleNamed(const std::string& name) const;

  const test::LoadedProgram loaded;
  const Protocol protocol;
  const Field& field;
};

/// How the other two parties depart from the protocol.
struct Departures {
  /// With it, the prover is a Liar with this excess.
  std::optional<Element> excess;
  bool liesAboutMask = false;
  /// The prover is the LyingProver of --cheat sum.
  bool liesAsWellAsItCan = false;
  /// What the oracle holds, if not the prover's witnesses.
  std::optional<Witnesses> deposited;
  /// Changes the oracle's answers to the verifier.
  std::function<void(OracleId, const Line&, const WritableTable& answers)> corrupt;
  Trust trust = Trust::TrustOracle;
};

/// Plays one repetition, and gives the check that rejects, if any.
std::optional<Check> play(const Instance& instance, Random& random, const Departures& departures = {});

} // namespace spc::ipcp::testing

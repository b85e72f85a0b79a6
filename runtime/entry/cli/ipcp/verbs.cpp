#include "runtime/entry/cli/ipcp/verbs.h"

#include "runtime/entry/cli/common/eval_verb.h"
#include "runtime/entry/cli/ipcp/all_parties.h"
#include "runtime/entry/cli/ipcp/prover_party.h"
#include "runtime/entry/cli/ipcp/verifier/judge.h"
#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/oracle/server.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace spc::ipcp {
namespace {

using cli::Result;
using cli::Session;
using console::operator+;

Result playOracle(Session& session, const Settings& settings) {
  if (!session.bindings().empty())
    throw UserError("the oracle takes no inputs: it gets the witness, or the tables, from the prover");
  Listener forProver(required(settings.proverAddress, "--prover"), "the prover");
  Listener forVerifier(required(settings.verifierAddress, "--verifier"), "the verifier");
  session.hideProgress();
  Protocol protocol(session.program());
  const Plan& plan = protocol.plan;
  CipherRandom random;
  uint64_t queries = serveOracle(protocol, forProver, forVerifier, settings.timeout, random);
  return {.status = "served",
          .summary =
              plan.variant.enforcesBound
                  ? fmt::format("{} queries, of fewer than {} allowed", queries, plan.queryBound)
                  : fmt::format("{} queries; the query bound {} is not enforced", queries, plan.queryBound),
          .addMembers =
              queryMembers(queries, plan.queryBound,
                           queries < plan.queryBound && plan.whyNotHiding(Trust::TrustOracle).empty())};
}

void proveTo(RemoteVerifier& verifier, Prover& prover, Progress& progress) try {
  for (uint32_t repetition = 0; repetition < verifier.repetitions(); ++repetition) {
    progress.advance(Phase::Sumcheck, static_cast<double>(repetition) / verifier.repetitions());
    progress.time(Phase::Sumcheck, [&] { prover.prove(repetition); });
  }
} catch (const Aborted& aborted) {
  verifier.stop(aborted.what());
  throw;
}

/// The prover cannot tell whether the verifier will trust the oracle, so it counts on the most queries.
bool warnUnlessHiding(Session& session, const Plan& plan) {
  std::string reason = plan.whyNotHiding(Trust::TestOracle);
  if (reason.empty())
    return true;
  session.hideProgress();
  bool hidesIfTrusted = plan.whyNotHiding(Trust::TrustOracle).empty();
  console::printError(fmt::format("warning: hiding is not claimed{}: {}\n",
                                  hidesIfTrusted ? " unless the verifier trusts the oracle" : "", reason));
  return false;
}

Result playProver(Session& session, const Settings& settings, const ProverSettings& conduct) {
  required(settings.oracleAddress, "--oracle");
  Listener listener(required(settings.verifierAddress, "--verifier"), "the verifier");
  Protocol protocol(session.program());
  bool hasTables = protocol.plan.variant.hasTables;
  if (!hasTables && conduct.cheat && conduct.cheat != ProverSettings::Cheat::Sum)
    throw UserError("this prover cannot tamper with a lazy oracle, which draws the polynomials itself", {},
                    "help: build with --oracle table, or use `run`");
  bool isHiding = warnUnlessHiding(session, protocol.plan);
  ProverParty party(session, protocol, conduct);
  std::optional<RemoteOracle> oracle(std::in_place,
                                     Socket::connect(settings.oracleAddress, settings.timeout, "the oracle"),
                                     protocol, settings.timeout);
  CipherRandom random;
  std::unique_ptr<ProofString> proof;
  if (hasTables) {
    session.progress().time(Phase::Commit,
                            [&] { proof = party.writeTables(protocol.mostRepetitions(), *oracle, random); });
    oracle.reset();
  } else {
    deposit(protocol, party.witnesses(), *oracle);
  }
  RemoteVerifier verifier(listener.accept(settings.timeout), party.statement(), settings.timeout);
  verifier.sendOutputs(party.outputs());
  proveTo(verifier, *party.makeProver(verifier, hasTables ? static_cast<ProverOracle&>(*proof) : *oracle),
          session.progress());
  oracle.reset();
  verifier.awaitAcceptance();
  return {"proved", "the verifier accepts", party.outputs(),
          [count = verifier.repetitions(), isHiding](console::Json& report) {
            report["repetitions"] = count;
            report["hiding"] = isHiding;
          }};
}

} // namespace

cli::Verb evalVerb() {
  cli::Verb verb = cli::evalVerb();
  verb.run = [withTables = verb.run](Session& session) -> Result {
    Protocol protocol(session.program());
    if (!protocol.plan.schedule.recomputes)
      return withTables(session);
    Inputs inputs = session.loadInputs(Session::Party::Prover);
    cli::printTables(session, inputs);
    return {"evaluated", "", solve(protocol, std::move(inputs), session.progress()).outputs};
  };
  return verb;
}

cli::Verb runVerb(Settings& settings, ProverSettings& prover) {
  return {.name = "run",
          .summary = "Play the oracle, the prover and the verifier, and print the outputs",
          .examples = {"{inputs}", "{inputs} --trust-oracle --verbose", "{inputs} --cheat sum --trials 1000"},
          .options = settings.verifierOptions() + prover.options() +
                     console::Options{prover.trialsOption(), settings.seedOption()},
          .run = [&](Session& session) { return playAll(session, settings, prover); }};
}

cli::Verb oracleVerb(Settings& settings) {
  return {
      .name = "oracle",
      .summary = "Play the oracle for one proof; it takes no inputs",
      .examples = {"--prover for-prover.sock --verifier for-verifier.sock"},
      .options = {addressOption("--prover", settings.proverAddress, "Where to listen for the prover"),
                  addressOption("--verifier", settings.verifierAddress, "Where to listen for the verifier"),
                  settings.timeoutOption()},
      .run = [&](Session& session) { return playOracle(session, settings); }};
}

cli::Verb proveVerb(Settings& settings, ProverSettings& prover) {
  return {.name = "prove",
          .summary = "Play the prover",
          .examples = {"{inputs} --oracle for-prover.sock --verifier prover.sock"},
          .options = console::Options{addressOption("--oracle", settings.oracleAddress,
                                                    "Where the oracle listens for the prover"),
                                      addressOption("--verifier", settings.verifierAddress,
                                                    "Where to listen for the verifier"),
                                      settings.timeoutOption()} +
                     prover.options(),
          .run = [&](Session& session) { return playProver(session, settings, prover); }};
}

} // namespace spc::ipcp

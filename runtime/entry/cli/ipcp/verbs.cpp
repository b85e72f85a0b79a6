#include "runtime/entry/cli/ipcp/verbs.h"

#include "runtime/abi/logarithm.h"
#include "runtime/entry/cli/ipcp/view_recorder.h"
#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/oracle/server.h"
#include "runtime/ipcp/prover/prover.h"
#include "runtime/ipcp/simulator/simulator.h"
#include "runtime/ipcp/verifier/conversation.h"
#include "runtime/ipcp/verifier/verifier.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace spc::ipcp {
namespace {

using cli::Result;
using cli::Session;

console::Option addressOption(const std::string& name, std::string& target, const std::string& help) {
  return console::textOption(name, "ADDRESS", target,
                             help + ": a Unix socket's path, tcp:PORT or tcp:HOST:PORT");
}

std::string required(const std::string& address, const std::string& option) {
  if (address.empty())
    throw UserError("this command needs " + option + " ADDRESS", {},
                    "help: `run` plays all three parties in one process");
  return address;
}

/// JSON has no infinity, so an error of zero is null.
console::Json log2AsJson(double log2Error) {
  return std::isinf(log2Error) ? console::Json(nullptr) : console::Json(std::ceil(log2Error * 100) / 100);
}

void addSoundness(console::Json& report, const Assurance& assurance) {
  report["security_bits"] = abi::roundedBits(assurance.bits());
  report["repetitions"] = assurance.repetitions;
  report["log2_error"] = {{"algebraic", log2AsJson(assurance.algebraicError)},
                          {"low_degree_tests", log2AsJson(assurance.testError)}};
}

auto queryMembers(uint64_t queries, uint64_t bound) {
  return [=](console::Json& report) {
    report["queries"] = queries;
    report["query_bound"] = bound;
  };
}

/// The prover's statement and solution. A demand that is not met stops it before anyone hears from it.
struct Knowledge {
  Knowledge(Session& session, const Protocol& protocol, Inputs inputs)
      : statement(protocol, cli::copyPublicInputs(session.interface(), inputs)),
        solution(solve(protocol, std::move(inputs), session.progress())) {
    session.checkDemands(solution.outputs);
    statement.setOutputs(solution.outputs);
  }

  Statement statement;
  Solution solution;
};

} // namespace

console::Options Verbs::verifierOptions() {
  return {console::flagOption("--trust-oracle", trustsOracle_,
                              "Skip the low-degree tests, and take the oracle's polynomials on trust"),
          console::textOption("--transcript", "FILE", transcriptPath_, "Save the verifier's view as JSON"),
          console::flagOption("-v,--verbose", verbose_, "Print the exchange round by round")};
}

console::Option Verbs::timeoutOption() {
  constexpr uint64_t year = uint64_t{365} * 24 * 3600;
  return console::numberOption(
      "--timeout", "SECONDS", 1, year, [this](uint64_t seconds) { timeout_ = Seconds(seconds); },
      "The longest wait for a peer or a message (default: 60)");
}

cli::Verb Verbs::run() {
  return {.name = "run",
          .summary = "Play the oracle, the prover and the verifier, and print the outputs",
          .examples = {"{inputs}", "{inputs} --trust-oracle --verbose"},
          .options = verifierOptions(),
          .run = [this](Session& session) { return playAll(session); }};
}

cli::Verb Verbs::oracle() {
  return {.name = "oracle",
          .summary = "Play the oracle for one proof; it takes no inputs",
          .examples = {"--prover for-prover.sock --verifier for-verifier.sock"},
          .options = {addressOption("--prover", proverAddress_, "Where to listen for the prover"),
                      addressOption("--verifier", verifierAddress_, "Where to listen for the verifier"),
                      timeoutOption()},
          .run = [this](Session& session) { return playOracle(session); }};
}

cli::Verb Verbs::prove() {
  return {.name = "prove",
          .summary = "Play the prover",
          .examples = {"{inputs} --oracle for-prover.sock --verifier prover.sock"},
          .options = {addressOption("--oracle", oracleAddress_, "Where the oracle listens for the prover"),
                      addressOption("--verifier", verifierAddress_, "Where to listen for the verifier"),
                      timeoutOption()},
          .run = [this](Session& session) { return playProver(session); }};
}

cli::Verb Verbs::verify() {
  using console::operator+;
  return {.name = "verify",
          .summary = "Play the verifier, and print the outputs once accepted",
          .examples = {"{public} --oracle for-verifier.sock --prover prover.sock"},
          .options =
              console::Options{
                  addressOption("--oracle", oracleAddress_, "Where the oracle listens for the verifier"),
                  addressOption("--prover", proverAddress_, "Where the prover listens"), timeoutOption()} +
              verifierOptions(),
          .run = [this](Session& session) { return playVerifier(session); }};
}

cli::Verb Verbs::simulate() {
  return {.name = "simulate",
          .summary = "Produce a verifier's view from the public inputs and the claimed outputs alone",
          .examples = {"{public} OUTPUT=VALUE --transcript view.json"},
          .options = verifierOptions(),
          .run = [this](Session& session) { return playSimulator(session); }};
}

Result Verbs::playAll(Session& session) const {
  host::OutputFile* transcript = openTranscript(session);
  Protocol protocol(session.program());
  Knowledge known(session, protocol, session.loadInputs(Session::Party::Prover));
  CipherRandom oracleRandom, coins;
  Oracle oracle(protocol, oracleRandom);
  deposit(protocol, known.solution.witnesses, oracle);
  Conversation conversation(protocol.field, coins);
  Prover prover(known.statement, known.solution.witnesses, conversation.prover(), oracle);
  uint64_t queries = check(
      session, known.statement, known.solution.outputs,
      {conversation.verifier(), oracle, [&](uint32_t repetition) { prover.prove(repetition); }}, transcript);
  return verdict(protocol.plan, known.solution.outputs, queries);
}

Result Verbs::playOracle(Session& session) const {
  if (!session.bindings().empty())
    throw UserError("the oracle takes no inputs: it gets the witness from the prover");
  Listener forProver(required(proverAddress_, "--prover"), "the prover");
  Listener forVerifier(required(verifierAddress_, "--verifier"), "the verifier");
  session.hideProgress();
  Protocol protocol(session.program());
  CipherRandom random;
  uint64_t queries = serveOracle(protocol, forProver, forVerifier, timeout_, random);
  return {.status = "served",
          .summary = fmt::format("{} queries, of fewer than {} allowed", queries, protocol.plan.queryBound),
          .addMembers = queryMembers(queries, protocol.plan.queryBound)};
}

Result Verbs::playProver(Session& session) const {
  required(oracleAddress_, "--oracle");
  Listener listener(required(verifierAddress_, "--verifier"), "the verifier");
  Protocol protocol(session.program());
  Knowledge known(session, protocol, session.loadInputs(Session::Party::Prover));
  std::optional<RemoteOracle> oracle(std::in_place, Socket::connect(oracleAddress_, timeout_, "the oracle"),
                                     protocol, timeout_);
  deposit(protocol, known.solution.witnesses, *oracle);
  RemoteVerifier verifier(listener.accept(timeout_), known.statement, timeout_);
  verifier.sendOutputs(known.solution.outputs);
  try {
    Prover prover(known.statement, known.solution.witnesses, verifier, *oracle);
    for (uint32_t repetition = 0; repetition < verifier.repetitions(); ++repetition) {
      session.progress().advance(Phase::Sumcheck, static_cast<double>(repetition) / verifier.repetitions());
      session.progress().time(Phase::Sumcheck, [&] { prover.prove(repetition); });
    }
  } catch (const Aborted& aborted) {
    verifier.stop(aborted.what());
    throw;
  }
  oracle.reset();
  verifier.awaitAcceptance();
  return {"proved", "the verifier accepts", known.solution.outputs,
          [count = verifier.repetitions()](console::Json& report) { report["repetitions"] = count; }};
}

Result Verbs::playVerifier(Session& session) const {
  required(oracleAddress_, "--oracle");
  required(proverAddress_, "--prover");
  host::OutputFile* transcript = openTranscript(session);
  Protocol protocol(session.program());
  Statement statement(protocol, session.loadInputs(Session::Party::Verifier));
  // The oracle greets the verifier only once it has the witness, so no challenge comes before that.
  RemoteOracle oracle(Socket::connect(oracleAddress_, timeout_, "the oracle"), protocol, timeout_);
  CipherRandom coins;
  RemoteProver prover(Socket::connect(proverAddress_, timeout_, "the prover"), statement,
                      protocol.plan.assurance(trust()).repetitions, coins, timeout_);
  Outputs outputs = prover.receiveOutputs();
  statement.setOutputs(outputs);
  try {
    session.checkDemands(outputs);
    uint64_t queries = check(session, statement, outputs, {prover, oracle}, transcript);
    prover.accept();
    return verdict(protocol.plan, std::move(outputs), queries);
  } catch (const Rejection& rejection) {
    prover.stop(rejection.what());
    throw;
  }
}

Result Verbs::playSimulator(Session& session) const {
  if (!session.interface().zeroKnowledge)
    throw UserError("this program was built with --zk off, so it has no simulator");
  host::OutputFile* transcript = openTranscript(session);
  Protocol protocol(session.program());
  Statement statement(protocol, session.loadInputs(Session::Party::Verifier));
  Outputs outputs = session.loadOutputs();
  statement.setOutputs(outputs);
  CipherRandom random, coins;
  Simulator simulator(statement, random);
  Conversation conversation(protocol.field, coins);
  auto speak = [&](uint32_t repetition) { simulator.simulate(repetition, conversation.prover()); };
  uint64_t queries =
      check(session, statement, outputs, {conversation.verifier(), simulator, speak}, transcript);
  return {.status = "simulated",
          .summary = "a view that the verifier accepts, made without a prover; it proves nothing",
          .outputs = std::move(outputs),
          .addMembers = queryMembers(queries, protocol.plan.queryBound)};
}

uint64_t Verbs::check(Session& session, const Statement& statement, const Outputs& outputs,
                      const Others& others, host::OutputFile* transcript) const {
  const Assurance& assurance = statement.protocol.plan.assurance(trust());
  if (verbose_)
    session.hideProgress();
  ViewRecorder view(statement.protocol, others.prover, others.oracle, transcript, verbose_);
  view.showOutputs(outputs);
  CipherRandom lineCoins;
  Verifier verifier(statement, view, view, lineCoins, trust());
  Progress& progress = session.progress();
  for (uint32_t repetition = 0; repetition < assurance.repetitions; ++repetition) {
    progress.advance(Phase::Sumcheck, static_cast<double>(repetition) / assurance.repetitions);
    progress.time(Phase::Sumcheck, [&] { others.speak(repetition); });
    try {
      progress.time(Phase::Open, [&] { verifier.verify(repetition); });
    } catch (const Rejected& rejected) {
      throw Rejection(fmt::format("{}; {}", rejected.what(), assurance.describe()));
    }
  }
  view.finish();
  return view.queries();
}

Result Verbs::verdict(const Plan& plan, Outputs outputs, uint64_t queries) const {
  const Assurance& assurance = plan.assurance(trust());
  return {
      .status = "accepted",
      .summary = assurance.describe() + (trustsOracle_ ? ", if the oracle is trusted" : ""),
      .outputs = std::move(outputs),
      .addMembers = [assurance, addQueries = queryMembers(queries, plan.queryBound)](console::Json& report) {
        addSoundness(report, assurance);
        addQueries(report);
      }};
}

host::OutputFile* Verbs::openTranscript(Session& session) const {
  return transcriptPath_.empty() ? nullptr : &session.files().create(transcriptPath_);
}

} // namespace spc::ipcp

#include "runtime/entry/cli/ipcp/verifier/verifier_verbs.h"

#include "runtime/entry/cli/ipcp/verifier/judge.h"
#include "runtime/ipcp/net/remote.h"
#include "runtime/ipcp/simulator/server.h"
#include "runtime/ipcp/verifier/conversation.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

using cli::Result;
using cli::Session;
using console::operator+;

Result playVerifier(Session& session, const Settings& settings) {
  required(settings.oracleAddress, "--oracle");
  required(settings.proverAddress, "--prover");
  Judge judge(session, settings);
  Protocol protocol(session.program());
  Statement statement(protocol, session.loadInputs(Session::Party::Verifier));
  // The oracle greets the verifier only once it has the witness or the tables, so no challenge comes before
  // that.
  RemoteOracle oracle(Socket::connect(settings.oracleAddress, settings.timeout, "the oracle"), protocol,
                      settings.timeout);
  Coins coins(std::nullopt);
  RemoteProver prover(Socket::connect(settings.proverAddress, settings.timeout, "the prover"), statement,
                      protocol.plan.assurance(settings.trust()).repetitions, coins.challenges,
                      settings.timeout);
  Outputs outputs = prover.receiveOutputs();
  statement.setOutputs(outputs);
  try {
    session.checkDemands(outputs);
    uint64_t queries = judge.checkAloud(statement, outputs, {prover, oracle}, coins.lines);
    prover.accept();
    return judge.verdict(protocol.plan, std::move(outputs), queries);
  } catch (const Rejection& rejection) {
    prover.stop(rejection.what());
    throw;
  }
}

uint64_t simulateForAnyone(const Statement& statement, const Outputs& outputs, const Settings& settings,
                           Coins& coins) {
  Listener asProver(settings.proverAddress, "the verifier"), asOracle(settings.oracleAddress, "the verifier");
  return serveSimulation(statement, outputs, {asProver, asOracle, settings.timeout}, coins.polynomials);
}

uint64_t simulateFor(const Judge& judge, const Statement& statement, const Outputs& outputs, Coins& coins) {
  Simulator simulator(statement, coins.polynomials);
  Conversation conversation(statement.protocol.field, coins.challenges);
  auto speak = [&](uint32_t repetition) { simulator.simulate(repetition, conversation.prover()); };
  return judge.checkAloud(statement, outputs, {conversation.verifier(), simulator, speak}, coins.lines);
}

Result playSimulator(Session& session, const Settings& settings) {
  Protocol protocol(session.program());
  const Plan& plan = protocol.plan;
  if (plan.hidingVariables == 0)
    throw UserError("this program was built with --zk off or --sumcheck plain, so it has no simulator");
  bool listens = !settings.oracleAddress.empty() || !settings.proverAddress.empty();
  if (listens) {
    required(settings.oracleAddress, "--oracle");
    required(settings.proverAddress, "--prover");
    if (settings.trustsOracle || settings.verbose || !settings.transcriptPath.empty())
      throw UserError("--trust-oracle, --transcript and --verbose belong to the verifier, and here that is "
                      "another process",
                      {}, "help: give them to `verify`");
    session.hideProgress();
  }
  Judge judge(session, settings);
  Statement statement(protocol, session.loadInputs(Session::Party::Verifier));
  Outputs outputs = session.loadOutputs();
  statement.setOutputs(outputs);
  Coins coins(settings.seed);
  uint64_t queries = listens ? simulateForAnyone(statement, outputs, settings, coins)
                             : simulateFor(judge, statement, outputs, coins);
  // Before a stranger, what counts is how many queries it made.
  Settings reported = settings;
  reported.trustsOracle = settings.trustsOracle || (listens && queries < plan.queryBound);
  return {.status = "simulated",
          .summary = "a view that the verifier accepts, made without a prover; it proves nothing" +
                     caveatsOf(plan, reported),
          .outputs = std::move(outputs),
          .addMembers = queryMembers(queries, plan.queryBound, caveatsOf(plan, reported).empty())};
}

} // namespace

cli::Verb verifyVerb(Settings& settings) {
  return {.name = "verify",
          .summary = "Play the verifier, and print the outputs once accepted",
          .examples = {"{public} --oracle for-verifier.sock --prover prover.sock"},
          .options =
              console::Options{addressOption("--oracle", settings.oracleAddress,
                                             "Where the oracle listens for the verifier"),
                               addressOption("--prover", settings.proverAddress, "Where the prover listens"),
                               settings.timeoutOption()} +
              settings.verifierOptions(),
          .run = [&settings](Session& session) { return playVerifier(session, settings); }};
}

cli::Verb simulateVerb(Settings& settings) {
  return {.name = "simulate",
          .summary = "Produce a verifier's view from the public inputs and the claimed outputs alone",
          .examples = {"{public} OUTPUT=VALUE --transcript view.json",
                       "{public} OUTPUT=VALUE --oracle for-verifier.sock --prover prover.sock"},
          .options = settings.verifierOptions() +
                     console::Options{addressOption("--oracle", settings.oracleAddress,
                                                    "Where to listen for a verifier, as the oracle"),
                                      addressOption("--prover", settings.proverAddress,
                                                    "Where to listen for it as the prover"),
                                      settings.timeoutOption(), settings.seedOption()},
          .run = [&settings](Session& session) { return playSimulator(session, settings); }};
}

} // namespace spc::ipcp

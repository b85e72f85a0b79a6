#include "runtime/entry/cli/ipcp/all_parties.h"

#include "runtime/entry/cli/ipcp/prover_party.h"
#include "runtime/entry/cli/ipcp/verifier/judge.h"
#include "runtime/ipcp/oracle/table_oracle.h"
#include "runtime/ipcp/verifier/conversation.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace spc::ipcp {
namespace {

/// One run with fresh oracles, in which `judge` meets the other two parties. It returns what that does.
uint64_t playOnce(const ProverParty& party, uint32_t repetitions, Coins& coins, Progress& progress,
                  const std::function<uint64_t(const Others&)>& judge) {
  const Protocol& protocol = party.statement().protocol;
  auto converse = [&](ProverOracle& sums, VerifierOracle& values) {
    Conversation conversation(protocol.field, coins.challenges);
    std::unique_ptr<Prover> prover = party.makeProver(conversation.prover(), sums);
    return judge({conversation.verifier(), values, [&](uint32_t repetition) { prover->prove(repetition); }});
  };
  if (protocol.plan.variant.hasTables) {
    TableOracle oracle(protocol);
    std::unique_ptr<ProofString> proof;
    progress.time(Phase::Commit, [&] { proof = party.writeTables(repetitions, oracle, coins.polynomials); });
    return converse(*proof, oracle);
  }
  Oracle oracle(protocol, coins.polynomials);
  deposit(protocol, party.witnesses(), oracle);
  TamperedOracle tampered(protocol, oracle, oracle, party.tampering(), coins.polynomials);
  return converse(tampered, tampered);
}

/// The most probability with which a prover of this kind is accepted.
struct AcceptanceBound {
  double log2Chance = 0;
  std::string reason;
};

AcceptanceBound boundFor(const ProverParty& party, const Settings& settings, const ProverSettings& conduct) {
  const Protocol& protocol = party.statement().protocol;
  const Assurance& assurance = protocol.plan.assurance(settings.trust());
  if (!conduct.cheat)
    return {0, "an honest prover is always accepted"};
  if (conduct.cheat == ProverSettings::Cheat::Sum)
    return {std::min(0.0, assurance.algebraicError) * assurance.repetitions,
            "the algebraic error, as this prover's oracles are polynomials"};
  if (settings.trustsOracle)
    return {0, "--trust-oracle skips the low-degree tests"};
  if (double chance = chanceToPass(protocol, party.tampering()); chance < 1)
    return {std::log2(chance) * assurance.repetitions, "the error of the low-degree tests"};
  return {0, assurance.testError == 0
                 ? "the field is too small for the proof of the low-degree tests"
                 : "so few entries are corrupt that self-correction is meant to mend them"};
}

struct Tally {
  uint64_t accepted = 0;
  std::map<Check, uint64_t> rejected;
};

cli::Result reportOf(const Tally& tally, uint64_t trials, const AcceptanceBound& bound) {
  static constexpr const char* checkNames[] = {
      "round_sum",    "opening",      "combiner",          "curve",
      "oracle_value", "total_degree", "individual_degree", "self_correction"};
  double acceptance = static_cast<double>(tally.accepted) / static_cast<double>(trials);
  console::Json rejections = console::Json::object();
  for (const auto& [check, count] : tally.rejected) {
    rejections[checkNames[static_cast<size_t>(check)]] = count;
    console::printError(fmt::format("rejected {}: {}\n", count, describeFailure(check)));
  }
  console::Json members{{"trials", trials},
                        {"accepted", tally.accepted},
                        {"acceptance", acceptance},
                        {"bound", std::exp2(bound.log2Chance)},
                        {"rejected", rejections}};
  return {.status = "measured",
          .summary = fmt::format("accepted {} of {}, which is {:.3g}; the bound is {}: {}", tally.accepted,
                                 trials, acceptance, describeError(bound.log2Chance), bound.reason),
          .addMembers = [members](console::Json& report) { report.update(members); }};
}

} // namespace

cli::Result playAll(cli::Session& session, const Settings& settings, const ProverSettings& conduct) {
  if (conduct.trials != 0 &&
      (settings.verbose || conduct.showsPolynomials || !settings.transcriptPath.empty()))
    throw UserError(
        "--verbose, --transcript and --show-polynomials show one run, so they cannot go with --trials");
  Judge judge(session, settings);
  Protocol protocol(session.program());
  ProverParty party(session, protocol, conduct);
  Coins coins(settings.seed);
  uint32_t repetitions = protocol.plan.assurance(settings.trust()).repetitions;
  if (conduct.trials == 0) {
    uint64_t queries = playOnce(party, repetitions, coins, session.progress(), [&](const Others& others) {
      return judge.checkAloud(party.statement(), party.outputs(), others, coins.lines);
    });
    cli::Result verdict = judge.verdict(protocol.plan, party.outputs(), queries);
    verdict.summary += conduct.cheat ? "; the prover cheated, and was not caught" : "";
    return verdict;
  }

  // The bar follows the trials, and not the repetitions within one.
  auto advance = std::exchange(session.progress().report, {});
  Tally tally;
  for (uint64_t trial = 0; trial < conduct.trials; ++trial) {
    advance(Phase::Sumcheck, static_cast<double>(trial) / static_cast<double>(conduct.trials));
    try {
      playOnce(party, repetitions, coins, session.progress(), [&](const Others& others) {
        return judge.check(party.statement(), party.outputs(), others, coins.lines);
      });
      ++tally.accepted;
    } catch (const Rejected& rejected) {
      ++tally.rejected[rejected.check];
    }
  }
  session.hideProgress();
  return reportOf(tally, conduct.trials, boundFor(party, settings, conduct));
}

} // namespace spc::ipcp

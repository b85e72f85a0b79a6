#include "runtime/entry/cli/ipcp/prover_party.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/prover/lying_prover.h"
#include "runtime/ipcp/verifier/layout.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

using Cheat = ProverSettings::Cheat;

Tampering tamperingFor(const Protocol& protocol, const ProverSettings& settings) {
  constexpr double defaultShare = 0.1;
  if (settings.share && settings.cheat != Cheat::Table)
    throw UserError("--share needs --cheat table");
  if (settings.showsPolynomials && !protocol.plan.variant.hasTables)
    throw UserError(
        "--show-polynomials needs a build with --oracle table: a lazy oracle never draws a whole polynomial");
  if (settings.cheat == Cheat::Degree)
    return {.raised = oracleToRaise(protocol)};
  if (settings.cheat != Cheat::Table)
    return {};
  if (protocol.plan.oracles.empty())
    throw UserError(
        "--cheat table has nothing to work on: with no witness and the plain sumcheck there is no oracle");
  return {.share = settings.share.value_or(defaultShare)};
}

/// With brackets nested by variable, the first outermost.
std::string nestedCoefficients(std::span<const Variable> variables, const Table& coefficients) {
  if (variables.empty())
    return coefficients[0].toString();
  uint64_t count = variables[0].degree + 1, each = coefficients.size() / count;
  std::vector<std::string> parts;
  parts.reserve(count);
  for (uint64_t power = 0; power < count; ++power)
    parts.push_back(nestedCoefficients(variables.subspan(1), coefficients.slice(power * each, each)));
  // A line holds the last two variables.
  return fmt::format("({})", fmt::join(parts, variables.size() > 2 ? ",\n    " : ", "));
}

} // namespace

ProverParty::ProverParty(cli::Session& session, const Protocol& protocol, const ProverSettings& settings)
    : protocol_(protocol), settings_(settings), tampering_(tamperingFor(protocol, settings)) {
  Inputs inputs = session.loadInputs(cli::Session::Party::Prover);
  statement_.emplace(protocol, cli::copyPublicInputs(session.interface(), inputs));
  bool lies = settings.cheat == Cheat::Sum;
  solution_ = solve(protocol, std::move(inputs), session.progress(),
                    lies ? FalseAsserts::AreNoted : FalseAsserts::Throw);
  if (lies)
    claimSomethingFalse(session);
  session.checkDemands(solution_.outputs);
  statement_->setOutputs(solution_.outputs);
  if (settings.showsPolynomials)
    session.hideProgress();
}

// It claims each output that is given. If that leaves nothing false, it adds 1 to the first entry of the
// first output that is not.
void ProverParty::claimSomethingFalse(cli::Session& session) {
  const Field& field = protocol_.field;
  bool isFalse = !solution_.meetsAsserts;
  std::optional<size_t> firstFree;
  for (size_t output = 0; output < solution_.outputs.size(); ++output) {
    if (const abi::TableData* demand = session.demandOf(output)) {
      isFalse =
          isFalse || !haveSameEntries(entriesOf(field, *demand), entriesOf(field, solution_.outputs[output]));
      solution_.outputs[output] = *demand;
    } else if (!firstFree) {
      firstFree = output;
    }
  }
  if (isFalse)
    return;
  if (!firstFree)
    throw UserError("--cheat sum has nothing false to claim: every assert holds, and every output is given "
                    "its true value",
                    {}, "help: give an output a false value, or give a witness that fails an assert");
  WritableTable entries = entriesOf(field, solution_.outputs[*firstFree]).clone();
  entries.set(0, entries[0] + field.one());
  solution_.outputs[*firstFree] = dataOf(entries);
}

std::unique_ptr<ProofString> ProverParty::writeTables(uint32_t repetitions, TableKeeper& oracle,
                                                      Random& random) const {
  auto show = [&](uint32_t repetition, OracleId id, const Variables& variables, const Table& coefficients) {
    if (id == 0)
      console::printError(fmt::format("polynomials of repetition {}\n", repetition + 1));
    console::printError(fmt::format("  {} = {}\n", text::printable(protocol_.plan.oracles[id].name),
                                    nestedCoefficients(variables, coefficients)));
  };
  auto proof = std::make_unique<ProofString>(protocol_, solution_.witnesses, tampering_, random);
  proof->write(repetitions, oracle, settings_.showsPolynomials ? show : ProofString::Observer());
  return proof;
}

std::unique_ptr<Prover> ProverParty::makeProver(ProverChannel& channel, ProverOracle& oracle) const {
  if (settings_.cheat == Cheat::Sum)
    return std::make_unique<LyingProver>(*statement_, solution_.witnesses, channel, oracle);
  return std::make_unique<Prover>(*statement_, solution_.witnesses, channel, oracle);
}

} // namespace spc::ipcp

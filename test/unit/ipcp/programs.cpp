#include "test/unit/ipcp/programs.h"

#include "compiler/ipcp/plan_ipcp.h"
#include "compiler/passes/pipeline.h"
#include "runtime/ipcp/prover/lying_prover.h"
#include "runtime/ipcp/verifier/conversation.h"
#include "runtime/ipcp/verifier/layout.h"
#include "runtime/ipcp/verifier/verifier.h"
#include "test/support/opt/source.h"

namespace spc::ipcp::testing {
namespace {

class CorruptedOracle final : public VerifierOracle {
public:
  CorruptedOracle(VerifierOracle& honest, const Departures& departures)
      : honest_(honest), departures_(departures) {}

  Table query(uint32_t repetition, OracleId oracle, const Line& line) override {
    WritableTable answers = honest_.query(repetition, oracle, line).clone();
    if (departures_.corrupt)
      departures_.corrupt(oracle, line, answers);
    return answers;
  }

private:
  VerifierOracle& honest_;
  const Departures& departures_;
};

} // namespace

plan::Plan planSource(const std::string& source, const plan::Options& options, const ipcp::Choices& choices) {
  return planIpcp(passes::lowerForArgument(test::elaborateSource(source), {.optimise = false}), options,
                  choices);
}

void Instance::falsify(size_t output, uint64_t entry, const Element& excess) {
  WritableTable entries = entriesOf(excess.field(), solution.outputs[output]).clone();
  entries.set(entry, entries[entry] + excess);
  solution.outputs[output] = dataOf(entries);
  statement.setOutputs(solution.outputs);
}

Instance Compiled::solve(const Values& values) const {
  Progress progress;
  Instance instance{Statement(protocol, loaded.publicInputs(values)),
                    ipcp::solve(protocol, loaded.inputs(values), progress)};
  instance.statement.setOutputs(instance.solution.outputs);
  return instance;
}

OracleId Compiled::oracleNamed(const std::string& name) const {
  const std::vector<OraclePlan>& oracles = protocol.plan.oracles;
  auto found = std::ranges::find(oracles, name, &OraclePlan::name);
  if (found == oracles.end())
    throw std::invalid_argument("no oracle " + name);
  return found - oracles.begin();
}

std::optional<Check> play(const Instance& instance, Random& random, const Departures& departures) {
  const Protocol& protocol = instance.statement.protocol;
  Oracle oracle(protocol, random);
  deposit(protocol, departures.deposited.value_or(instance.solution.witnesses), oracle);
  Conversation conversation(protocol.field, random);
  Liar liar(conversation.prover());
  liar.excess = departures.excess.value_or(protocol.field.zero());
  liar.liesAboutMask = departures.liesAboutMask;
  if (departures.liesAsWellAsItCan)
    LyingProver(instance.statement, instance.solution.witnesses, conversation.prover(), oracle).prove(0);
  else
    Prover(instance.statement, instance.solution.witnesses, liar, oracle).prove(0);
  CorruptedOracle seen(oracle, departures);
  Verifier verifier(instance.statement, conversation.verifier(), seen, random, departures.trust);
  return failedCheck([&] { verifier.verify(0); });
}

} // namespace spc::ipcp::testing

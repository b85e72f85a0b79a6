#include "compiler/plan/plan.h"

#include "compiler/plan/report.h"

namespace spc::plan {

Plan planArgument(const ir::Circuit& circuit, const Options& options, const Tuning& tuning) {
  Plan plan;
  CircuitForms forms = formsOf(circuit, wordsOf(circuit, options), plan.functions);
  // A table that is too large to run should be refused as that, before the protocol finds no code for it.
  Evaluation evaluation = scheduleEvaluation(circuit, forms, tuning, plan.functions);
  Protocol protocol = planProtocol(circuit, forms, options, plan.functions);
  RoundsSchedule rounds = scheduleRounds(circuit, forms, protocol.walk, evaluation, tuning, plan.functions);
  MemoryUse memory = predictMemory(protocol, evaluation, rounds);

  PlannedArgument planned{.circuit = circuit,
                          .interface = protocol.interface,
                          .walk = protocol.walk,
                          .terms = protocol.terms,
                          .evaluation = evaluation,
                          .rounds = rounds,
                          .memory = memory};
  plan.listing = listPlan(planned);
  plan.explanation = explainPlan(planned);
  plan.interface = std::move(protocol.interface);
  plan.protocol = abi::serialise(protocol.walk.plan);
  plan.schedule = abi::serialise(rounds.schedule);
  plan.evaluation = std::move(evaluation.plan);
  return plan;
}

} // namespace spc::plan

#include "compiler/ipcp/plan_ipcp.h"

#include "compiler/ipcp/cost.h"
#include "compiler/ipcp/digest.h"
#include "compiler/ipcp/fraction_vertices.h"
#include "compiler/ipcp/planner.h"
#include "compiler/ipcp/report.h"
#include "compiler/ipcp/stored_tables.h"
#include "compiler/plan/schedule/evaluation.h"

namespace spc::ipcp {
namespace {

abi::EvaluationPlan evaluationOf(const ir::Circuit& circuit, const plan::Tuning& tuning,
                                 plan::FunctionSet& functions) {
  plan::CircuitForms forms = plan::formsOf(circuit, abi::FieldSpec::extend(circuit.field, 1), functions);
  return plan::scheduleEvaluation(circuit, forms, tuning, functions).plan;
}

void addCombiner(const Vertex& vertex, const abi::BaseField& field, plan::FunctionSet& functions,
                 VertexPlan& plan) {
  if (vertex.combiner.nodes.size() <= 1 && vertex.constants.empty())
    return;
  std::vector<plan::KernelSpec::Argument> arguments(plan.edges.size(), {.isExtension = true});
  plan.combiner = functions.add(plan::KernelSpec{vertex.combiner, arguments}, plan::Caller::Both);
  plan.constants.resize(vertex.constants.size() * field.wordBytes());
  for (size_t i = 0; i < vertex.constants.size(); ++i)
    abi::writeWord(field.toStored(vertex.constants[i]), &plan.constants[i * field.wordBytes()],
                   field.wordBytes());
}

} // namespace

plan::Plan planIpcp(const ir::Circuit& lowered, const plan::Options& options, const Choices& choices,
                    const plan::Tuning& tuning) {
  ir::Circuit circuit = addFractionsByVertices(lowered);
  for (const ir::Definition& table : circuit.tables)
    if (table.kind == ir::Kind::Committed)
      throw ir::CircuitError(table.location, "a committed table needs the argument protocol",
                             "remove --protocol ipcp, or make it a witness");

  plan::Plan result;
  bool hashesFunctions = !options.version.has(abi::decisions::hashesNoFunctionNumbers);
  if (hashesFunctions)
    result.evaluation = evaluationOf(circuit, version1Tuning, result.functions);
  else if (choices.verifierOnly || choices.recomputes)
    result.evaluation =
        evaluationOf(withOnly(choices.verifierOnly ? Stored::PublicTables : Stored::WitnessesToo, circuit),
                     tuning, result.functions);
  else
    result.evaluation = evaluationOf(circuit, tuning, result.functions);
  Planner planner(circuit, options, choices, result.functions);
  unsigned degree = planner.chooseExtension();
  Plan plan = planner.planFor(degree);
  planner.refuseIfUnmet(plan, degree);
  const Graph& graph = planner.graphFor(degree);
  for (size_t id = 0; id < plan.vertices.size(); ++id)
    addCombiner(graph.vertices[id], circuit.field, result.functions, plan.vertices[id]);
  plan.schedule.recomputes = choices.recomputes;
  plan.schedule.greetsWithTables = !options.version.has(abi::decisions::greetsWithInputs);
  result.protocol = abi::serialise(plan);

  abi::Interface& interface = result.interface = plan::interfaceOf(circuit);
  interface.field = abi::FieldSpec::extend(circuit.field, degree);
  if (choices.hasTables && !choices.verifierOnly)
    refuseIfTablesAreTooLarge(plan, interface.field);
  interface.protocol = abi::Protocol::Ipcp;
  interface.zeroKnowledge = plan.whyNotHiding(Trust::TestOracle).empty();
  interface.securityBits = plan.testing.bits();
  interface.proofVersion = options.version.number();
  interface.digest = digestOf(circuit, interface, hashesFunctions ? plan : withoutFunctions(plan));
  result.listing = listPlan(plan);
  result.explanation = explainPlan(graph, plan, interface);
  return result;
}

} // namespace spc::ipcp

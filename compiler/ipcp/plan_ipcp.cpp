#include "compiler/ipcp/plan_ipcp.h"

#include "compiler/ipcp/base_field_asserts.h"
#include "compiler/ipcp/cost.h"
#include "compiler/ipcp/digest.h"
#include "compiler/ipcp/fraction_vertices.h"
#include "compiler/ipcp/lower.h"
#include "compiler/ipcp/masking.h"
#include "compiler/ipcp/parameters.h"
#include "compiler/ipcp/report.h"
#include "compiler/plan/schedule/evaluation.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

constexpr uint64_t mostQueryBound = uint64_t{1} << 62;

/// The least b: one more than the honest verifier's queries and what the prover reveals.
uint64_t leastQueryBound(const Plan& plan) {
  return std::max(plan.testing.queries, plan.trusting.queries) + revealedValues(plan) + 1;
}

class Planner {
public:
  Planner(const ir::Circuit& circuit, const plan::Options& options, uint64_t queryBound,
          plan::FunctionSet& functions)
      : circuit_(circuit), options_(options), queryBound_(queryBound), functions_(functions) {}

  bool hides() const { return options_.zeroKnowledge != plan::ZeroKnowledge::Off; }

  /// The least extension in which one repetition halves the error with the low-degree tests, and
  /// reaches the level without them. Past that, repetitions make up the rest.
  unsigned chooseExtension() {
    unsigned most = plan::mostExtension(circuit_.field, options_.extension);
    if (options_.extension != 0)
      return options_.extension;
    for (unsigned degree = 1; degree < most; ++degree) {
      if (degree * circuit_.field.bits() <= options_.securityBits)
        continue;
      Plan plan = planFor(degree);
      if (plan.trusting.repetitions == 1 && plan.testing.bits() >= std::max(plan.testing.repetitions, 1U))
        return degree;
    }
    return most;
  }

  /// Repetitions are zero if the field is too small.
  Plan planFor(unsigned degree) {
    mpz_class size;
    mpz_pow_ui(size.get_mpz_t(), circuit_.field.size().get_mpz_t(), degree);
    const Graph& graph = graphFor(degree);
    // More hiding variables need more queries, and those more hiding variables, but ever fewer.
    for (uint32_t hiding = hides() ? 1 : 0;;) {
      Plan plan = layOut(graph, hiding);
      refuseIfTooCostly(graph, plan);
      if (!hasRoom(plan, size))
        return plan;
      assure(graph, plan, size, options_.securityBits);
      plan.queryBound = queryBound_ != 0 ? queryBound_ : leastQueryBound(plan);
      if (!hides())
        return plan;
      uint32_t needed = ceilLog2(plan.queryBound + revealedValues(plan));
      if (needed <= hiding) {
        plan.queryBound = queryBound_ != 0 ? queryBound_ : powerOfTwo(hiding) - revealedValues(plan);
        return plan;
      }
      hiding = needed;
    }
  }

  const Graph& graphFor(unsigned degree) {
    std::optional<Graph>& graph = degree == 1 ? overBase_ : overExtension_;
    if (!graph) {
      graph = lowerToGraph(degree == 1 ? circuit_ : assertWitnessesInBaseField(circuit_), functions_);
      if (hides())
        prepareForMasking(*graph);
      graph->countClaims();
    }
    return *graph;
  }

  void refuseIfUnmet(const Plan& plan, unsigned degree) const {
    if (plan.trusting.repetitions == 0 || (plan.testing.repetitions == 0 && options_.securityBits != 0))
      throw UserError(fmt::format(
          "cannot reach {} bits of security over {} with an extension of degree {}: {}",
          options_.securityBits, circuit_.field.name, degree,
          plan.testing.testError == 0 ? "the field is too small for this program's degrees"
                                      : fmt::format("{} repetitions would not be enough", mostRepetitions)));
    if (plan.queryBound < leastQueryBound(plan))
      throw UserError(
          fmt::format("--query-bound {} is too small: the honest verifier's queries and the values "
                      "that the prover reveals need at least {}",
                      queryBound_, sufficientBound(degree)));
  }

private:
  uint64_t sufficientBound(unsigned degree) const {
    return leastQueryBound(Planner(circuit_, options_, 0, functions_).planFor(degree));
  }

  const ir::Circuit& circuit_;
  const plan::Options& options_;
  uint64_t queryBound_;
  plan::FunctionSet& functions_;
  std::optional<Graph> overBase_, overExtension_;
};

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

plan::Plan planIpcp(const ir::Circuit& lowered, const plan::Options& options, uint64_t queryBound,
                    const plan::Tuning& tuning) {
  ir::Circuit circuit = addFractionsByVertices(lowered);
  for (const ir::Definition& table : circuit.tables)
    if (table.kind == ir::Kind::Committed)
      throw ir::CircuitError(table.location, "a committed table needs the argument protocol",
                             "remove --protocol ipcp, or make it a witness");
  if (queryBound > mostQueryBound)
    throw UserError(fmt::format("--query-bound {} is too large: the limit is 2^62", queryBound));

  plan::Plan result;
  bool hashesFunctions = !options.version.has(abi::decisions::hashesNoFunctionNumbers);
  result.evaluation = plan::scheduleEvaluation(circuit, plan::formsOf(circuit, result.functions),
                                               hashesFunctions ? version1Tuning : tuning, result.functions)
                          .plan;
  Planner planner(circuit, options, queryBound, result.functions);
  unsigned degree = planner.chooseExtension();
  Plan plan = planner.planFor(degree);
  planner.refuseIfUnmet(plan, degree);
  const Graph& graph = planner.graphFor(degree);
  for (size_t id = 0; id < plan.vertices.size(); ++id)
    addCombiner(graph.vertices[id], circuit.field, result.functions, plan.vertices[id]);
  result.protocol = abi::serialise(plan);

  abi::Interface& interface = result.interface = plan::interfaceOf(circuit);
  interface.field = abi::FieldSpec::extend(circuit.field, degree);
  interface.protocol = abi::Protocol::Ipcp;
  interface.zeroKnowledge = planner.hides();
  interface.securityBits = plan.testing.bits();
  interface.proofVersion = options.version.number();
  interface.digest = digestOf(circuit, interface, hashesFunctions ? plan : withoutFunctions(plan));
  result.listing = listPlan(plan);
  result.explanation = explainPlan(graph, plan, interface);
  return result;
}

} // namespace spc::ipcp

#include "compiler/ipcp/planner.h"

#include "compiler/ipcp/addition.h"
#include "compiler/ipcp/base_field_asserts.h"
#include "compiler/ipcp/cost.h"
#include "compiler/ipcp/lower.h"
#include "compiler/ipcp/masking.h"
#include "compiler/ipcp/parameters.h"
#include "compiler/plan/forms/vertex_form.h"

#include <fmt/format.h>

namespace spc::ipcp {
namespace {

constexpr uint64_t mostQueryBound = uint64_t{1} << 62;

uint64_t honestQueries(const Plan& plan) { return std::max(plan.testing.queries, plan.trusting.queries); }

/// |G|^k: the fewest values of a commitment that say anything of what it hides.
mpz_class hidingThreshold(const Plan& plan, uint32_t hidingVariables) {
  mpz_class threshold;
  mpz_ui_pow_ui(threshold.get_mpz_t(), plan.hidingSetSize(), hidingVariables);
  return threshold;
}

/// The least positive k whose threshold is at least `values`.
uint32_t hidingVariablesFor(const Plan& plan, uint64_t values) {
  uint32_t count = 1;
  while (hidingThreshold(plan, count) < values)
    ++count;
  return count;
}

Variant variantOf(const Choices& choices, Graph& graph) {
  Variant variant{
      .isWeak = choices.isWeak, .opensDirectly = choices.opensDirectly, .hasTables = choices.hasTables};
  if (!choices.hidingSet.empty()) {
    variant.hidingSet = graph.setOf(choices.hidingSet);
    variant.hidingDegree = 2 * choices.hidingSet.size();
  }
  if (choices.hidingDegree != 0)
    variant.hidingDegree = choices.hidingDegree;
  return variant;
}

std::vector<uint32_t> publicFactors(const Vertex& vertex) {
  std::vector<uint32_t> factors;
  if (vertex.combiner.nodes.empty())
    return factors;
  for (uint32_t id : plan::factorNodes(vertex.combiner)) {
    const plan::Combiner::Node& node = vertex.combiner.nodes[id];
    if (node.op == Vertex::Op::Operand && vertex.plan.edges[node.a].to == Edge::To::Public)
      factors.push_back(node.a);
  }
  return factors;
}

Schedule scheduleOf(const Graph& graph) {
  Schedule schedule;
  schedule.additions.resize(graph.positions.size());
  for (const Vertex& vertex : graph.vertices) {
    if (vertex.plan.kind == VertexPlan::Kind::Wired)
      schedule.additions[vertex.plan.source] = additionOf(graph, vertex.plan);
    schedule.factors.push_back(publicFactors(vertex));
    const ir::Location& at = vertex.location;
    schedule.places.push_back(fmt::format("{}:{}:{}", at.file, at.line, at.column));
  }
  return schedule;
}

} // namespace

Planner::Planner(const ir::Circuit& circuit, const plan::Options& options, const Choices& choices,
                 plan::FunctionSet& functions)
    : circuit_(circuit), options_(options), choices_(choices), functions_(functions) {
  if (choices.queryBound > mostQueryBound)
    throw UserError(fmt::format("--query-bound {} is too large: the limit is 2^62", choices.queryBound));
  for (const mpz_class& spelling : choices.hidingSet)
    if (spelling >= circuit.field.size())
      throw UserError(fmt::format("the set G must lie in the program's field, but {} spells no element of {}",
                                  spelling.get_str(), circuit.field.name));
  // The summand of a randomised vertex has a factor of this degree, which keeps one term of the sum over G.
  if (choices.hidingDegree != 0 && choices.hidingDegree + 1 < choices.hidingSet.size())
    throw UserError(fmt::format("--hiding-degree {} is too small: a set G of {} elements needs at least {}",
                                choices.hidingDegree, choices.hidingSet.size(),
                                choices.hidingSet.size() - 1));
}

// The least extension in which one repetition halves the error with the low-degree tests, and reaches the
// level without them. Past that, repetitions make up the rest. For no level, any that has room will do.
unsigned Planner::chooseExtension() {
  unsigned most = plan::mostExtension(circuit_.field, options_.extension);
  if (options_.extension != 0)
    return options_.extension;
  for (unsigned degree = 1; degree < most; ++degree) {
    if (degree * circuit_.field.bits() <= options_.securityBits)
      continue;
    Plan plan = planFor(degree);
    if (plan.trusting.repetitions == 1 &&
        (options_.securityBits == 0 || plan.testing.bits() >= std::max(plan.testing.repetitions, 1U)))
      return degree;
  }
  return most;
}

Plan Planner::planFor(unsigned degree) {
  uint64_t asked = choices_.queryBound;
  Plan plan = hides() ? planToHide(degree) : planWith(0, degree);
  // No honest verifier keeps below such a bound, so it promises nothing, and k is just the paper's.
  if (hides() && asked != 0 && (asked <= plan.trusting.queries || plan.trusting.repetitions == 0)) {
    plan = planWith(hidingVariablesFor(plan, asked), degree);
    plan.variant.coversRevealed = false;
  }
  if (asked != 0)
    plan.queryBound = asked;
  else if (!hides())
    plan.queryBound = honestQueries(plan) + 1;
  else if (plan.trusting.repetitions != 0)
    plan.queryBound = mpz_class(hidingThreshold(plan, plan.hidingVariables) - revealedValues(plan)).get_ui();
  plan.variant.enforcesBound = plan.variant.coversRevealed && plan.queryBound > honestQueries(plan);
  return plan;
}

// More hiding variables need more queries, and those more hiding variables, but ever fewer.
Plan Planner::planToHide(unsigned degree) {
  for (uint32_t hiding = 1;;) {
    Plan plan = planWith(hiding, degree);
    uint64_t revealed = revealedValues(plan);
    uint64_t bound = choices_.queryBound != 0 ? choices_.queryBound : honestQueries(plan) + revealed + 1;
    uint32_t needed = hidingVariablesFor(plan, bound + revealed);
    if (needed <= hiding || plan.trusting.repetitions == 0)
      return plan;
    hiding = needed;
  }
}

Plan Planner::planWith(uint32_t hidingVariables, unsigned degree) {
  mpz_class size;
  mpz_pow_ui(size.get_mpz_t(), circuit_.field.size().get_mpz_t(), degree);
  const Graph& graph = graphFor(degree);
  Plan plan = layOut(graph, hidingVariables);
  refuseIfTooCostly(graph, plan, choices_);
  if (hasRoom(plan, size))
    assure(graph, plan, size, options_.securityBits);
  return plan;
}

const Graph& Planner::graphFor(unsigned degree) {
  std::optional<Graph>& graph = degree == 1 ? overBase_ : overExtension_;
  if (!graph) {
    graph = lowerToGraph(degree == 1 ? circuit_ : assertWitnessesInBaseField(circuit_), functions_);
    if (hides())
      prepareForMasking(*graph);
    graph->countClaims();
    graph->plan.variant = variantOf(choices_, *graph);
    graph->plan.schedule = scheduleOf(*graph);
  }
  return *graph;
}

void Planner::refuseIfUnmet(const Plan& plan, unsigned degree) const {
  if (plan.trusting.repetitions != 0 && plan.testing.repetitions != 0)
    return;
  if (options_.securityBits == 0)
    throw UserError(fmt::format("{} with an extension of degree {} is too small for this program: it needs "
                                "more elements than any degree or set has",
                                circuit_.field.name, degree),
                    {}, "help: use a larger field, or leave --extension out");
  bool isTooSmall = plan.testing.testError == 0;
  throw UserError(fmt::format("cannot reach {} bits of security over {} with an extension of degree {}: {}",
                              options_.securityBits, circuit_.field.name, degree,
                              isTooSmall
                                  ? "the field is too small for this program's degrees"
                                  : fmt::format("{} repetitions would not be enough", mostRepetitions)),
                  {}, isTooSmall ? "help: --security 0 runs the protocol whatever its error" : "");
}

} // namespace spc::ipcp

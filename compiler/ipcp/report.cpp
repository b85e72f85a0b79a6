#include "compiler/ipcp/report.h"

#include "compiler/ipcp/cost.h"
#include "compiler/ipcp/parameters.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace spc::ipcp {
namespace {

/// `H1:4 H0:2*13`: each run of variables with one set and one degree.
std::string listVariables(const std::vector<VariablePlan>& variables) {
  std::vector<std::string> runs;
  for (size_t first = 0, end = 0; first < variables.size(); first = end) {
    while (end < variables.size() && variables[end].members() == variables[first].members())
      ++end;
    runs.push_back(fmt::format("H{}:{}{}", variables[first].set, variables[first].degree,
                               end - first > 1 ? fmt::format("*{}", end - first) : ""));
  }
  return fmt::format("({})", fmt::join(runs, " "));
}

std::string listEdge(const Plan& plan, const Edge& edge) {
  if (edge.to == Edge::To::Oracle)
    return "oracle " + plan.oracles[edge.target].name;
  std::vector<std::string> projections;
  projections.reserve(edge.projections.size());
  for (const Projection& projection : edge.projections)
    projections.push_back(fmt::format("{}{}", projection.isVariable ? "x" : "#", projection.value));
  bool isPublic = edge.to == Edge::To::Public;
  return fmt::format("{} {} {}({})", isPublic ? "public" : "vertex", edge.target,
                     isPublic ? plan.publics[edge.target].name : plan.vertices[edge.target].name,
                     fmt::join(projections, ", "));
}

std::string describeKind(const VertexPlan& vertex) {
  if (vertex.role != VertexPlan::Role::Inner)
    return vertex.role == VertexPlan::Role::Output ? "output" : "assert";
  return vertex.kind == VertexPlan::Kind::Witness ? "witness"
         : vertex.kind == VertexPlan::Kind::Wired ? "wired"
                                                  : "inner";
}

std::string describeProtocol(const VertexPlan& vertex) {
  static constexpr const char* names[] = {"sumcheck", "weak sumcheck", "strong sumcheck", "curve",
                                          "a weak sumcheck for each claim"};
  return std::string(names[static_cast<size_t>(vertex.method())]) +
         (vertex.isRandomised() ? ", randomised" : "");
}

std::string describeMode(const std::string& name, const Plan& plan, Trust trust) {
  const Assurance& assurance = plan.assurance(trust);
  std::string text = fmt::format("{}: {}; {} queries\n", name, assurance.describe(), assurance.queries);
  std::string reason = plan.whyNotHiding(trust);
  return reason.empty() || plan.hidingVariables == 0 ? text
                                                     : text + "  hiding is not claimed: " + reason + "\n";
}

std::string describeSet(const std::vector<mpz_class>& spellings) {
  std::vector<std::string> elements;
  elements.reserve(spellings.size());
  for (const mpz_class& element : spellings)
    elements.push_back(element.get_str());
  return fmt::format("{{{}}}", fmt::join(elements, ", "));
}

} // namespace

std::string listPlan(const Plan& plan) {
  std::string text = fmt::format("ipcp k={} b={} correction_lines={}\n", plan.hidingVariables,
                                 plan.queryBound, plan.correctionLines);
  for (SetId id = 0; id < plan.sets.size(); ++id)
    text += fmt::format("set H{} = {}\n", id, describeSet(plan.sets[id]));
  for (size_t id = 0; id < plan.publics.size(); ++id)
    text += fmt::format("public {} {}[{}]\n", id, plan.publics[id].name,
                        fmt::join(plan.publics[id].layout.extents, ", "));
  for (size_t id = 0; id < plan.vertices.size(); ++id) {
    const VertexPlan& vertex = plan.vertices[id];
    text += fmt::format("vertex {} {}: {}, arity {}, claims {}, variables {}\n", id, vertex.name,
                        describeKind(vertex), vertex.layout.sets.size(), vertex.claims,
                        listVariables(vertex.variables));
    for (const Edge& edge : vertex.edges)
      text += "  " + listEdge(plan, edge) + "\n";
  }
  for (size_t id = 0; id < plan.oracles.size(); ++id)
    text += fmt::format("oracle {} {} {}\n", id, plan.oracles[id].name,
                        listVariables(plan.oracles[id].variables));
  return text;
}

std::string explainPlan(const Graph& graph, const Plan& plan, const abi::Interface& interface) {
  std::string text = fmt::format("interactive PCP over {}, extension degree {}, {}\n\n",
                                 interface.field.base.name, interface.field.degree(),
                                 interface.zeroKnowledge     ? "perfect zero knowledge"
                                 : plan.hidingVariables != 0 ? "hiding is not claimed"
                                                             : "no zero knowledge");
  for (uint32_t id = plan.vertices.size(); id-- > 0;) {
    const VertexPlan& vertex = plan.vertices[id];
    const ir::Location& location = graph.vertices[id].location;
    const std::vector<VariablePlan>& variables =
        vertex.mask ? plan.oracles[*vertex.mask].variables : vertex.variables;
    text += fmt::format("{} ({}, {}:{}): {}", vertex.name, describeKind(vertex), location.file, location.line,
                        describeProtocol(vertex));
    if (vertex.hasSumcheck()) {
      uint32_t degree = variables.empty() ? 0 : std::ranges::max(variables, {}, &VariablePlan::degree).degree;
      text += fmt::format(", {} rounds, degree {}", variables.size(), degree);
    }
    plan::Cost cost = costOf(graph, plan, id);
    text += fmt::format(", work {:.3g}, memory {:.3g} entries\n", cost.work, cost.entries);
  }
  text += fmt::format("\n{} oracles in each repetition, query bound b = {}, k = {} hiding variables\n",
                      plan.oracles.size(), plan.queryBound, plan.hidingVariables);
  if (plan.hidingVariables != 0)
    text += fmt::format("each has degree {} and is summed over G = {}\n", plan.variant.hidingDegree,
                        describeSet(plan.sets[plan.variant.hidingSet]));
  if (plan.variant.hasTables)
    text += fmt::format("their tables have {} entries\n", tableEntries(plan, interface.field).get_str());
  text +=
      fmt::format("algebraic error of one repetition, in units of 2^-{:.1f}:\n", interface.field.log2Size());
  for (const ErrorTerm& term : errorTerms(graph, plan))
    text += fmt::format("  {:>8.0f}  {}\n", term.numerator(), term.cause);
  return text + describeMode("with the low-degree tests", plan, Trust::TestOracle) +
         describeMode("with --trust-oracle", plan, Trust::TrustOracle);
}

} // namespace spc::ipcp

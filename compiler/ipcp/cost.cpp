#include "compiler/ipcp/cost.h"

#include "compiler/ipcp/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace spc::ipcp {
namespace {

double paddedSize(const Plan& plan, const Layout& layout) {
  double size = 1;
  for (SetId set : layout.sets)
    size *= static_cast<double>(plan.sets[set].size());
  return size;
}

/// The tables that the verifier holds for a vertex. Their formulas and wirings are among them.
double publicEntries(const Plan& plan, const VertexPlan& vertex, bool needsWiring) {
  double entries = vertex.role == VertexPlan::Role::Output ? paddedSize(plan, vertex.layout) : 0;
  for (const Edge& edge : vertex.edges)
    entries += edge.to == Edge::To::Public ? paddedSize(plan, plan.layoutOf(edge)) : 0;
  if (vertex.kind == VertexPlan::Kind::Wired && (needsWiring || !plan.schedule.additions[vertex.source]))
    entries += paddedSize(plan, vertex.layout) + paddedSize(plan, plan.layoutOf(vertex.edges[0]));
  return entries;
}

/// The terms of an entry's sum that no selector makes zero.
double termsOfAnEntry(const Plan& plan, uint32_t id) {
  const VertexPlan& vertex = plan.vertices[id];
  double terms = 1;
  for (uint32_t i = vertex.layout.sets.size(); i < vertex.variables.size(); ++i) {
    auto selects = [&](uint32_t factor) {
      const Edge& edge = vertex.edges[factor];
      return edge.projections == std::vector<Projection>{{true, i}} &&
             std::ranges::count(plan.publics[edge.target].entries, 0) != 0;
    };
    size_t values = plan.sets[vertex.variables[i].set].size();
    terms *= static_cast<double>(values - (std::ranges::any_of(plan.schedule.factors[id], selects) ? 1 : 0));
  }
  return terms;
}

/// For a prover that keeps no vertex's table. In each round it computes every entry that the vertex reads
/// afresh, and so every entry that those read.
std::vector<plan::Cost> recomputingCosts(const Graph& graph, const Plan& plan) {
  std::vector<plan::Cost> costs;
  std::vector<double> entryWork;
  for (uint32_t id = 0; id < plan.vertices.size(); ++id) {
    const VertexPlan& vertex = plan.vertices[id];
    double term = static_cast<double>(graph.vertices[id].combiner.nodes.size()), edgeTables = 0;
    for (const Edge& edge : vertex.edges) {
      if (edge.to == Edge::To::Vertex) {
        term += entryWork[edge.target];
        edgeTables += entryWork[edge.target] * paddedSize(plan, plan.layoutOf(edge));
      }
    }
    entryWork.push_back(vertex.kind == VertexPlan::Kind::Combiner ? termsOfAnEntry(plan, id) * term : term);
    auto rounds = static_cast<double>(vertex.variables.size());
    costs.push_back({costOf(graph, plan, id).work + rounds * edgeTables, publicEntries(plan, vertex, true)});
  }
  return costs;
}

mpz_class entriesOf(const OraclePlan& oracle, const abi::FieldSpec& field) {
  mpz_class entries;
  mpz_pow_ui(entries.get_mpz_t(), field.size().get_mpz_t(), oracle.variables.size());
  return entries;
}

std::string describeBytes(const mpz_class& bytes) {
  static constexpr const char* units[] = {"bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
  size_t unit = (mpz_sizeinbase(bytes.get_mpz_t(), 2) - 1) / 10;
  if (unit >= std::size(units))
    return fmt::format("2^{:.1f} bytes", log2Of(bytes));
  return fmt::format("{:.4g} {}", std::ldexp(bytes.get_d(), -10 * static_cast<int>(unit)), units[unit]);
}

} // namespace

plan::Cost costOf(const Graph& graph, const Plan& plan, uint32_t id) {
  const VertexPlan& vertex = plan.vertices[id];
  plan::Cost cost{.entries = paddedSize(plan, vertex.layout)};
  for (const Edge& edge : vertex.edges)
    cost.entries += edge.to == Edge::To::Oracle ? 0 : paddedSize(plan, plan.layoutOf(edge));

  double points = 1, earlierSums = 1;
  auto nodes = static_cast<double>(graph.vertices[id].combiner.nodes.size());
  for (auto variable = vertex.variables.rbegin(); variable != vertex.variables.rend(); ++variable) {
    cost.work += (variable->degree + 1) * points * nodes;
    points *= static_cast<double>(plan.sets[variable->set].size());
  }
  for (const VariablePlan& variable : vertex.variables) {
    cost.work += vertex.mask ? 2 * std::pow(variable.degree + 1, 2) * (variable.degree + earlierSums) : 0;
    earlierSums += variable.degree;
  }
  return cost;
}

void refuseIfTooCostly(const Graph& graph, const Plan& plan, const Choices& choices) {
  std::vector<plan::Cost> recomputing = recomputingCosts(graph, plan);
  for (uint32_t id = 0; id < plan.vertices.size(); ++id) {
    const VertexPlan& vertex = plan.vertices[id];
    plan::Cost cost = choices.verifierOnly ? plan::Cost{.entries = publicEntries(plan, vertex, false)}
                      : choices.recomputes ? recomputing[id]
                                           : costOf(graph, plan, id);
    plan::refuseIfTooLarge({.name = vertex.name, .location = graph.vertices[id].location}, cost);
  }
}

mpz_class tableEntries(const Plan& plan, const abi::FieldSpec& field) {
  mpz_class entries;
  for (const OraclePlan& oracle : plan.oracles)
    entries += entriesOf(oracle, field);
  return entries;
}

void refuseIfTablesAreTooLarge(const Plan& plan, const abi::FieldSpec& field) {
  constexpr uint64_t mostTableBytes = uint64_t{1} << 31;
  uint32_t repetitions = std::max(plan.testing.repetitions, plan.trusting.repetitions);
  mpz_class bytes = tableEntries(plan, field) * repetitions * field.degree() * field.base.wordBytes();
  if (bytes <= mostTableBytes)
    return;
  const OraclePlan& largest = *std::ranges::max_element(
      plan.oracles, {}, [](const OraclePlan& each) { return each.variables.size(); });
  throw UserError(
      fmt::format("--oracle table would take {}, and the limit is {}", describeBytes(bytes),
                  describeBytes(mostTableBytes)),
      {},
      fmt::format("note: the largest table is {}, with {}^{} entries; k is {}, and there {}\n"
                  "help: use a smaller field and fewer variables: try field prime(17) with --security 0 "
                  "--extension 1 --query-bound 2, or use --oracle lazy",
                  largest.name, field.size().get_str(), largest.variables.size(), plan.hidingVariables,
                  repetitions == 1 ? "is 1 repetition" : fmt::format("are {} repetitions", repetitions)));
}

} // namespace spc::ipcp

#include "compiler/ipcp/parameters.h"

#include "compiler/plan/forms/vertex_form.h"
#include "runtime/ipcp/plan/bounds.h"

#include <algorithm>
#include <cmath>

namespace spc::ipcp {
namespace {

using Variables = std::vector<VariablePlan>;

uint32_t extensionDegree(const Plan& plan, SetId set) { return plan.sets[set].size() - 1; }

/// Of the polynomial that an edge reads, in its variable over `set`.
uint64_t targetDegree(const Plan& plan, const Edge& edge, SetId set) {
  if (edge.to == Edge::To::Public)
    return plan.publics[edge.target].isIdentity ? 1 : extensionDegree(plan, set);
  const VertexPlan& target = plan.vertices[edge.target];
  return extensionDegree(plan, set) + (target.randomiser ? target.claims : 0);
}

uint64_t combinerDegree(const Plan& plan, const Vertex& vertex, uint32_t variable) {
  auto edgeDegree = [&](uint32_t operand) {
    const Edge& edge = vertex.plan.edges[operand];
    return std::ranges::count(edge.projections, Projection{true, variable}) *
           targetDegree(plan, edge, vertex.plan.variables[variable].set);
  };
  return plan::degreeRange(vertex.combiner, edgeDegree).second;
}

OracleId addOracle(Plan& plan, const std::string& name, Variables variables,
                   std::optional<uint32_t> witness = {}) {
  variables.insert(variables.end(), plan.hidingVariables, {bitSet, hidingDegree});
  plan.oracles.push_back({name, std::move(variables), witness});
  return plan.oracles.size() - 1;
}

void layOutWitness(Plan& plan, VertexPlan& vertex) {
  Variables variables;
  for (SetId set : vertex.layout.sets)
    variables.push_back({set, extensionDegree(plan, set)});
  OracleId oracle = addOracle(plan, "W[" + vertex.name + "]", variables, plan.vertices.size());
  vertex.edges = {{Edge::To::Oracle, oracle}};
  vertex.variables = plan.oracles[oracle].variables;
}

void addMasks(Plan& plan, VertexPlan& vertex) {
  Variables summand = vertex.variables;
  if (vertex.role == VertexPlan::Role::Inner) {
    // This degree makes the noise at any `claims` distinct points independent.
    Variables noise;
    for (SetId set : vertex.layout.sets)
      noise.push_back({set, vertex.claims - 1});
    vertex.randomiser = addOracle(plan, "R[" + vertex.name + "]", noise);
    summand.insert(summand.end(), plan.hidingVariables, {bitSet, hidingDegree});
  }
  vertex.mask = addOracle(plan, "Z[" + vertex.name + "]", summand);
  vertex.auxiliary = addOracle(plan, "A[" + vertex.name + "]", {});
}

bool hasSumcheck(const VertexPlan& vertex) { return vertex.kind != VertexPlan::Kind::Witness || vertex.mask; }

/// Of the polynomial on the vertex's curve; zero if it has none.
uint64_t curveDegree(const Plan& plan, const VertexPlan& vertex) {
  if (!vertex.randomiser && hasSumcheck(vertex))
    return 0;
  const OraclePlan& oracle = plan.oracles[vertex.randomiser ? *vertex.randomiser : vertex.edges[0].target];
  return (vertex.claims - 1) * (OracleSize::of(oracle).totalDegree - hidingDegree * plan.hidingVariables);
}

/// The most degree that an assert has in the program's challenges.
double challengeDegree(const Graph& graph) {
  std::vector<uint64_t> ofPublic, ofVertex;
  for (const PublicTable& table : graph.plan.publics)
    ofPublic.push_back(table.kind == PublicTable::Kind::Wired ? ofPublic[table.source]
                                                              : table.kind == PublicTable::Kind::Challenge);
  uint64_t most = 0;
  for (const Vertex& vertex : graph.vertices) {
    auto ofEdge = [&](uint32_t operand) {
      const Edge& edge = vertex.plan.edges[operand];
      return (edge.to == Edge::To::Public ? ofPublic : ofVertex)[edge.target];
    };
    ofVertex.push_back(vertex.combiner.nodes.empty() ? 0 : plan::degreeRange(vertex.combiner, ofEdge).second);
    most = std::max(most, ofVertex.back());
  }
  constexpr uint64_t maybeSaturated = uint64_t{1} << 60;
  return most >= maybeSaturated ? INFINITY : static_cast<double>(most);
}

uint64_t largestSet(const Plan& plan) {
  return std::ranges::max(plan.sets, {}, [](const auto& set) { return set.size(); }).size();
}

double log2Of(const mpz_class& number) {
  long exponent = 0;
  double mantissa = mpz_get_d_2exp(&exponent, number.get_mpz_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

Assurance repeat(Assurance once, uint64_t queries, unsigned securityBits) {
  once.repetitions = 1;
  double needed = securityBits == 0 ? 1 : std::ceil(securityBits / once.bits());
  once.repetitions = needed <= mostRepetitions && once.testError < 0 ? static_cast<uint32_t>(needed) : 0;
  once.queries = queries * once.repetitions;
  return once;
}

} // namespace

Plan layOut(const Graph& graph, uint32_t hidingVariables) {
  Plan plan = graph.plan;
  plan.hidingVariables = hidingVariables;
  for (const Vertex& source : graph.vertices) {
    VertexPlan vertex = source.plan;
    bool isWitness = vertex.kind == VertexPlan::Kind::Witness;
    bool isRandomised = hidingVariables != 0 && vertex.role == VertexPlan::Role::Inner;
    if (isWitness)
      layOutWitness(plan, vertex);
    size_t weighted =
        vertex.kind == VertexPlan::Kind::Wired ? vertex.variables.size() : vertex.layout.sets.size();
    for (uint32_t i = 0; i < vertex.variables.size(); ++i) {
      VariablePlan& variable = vertex.variables[i];
      uint64_t lagrange = extensionDegree(plan, variable.set);
      uint64_t degree =
          isWitness ? variable.degree : std::min<uint64_t>(combinerDegree(plan, source, i), INT32_MAX);
      variable.degree = std::max(degree + (i < weighted ? lagrange : 0), isRandomised ? lagrange : 0);
    }
    if (hidingVariables != 0)
      addMasks(plan, vertex);
    plan.vertices.push_back(std::move(vertex));
  }
  return plan;
}

std::vector<ErrorTerm> errorTerms(const Graph& graph, const Plan& plan) {
  double points = 0, merges = 0, rounds = 0, masks = 0, curves = 0;
  for (const VertexPlan& vertex : plan.vertices) {
    if (vertex.role != VertexPlan::Role::Inner)
      for (SetId set : vertex.layout.sets)
        points += extensionDegree(plan, set);
    curves += static_cast<double>(curveDegree(plan, vertex));
    if (!hasSumcheck(vertex))
      continue;
    merges += 1;
    for (const VariablePlan& variable : vertex.variables)
      rounds += variable.degree;
    rounds += vertex.randomiser ? hidingDegree * plan.hidingVariables : 0;
    masks += vertex.mask ? 2 + hidingDegree * plan.hidingVariables : 0;
  }
  return {{"the program's challenges", challengeDegree(graph)},
          {"the random points of outputs and asserts", points},
          {"merging claims", merges},
          {"sumcheck rounds", rounds},
          {"masks and their openings", masks},
          {"curves", curves}};
}

uint64_t revealedValues(const Plan& plan) {
  uint64_t most = 0;
  for (const VertexPlan& vertex : plan.vertices)
    most = std::max(most, vertex.mask ? curveDegree(plan, vertex) + 1 : 0);
  return most;
}

bool hasRoom(const Plan& plan, const mpz_class& fieldSize) {
  uint64_t most = std::max<uint64_t>(largestSet(plan), hidingDegree);
  for (const VertexPlan& vertex : plan.vertices) {
    most = std::max({most, curveDegree(plan, vertex), uint64_t{vertex.claims}});
    for (const VariablePlan& variable : vertex.variables)
      most = std::max<uint64_t>(most, variable.degree);
  }
  return fieldSize > most;
}

// If some oracle is not close, the prover must pass that one's tests. If all are, it must get a wrong
// value through self-correction, or win against the polynomials that they are close to.
void assure(const Graph& graph, Plan& plan, const mpz_class& fieldSize, unsigned securityBits) {
  double numerator = 0, log2Size = log2Of(fieldSize), farOracle = 0;
  for (const ErrorTerm& term : errorTerms(graph, plan))
    numerator += term.numerator;
  double algebraic = std::log2(std::max(numerator, 1.0)) - log2Of(fieldSize - largestSet(plan));
  for (const OraclePlan& oracle : plan.oracles)
    farOracle = std::max(farOracle, testError(OracleSize::of(oracle), log2Size));

  auto wrongRead = [&] {
    double sum = 0;
    for (const OraclePlan& oracle : plan.oracles)
      sum += correctionError(OracleSize::of(oracle), log2Size, plan.correctionLines);
    return sum;
  };
  for (plan.correctionLines = 1; farOracle < 1 && wrongRead() > farOracle;)
    ++plan.correctionLines;
  uint64_t queries = 0;
  for (const OraclePlan& oracle : plan.oracles)
    queries += testQueries(OracleSize::of(oracle), plan.correctionLines);

  plan.testing =
      repeat({.algebraicError = algebraic, .testError = std::log2(farOracle)}, queries, securityBits);
  plan.trusting =
      repeat({.algebraicError = algebraic, .testError = -INFINITY}, plan.oracles.size(), securityBits);
}

} // namespace spc::ipcp

#include "compiler/ipcp/parameters.h"

#include "compiler/plan/forms/vertex_form.h"
#include "runtime/ipcp/plan/bounds.h"

#include <algorithm>
#include <cmath>

namespace spc::ipcp {
namespace {

using Variables = std::vector<VariablePlan>;
using Settling = VertexPlan::Method;

uint32_t extensionDegree(const Plan& plan, SetId set) { return plan.sets[set].size() - 1; }

/// Of the polynomial that an edge reads, in its variable over `set`.
uint64_t targetDegree(const Plan& plan, const Edge& edge, SetId set) {
  if (edge.to == Edge::To::Public)
    return plan.publics[edge.target].isIdentity ? 1 : extensionDegree(plan, set);
  const VertexPlan& target = plan.vertices[edge.target];
  return extensionDegree(plan, set) + (target.isRandomised() ? target.claims : 0);
}

uint64_t combinerDegree(const Plan& plan, const Vertex& vertex, uint32_t variable) {
  auto edgeDegree = [&](uint32_t operand) {
    const Edge& edge = vertex.plan.edges[operand];
    return std::ranges::count(edge.projections, Projection{true, variable}) *
           targetDegree(plan, edge, vertex.plan.variables[variable].set);
  };
  return plan::degreeRange(vertex.combiner, edgeDegree).second;
}

Variables withHiding(const Plan& plan, Variables variables) {
  variables.insert(variables.end(), plan.hidingVariables,
                   {plan.variant.hidingSet, plan.variant.hidingDegree});
  return variables;
}

OracleId addOracle(Plan& plan, const std::string& name, Variables variables,
                   std::optional<uint32_t> witness = {}) {
  plan.oracles.push_back({name, std::move(variables), witness});
  return plan.oracles.size() - 1;
}

void layOutWitness(Plan& plan, VertexPlan& vertex) {
  // Opened directly, the committed polynomial is itself the randomised extension.
  uint32_t noiseDegree = plan.variant.opensDirectly ? vertex.claims : 0;
  Variables variables;
  for (SetId set : vertex.layout.sets)
    variables.push_back({set, extensionDegree(plan, set) + noiseDegree});
  OracleId oracle =
      addOracle(plan, "W[" + vertex.name + "]", withHiding(plan, variables), plan.vertices.size());
  vertex.edges = {{Edge::To::Oracle, oracle}};
  if (!plan.variant.opensDirectly) {
    vertex.variables = plan.oracles[oracle].variables;
    return;
  }
  vertex.auxiliary = plan.oracles.size();
  for (uint32_t claim = 1; claim <= vertex.claims; ++claim)
    addOracle(plan, "A_" + std::to_string(claim) + "[" + vertex.name + "]", withHiding(plan, {}));
}

void addMasks(Plan& plan, VertexPlan& vertex) {
  Variables summand = vertex.variables;
  if (vertex.role == VertexPlan::Role::Inner) {
    // This degree makes the noise at any `claims` distinct points independent.
    Variables noise;
    for (SetId set : vertex.layout.sets)
      noise.push_back({set, vertex.claims - 1});
    vertex.randomiser = addOracle(plan, "R[" + vertex.name + "]", withHiding(plan, noise));
    summand = withHiding(plan, summand);
  }
  if (plan.variant.isWeak) {
    vertex.mask = addOracle(plan, "A[" + vertex.name + "]", summand);
    return;
  }
  vertex.mask = addOracle(plan, "Z[" + vertex.name + "]", withHiding(plan, summand));
  vertex.auxiliary = addOracle(plan, "A[" + vertex.name + "]", withHiding(plan, {}));
}

/// Of the polynomial on the vertex's curve; zero if it has none.
uint64_t curveDegree(const Plan& plan, const VertexPlan& vertex) {
  if (!vertex.randomiser && vertex.method() != Settling::Curve)
    return 0;
  const OraclePlan& oracle = plan.oracles[vertex.randomiser ? *vertex.randomiser : vertex.edges[0].target];
  uint64_t hiding = uint64_t{plan.variant.hidingDegree} * plan.hidingVariables;
  return (vertex.claims - 1) * (OracleSize::of(oracle).totalDegree - hiding);
}

/// How many values of the oracle the verifier reads, apart from its tests.
uint64_t readsOf(const Plan& plan, const OraclePlan& oracle) {
  return oracle.witness && plan.variant.opensDirectly ? plan.vertices[*oracle.witness].claims : 1;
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

/// The base-2 logarithm of the chance that some challenge is unlucky.
double algebraicError(const Graph& graph, const Plan& plan, const mpz_class& fieldSize, bool isSharp) {
  std::vector<ErrorTerm> terms = errorTerms(graph, plan);
  double numerator = 0;
  for (const ErrorTerm& term : terms)
    numerator += term.numerator();
  double unionBound = std::log2(std::max(numerator, 1.0)) - log2Of(fieldSize - largestSet(plan));
  // Below this the two bounds print alike.
  constexpr double log2Negligible = -20;
  if (!isSharp || unionBound < log2Negligible)
    return unionBound;
  // Whatever came before, each challenge is lucky with at least its own chance. So all are with at least the
  // product of those. Unlike the sum of the risks, this bound says something over a tiny field.
  double allLucky = 1;
  for (const ErrorTerm& term : terms)
    for (const ErrorTerm::Risk& risk : term.risks)
      allLucky *= std::max(0.0, 1 - risk.unlucky / mpz_class(fieldSize - risk.excluded).get_d());
  return allLucky == 1 ? unionBound : std::log2(1 - allLucky);
}

Assurance repeat(Assurance once, uint64_t queries, unsigned securityBits) {
  once.repetitions = 1;
  if (securityBits != 0) {
    double needed = std::ceil(securityBits / once.bits());
    once.repetitions = needed <= mostRepetitions && once.testError < 0 ? static_cast<uint32_t>(needed) : 0;
  }
  once.queries = queries * once.repetitions;
  return once;
}

} // namespace

double log2Of(const mpz_class& number) {
  long exponent = 0;
  double mantissa = mpz_get_d_2exp(&exponent, number.get_mpz_t());
  return std::log2(mantissa) + static_cast<double>(exponent);
}

double ErrorTerm::numerator() const {
  double sum = 0;
  for (const Risk& risk : risks)
    sum += risk.unlucky;
  return sum;
}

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
    if (hidingVariables != 0 && vertex.method() != Settling::Direct)
      addMasks(plan, vertex);
    plan.vertices.push_back(std::move(vertex));
  }
  return plan;
}

std::vector<ErrorTerm> errorTerms(const Graph& graph, const Plan& plan) {
  constexpr ErrorTerm::Risk alpha{.unlucky = 1}, rho{.unlucky = 1, .excluded = 1};
  std::vector<ErrorTerm::Risk> points, merges, rounds, masks, curves;
  auto addOpening = [&] {
    masks.push_back(rho);
    masks.insert(masks.end(), plan.hidingVariables, {static_cast<double>(plan.variant.hidingDegree)});
  };
  for (const VertexPlan& vertex : plan.vertices) {
    if (vertex.role != VertexPlan::Role::Inner)
      for (SetId set : vertex.layout.sets)
        points.push_back({static_cast<double>(extensionDegree(plan, set))});
    curves.push_back({static_cast<double>(curveDegree(plan, vertex))});
    for (uint32_t claim = 0; claim < vertex.claims && vertex.method() == Settling::Direct; ++claim)
      addOpening();
    if (!vertex.hasSumcheck())
      continue;
    merges.push_back(alpha);
    for (const VariablePlan& variable :
         vertex.randomiser ? withHiding(plan, vertex.variables) : vertex.variables)
      rounds.push_back(
          {static_cast<double>(variable.degree), vertex.mask ? plan.sets[variable.set].size() : 0});
    if (vertex.mask)
      masks.push_back(rho);
    if (vertex.method() == Settling::Strong)
      addOpening();
  }
  return {{"the program's challenges", {{challengeDegree(graph)}}},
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
  uint64_t most = std::max<uint64_t>(largestSet(plan), plan.variant.hidingDegree);
  for (const VertexPlan& vertex : plan.vertices) {
    most = std::max({most, curveDegree(plan, vertex), uint64_t{vertex.claims}});
    for (const VariablePlan& variable : vertex.variables)
      most = std::max<uint64_t>(most, variable.degree);
  }
  for (const OraclePlan& oracle : plan.oracles)
    for (const VariablePlan& variable : oracle.variables)
      most = std::max<uint64_t>(most, variable.degree);
  return fieldSize > most;
}

// If some oracle is not close, the prover must pass that one's tests. If all are, it must get a wrong
// value through self-correction, or win against the polynomials that they are close to.
void assure(const Graph& graph, Plan& plan, const mpz_class& fieldSize, unsigned securityBits) {
  double log2Size = log2Of(fieldSize), farOracle = 0;
  double algebraic = algebraicError(graph, plan, fieldSize, securityBits == 0);
  for (const OraclePlan& oracle : plan.oracles)
    farOracle = std::max(farOracle, testError(OracleSize::of(oracle), log2Size));

  auto wrongRead = [&] {
    double sum = 0;
    for (const OraclePlan& oracle : plan.oracles)
      sum += static_cast<double>(readsOf(plan, oracle)) *
             correctionError(OracleSize::of(oracle), log2Size, plan.correctionLines);
    return sum;
  };
  for (plan.correctionLines = 1; farOracle < 1 && wrongRead() > farOracle;)
    ++plan.correctionLines;
  uint64_t queries = 0, reads = 0;
  for (const OraclePlan& oracle : plan.oracles) {
    queries += testQueries(oracle, fieldSize, readsOf(plan, oracle), plan.correctionLines);
    reads += readsOf(plan, oracle);
  }

  plan.testing =
      repeat({.algebraicError = algebraic, .testError = std::log2(farOracle)}, queries, securityBits);
  plan.trusting = repeat({.algebraicError = algebraic, .testError = -INFINITY}, reads, securityBits);
}

} // namespace spc::ipcp

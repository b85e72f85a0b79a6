#include "runtime/ipcp/prover/prover.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/prover/grid.h"
#include "runtime/ipcp/prover/sumcheck.h"

#include <algorithm>

namespace spc::ipcp {
namespace {

/// The rounds over g all ask for the same value of the plain part, and those over x for the same
/// sums of R.
Polynomial rememberingLast(Polynomial polynomial) {
  return [polynomial = std::move(polynomial), last = std::optional<Claim>()](const Point& prefix) mutable {
    if (!last || last->point != prefix)
      last = Claim{prefix, polynomial(prefix)};
    return last->value;
  };
}

} // namespace

Prover::Prover(Statement statement, const Witnesses& witnesses, ProverChannel& channel, ProverOracle& oracle)
    : Walk(std::move(statement), channel), protocol_(statement_.protocol), oracle_(oracle),
      tables_(protocol_.plan.vertices.size()) {
  for (const auto& [vertex, table] : witnesses)
    tables_[vertex] = table;
}

void Prover::prove(uint32_t repetition) {
  repetition_ = repetition;
  run();
}

void Prover::prepare() {
  const Plan& plan = protocol_.plan;
  auto isChallenge = [](const PublicTable& table) { return table.kind == PublicTable::Kind::Challenge; };
  if (std::exchange(evaluated_, true) && std::none_of(plan.publics.begin(), plan.publics.end(), isChallenge))
    return;
  for (size_t id = 0; id < plan.vertices.size(); ++id) {
    const VertexPlan& vertex = plan.vertices[id];
    if (vertex.role != VertexPlan::Role::Inner)
      continue;
    if (vertex.kind == VertexPlan::Kind::Wired)
      tables_[id] = statement_.rearrange(vertex.source, tables_[vertex.edges[0].target]);
    else if (vertex.kind == VertexPlan::Kind::Combiner)
      tables_[id] = Grid(statement_, vertex, tables_).sumOut(vertex.layout.sets.size());
  }
}

Point Prover::runSumcheck(const VertexSum& sum) {
  const VertexPlan& vertex = sum.vertex;
  if (!vertex.mask)
    return proveSum(channel_, sum.variables(), plainSummand(sum), Draw::Anywhere);

  Polynomial plain =
      rememberingLast(vertex.kind == VertexPlan::Kind::Witness ? commitmentSummand(sum) : plainSummand(sum));
  std::vector<Polynomial> randomisers(sum.claims.size());
  for (size_t j = 0; j < randomisers.size(); ++j)
    randomisers[j] = rememberingLast([&, j](const Point& g) { return randomiserAt(sum, j, g); });
  auto summand = [&](const Point& prefix) {
    return sum.randomise(prefix, plain(head(prefix, vertex.variables.size())),
                         [&](size_t j, const Point& g) { return randomisers[j](g); });
  };
  return proveStrongSum(channel_, sum.variables(), summand,
                        {protocol_.hiding(), polynomial(*vertex.mask), polynomial(*vertex.auxiliary)});
}

Polynomial Prover::plainSummand(const VertexSum& sum) {
  struct State {
    Grid grid;
    Table weights;
    size_t bound = 0;
  };
  Sets sets = sum.weightSets();
  auto bindNext = [this, &sum, sets](const State& state, const Point& prefix) {
    size_t next = state.bound;
    auto noise = [&](const Edge& edge) {
      return edge.to == Edge::To::Vertex ? noiseAt(edge.target, sum.project(edge, prefix))
                                         : protocol_.field.zero();
    };
    return State{state.grid.bind(prefix[next], noise),
                 next < sets.size() ? bindFirst(state.weights, *sets[next], prefix[next]) : state.weights,
                 next + 1};
  };
  return [bindNext, weighted = sets.size(),
          state = State{Grid(statement_, sum.vertex, tables_), sum.weights()}](const Point& prefix) mutable {
    while (state.bound + 1 < prefix.size())
      state = bindNext(state, prefix);
    State last = prefix.empty() ? state : bindNext(state, prefix);
    return dot(last.weights, last.grid.sumOut(weighted - std::min(weighted, prefix.size())));
  };
}

// The commitment's degree in each witness variable is that of an extension. Summing such a variable
// against a Lagrange polynomial therefore substitutes the claim's coordinate for it.
Polynomial Prover::commitmentSummand(const VertexSum& sum) {
  return [this, &sum](const Point& prefix) {
    Element total = protocol_.field.zero();
    for (size_t j = 0; j < sum.claims.size(); ++j)
      total += sum.claimWeight(j, prefix) *
               oracleAt(sum.vertex.edges[0].target, join(prefix, tail(sum.claims[j].point, prefix.size())));
    return total;
  };
}

Element Prover::extensionAt(uint32_t vertex, const Point& point) {
  Sets sets = protocol_.sets(protocol_.plan.vertices[vertex].layout.sets);
  return extensionOf(tables_[vertex], sets)(point) + noiseAt(vertex, point);
}

Element Prover::noiseAt(uint32_t vertex, const Point& point) {
  const VertexPlan& plan = protocol_.plan.vertices[vertex];
  if (!plan.randomiser)
    return protocol_.field.zero();
  return vanishing(protocol_.field, protocol_.sets(plan.layout.sets), point) *
         oracleAt(*plan.randomiser, point);
}

Element Prover::oracleAt(OracleId oracle, const Point& prefix) {
  return oracle_.sum(repetition_, oracle, prefix);
}

Polynomial Prover::polynomial(OracleId oracle) {
  return [this, oracle](const Point& prefix) { return oracleAt(oracle, prefix); };
}

} // namespace spc::ipcp

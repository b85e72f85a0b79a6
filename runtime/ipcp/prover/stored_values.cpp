#include "runtime/ipcp/prover/stored_values.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/prover/grid.h"

#include <algorithm>

namespace spc::ipcp {

StoredValues::StoredValues(const Statement& statement, const Witnesses& witnesses)
    : statement_(statement), tables_(statement.protocol.plan.vertices.size()) {
  for (const auto& [vertex, table] : witnesses)
    tables_[vertex] = table;
}

void StoredValues::prepare() {
  const Plan& plan = statement_.protocol.plan;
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

Element StoredValues::extensionAt(uint32_t vertex, const Point& point) {
  const Protocol& protocol = statement_.protocol;
  return extensionOf(tables_[vertex], protocol.sets(protocol.plan.vertices[vertex].layout.sets))(point);
}

Polynomial StoredValues::summand(const VertexSum& sum, Noise noise) {
  struct State {
    Grid grid;
    Table weights;
    size_t bound = 0;
  };
  Sets sets = sum.weightSets();
  auto bindNext = [noise = std::move(noise), sets](const State& state, const Point& prefix) {
    size_t next = state.bound;
    return State{state.grid.bind(prefix[next], [&](const Edge& edge) { return noise(edge, prefix); }),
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

} // namespace spc::ipcp

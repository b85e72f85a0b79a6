#include "compiler/ipcp/masking.h"

#include "compiler/plan/forms/vertex_form.h"

#include <algorithm>
#include <deque>

namespace spc::ipcp {
namespace {

uint64_t fixedBits(const Edge& edge) {
  return edge.to == Edge::To::Vertex ? std::ranges::count(edge.projections, false, &Projection::isVariable)
                                     : 0;
}

/// The part of the edge's target that it reads, as a vertex. The edge keeps its variables only.
Vertex sliceFor(const Plan& plan, const Vertex& target, Edge& edge) {
  Vertex slice{{.name = target.plan.name + ".slice"}, target.location};
  Layout& layout = slice.plan.layout;
  Edge inner = edge;
  for (size_t axis = 0; axis < edge.projections.size(); ++axis) {
    if (edge.projections[axis].isVariable) {
      layout.sets.push_back(target.plan.layout.sets[axis]);
      layout.extents.push_back(plan.sets[layout.sets.back()].size());
      inner.projections[axis] = slice.addVariable(layout.sets.back());
    }
  }
  layout.padded = layout.extents;
  slice.read(inner);
  std::erase_if(edge.projections, [](Projection projection) { return !projection.isVariable; });
  return slice;
}

// Every fixed bit of every factor adds to a selector's degree, and the sampler's cost is cubic in it.
void sliceProductsOfConstantIndices(Graph& graph) {
  constexpr uint64_t mostFixedBits = 16;
  std::vector<Vertex> ordered;
  std::vector<uint32_t> places;
  for (Vertex& vertex : graph.vertices) {
    std::vector<Edge>& edges = vertex.plan.edges;
    auto ofEdge = [&](uint32_t operand) { return fixedBits(edges[operand]); };
    bool isHeavy = !edges.empty() && plan::degreeRange(vertex.combiner, ofEdge).second > mostFixedBits;
    for (Edge& edge : edges) {
      if (edge.to == Edge::To::Vertex)
        edge.target = places[edge.target];
      if (isHeavy && fixedBits(edge) > 1) {
        ordered.push_back(sliceFor(graph.plan, ordered[edge.target], edge));
        edge.target = ordered.size() - 1;
      }
    }
    places.push_back(ordered.size());
    ordered.push_back(std::move(vertex));
  }
  graph.vertices = std::move(ordered);
}

void addDummyVariables(Graph& graph) {
  std::vector<bool> hasDummy;
  for (Vertex& vertex : graph.vertices) {
    VertexPlan& plan = vertex.plan;
    hasDummy.push_back(plan.role == VertexPlan::Role::Inner && plan.layout.sets.empty());
    bool gainsVariable = hasDummy.back() && plan.kind == VertexPlan::Kind::Combiner;
    if (hasDummy.back())
      plan.layout = {.extents = {1}, .padded = {2}, .sets = {bitSet}};
    if (hasDummy.back() && plan.kind == VertexPlan::Kind::Wired)
      graph.plan.wirings[plan.source].layout = plan.layout;
    if (gainsVariable)
      plan.variables.insert(plan.variables.begin(), {bitSet});
    for (Edge& edge : plan.edges) {
      for (Projection& projection : edge.projections)
        projection.value += gainsVariable && projection.isVariable ? 1 : 0;
      if (edge.to == Edge::To::Vertex && hasDummy[edge.target])
        edge.projections = {{false, 0}};
    }
  }
}

// Only bits are fixed in an edge to a vertex, so two selector variables serve all the edges.
void replaceConstantIndices(Graph& graph, Vertex& vertex) {
  std::map<uint32_t, Projection> selected;
  for (Edge& edge : vertex.plan.edges) {
    for (Projection& projection : edge.projections) {
      if (edge.to != Edge::To::Vertex || projection.isVariable)
        continue;
      if (!selected.contains(projection.value))
        selected[projection.value] = vertex.addVariable(bitSet);
      projection = selected[projection.value];
    }
  }
  for (const auto& [bit, variable] : selected) {
    Edge selector = graph.tableOn(bitSet, {1 - bit, bit}, variable);
    vertex.multiplyBy([&] { return vertex.read(selector); });
  }
}

void limitClaims(Graph& graph) {
  std::vector<std::deque<Edge*>> readers(graph.vertices.size());
  for (Vertex& vertex : graph.vertices)
    for (Edge& edge : vertex.plan.edges)
      if (edge.to == Edge::To::Vertex)
        readers[edge.target].push_back(&edge);

  std::vector<Vertex> ordered;
  for (size_t id = 0; id < graph.vertices.size(); ++id) {
    const Vertex& original = graph.vertices[id];
    std::deque<Edge*>& waiting = readers[id];
    size_t copyCount = waiting.size() < 2 ? 0 : (waiting.size() - 2) / (mostClaims - 1);
    // Copies that take readers first are read from later ones, so they go last.
    std::vector<Vertex> copies(copyCount, readerOf(Edge::To::Vertex, 0, original.plan.layout));
    for (size_t copy = copyCount + 1; copy-- > 0;) {
      for (uint32_t taken = 0; taken < mostClaims && !waiting.empty(); ++taken, waiting.pop_front())
        waiting.front()->target = ordered.size() + copy;
      if (copy != 0) {
        copies[copy - 1].plan.name = original.plan.name + ".copy";
        copies[copy - 1].location = original.location;
        waiting.push_back(copies[copy - 1].plan.edges.data());
      }
    }
    ordered.push_back(original);
    ordered.insert(ordered.end(), copies.begin(), copies.end());
  }
  graph.vertices = std::move(ordered);
}

} // namespace

void prepareForMasking(Graph& graph) {
  sliceProductsOfConstantIndices(graph);
  addDummyVariables(graph);
  for (Vertex& vertex : graph.vertices)
    replaceConstantIndices(graph, vertex);
  limitClaims(graph);
}

} // namespace spc::ipcp

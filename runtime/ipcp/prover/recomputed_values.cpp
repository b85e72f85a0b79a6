#include "runtime/ipcp/prover/recomputed_values.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {
namespace {

Positions picked(const Positions& from, const Positions& places) {
  Positions result;
  result.reserve(places.size());
  for (int64_t place : places)
    result.push_back(from[place]);
  return result;
}

Table gathered(const Table& table, const Positions& positions) {
  WritableTable entries(table.field(), Over::Extension, positions.size(), Contents::Any);
  gather(entries, positions, table);
  return entries;
}

std::vector<Projection> everyVariable(size_t count) {
  std::vector<Projection> projections(count);
  for (uint32_t i = 0; i < count; ++i)
    projections[i].value = i;
  return projections;
}

} // namespace

Table RecomputedValues::entries(uint32_t id, const Positions& positions) const {
  const VertexPlan& vertex = protocol_.plan.vertices[id];
  if (vertex.kind == VertexPlan::Kind::Witness)
    return gathered(witnesses_.at(id), positions);
  if (vertex.kind == VertexPlan::Kind::Wired)
    return wiredEntries(vertex, positions);

  Sets sets = setsOf(protocol_.variables(vertex.variables));
  std::vector<Reading> edges = readingsOf(vertex, 0);
  uint64_t terms = pointsOn(std::span(sets).subspan(vertex.layout.sets.size())),
           count = positions.size() * terms;
  WritableTable sums(protocol_.field, Over::Extension, positions.size());
  for (uint64_t first = 0; first < count; first += blockEntries) {
    Positions owners, points;
    for (uint64_t at = first; at < std::min(count, first + blockEntries); ++at) {
      owners.push_back(static_cast<int64_t>(at / terms));
      points.push_back(static_cast<int64_t>(positions[at / terms] * terms + at % terms));
    }
    if (Positions kept = selected(vertex, edges, points); !kept.empty())
      scatterAdd(sums, picked(owners, kept), termsAt(vertex, edges, picked(points, kept)));
  }
  return sums;
}

Table RecomputedValues::targetEntries(const Edge& edge, const Positions& positions) const {
  return edge.to == Edge::To::Public ? gathered(statement_.table(edge.target), positions)
                                     : entries(edge.target, positions);
}

Table RecomputedValues::wiredEntries(const VertexPlan& vertex, const Positions& positions) const {
  Positions owners, sources;
  const std::vector<int64_t>& wiring = statement_.wiring(vertex.source);
  for (size_t i = 0; i < positions.size(); ++i) {
    if (wiring[positions[i]] >= 0) {
      owners.push_back(static_cast<int64_t>(i));
      sources.push_back(wiring[positions[i]]);
    }
  }
  WritableTable copies(protocol_.field, Over::Extension, positions.size());
  if (!sources.empty())
    scatterAdd(copies, owners, entries(vertex.edges[0].target, sources));
  return copies;
}

// The edges to one vertex are read in one call. Otherwise a recursion that starts from a single entry would
// go down entry by entry, and never fill a block.
Table RecomputedValues::termsAt(const VertexPlan& vertex, const std::vector<Reading>& edges,
                                const Positions& points) const {
  std::vector<Table> operands(edges.size());
  std::map<uint32_t, std::vector<size_t>> byTarget;
  for (size_t i = 0; i < edges.size(); ++i) {
    if (vertex.edges[i].to == Edge::To::Vertex)
      byTarget[vertex.edges[i].target].push_back(i);
    else
      operands[i] = edges[i].entriesAt(points);
  }
  for (const auto& [target, readers] : byTarget) {
    Positions positions;
    for (size_t edge : readers)
      positions = join(std::move(positions), edges[edge].positionsAt(points));
    Table all = entries(target, positions);
    for (size_t i = 0; i < readers.size(); ++i)
      operands[readers[i]] = all.slice(i * points.size(), points.size());
  }
  WritableTable terms(protocol_.field, Over::Extension, points.size(), Contents::Any);
  combine(protocol_, vertex, terms, operands);
  return terms;
}

std::vector<Reading> RecomputedValues::readingsOf(const VertexPlan& vertex, size_t bound) const {
  Sets variables = setsOf(protocol_.variables(vertex.variables));
  std::vector<Reading> readings;
  readings.reserve(vertex.edges.size());
  for (const Edge& edge : vertex.edges)
    readings.emplace_back(
        [this, &edge](const Positions& positions) { return targetEntries(edge, positions); },
        protocol_.sets(protocol_.plan.layoutOf(edge).sets), edge.projections, variables, bound);
  return readings;
}

// A quantifier's vertex has four terms, of which its selectors keep one. Without this, a formula of n
// variables would take 8^n steps and not 2^n.
Positions RecomputedValues::selected(const VertexPlan& vertex, const std::vector<Reading>& edges,
                                     const Positions& points) const {
  Positions kept = countFrom(0, points.size());
  for (uint32_t factor : protocol_.plan.schedule.factors[&vertex - protocol_.plan.vertices.data()]) {
    if (edges[factor].isOpen()) {
      Table values = edges[factor].entriesAt(points);
      std::erase_if(kept, [&](int64_t place) { return values.isZeroAt(place); });
    }
  }
  return kept;
}

Element RecomputedValues::extensionAt(uint32_t vertex, const Point& point) {
  Sets sets = protocol_.sets(protocol_.plan.vertices[vertex].layout.sets);
  Reading whole([&](const Positions& positions) { return entries(vertex, positions); }, sets,
                everyVariable(sets.size()), sets, sets.size());
  return whole.extensionAt(protocol_.field, {point}, {0})[0];
}

// One pass gives a whole round's polynomial, and the calls of that round only evaluate it.
Polynomial RecomputedValues::summand(const VertexSum& sum, Noise noise) {
  struct Round {
    Point before;
    Table polynomial;
  };
  return [this, &sum, noise = std::move(noise), variables = protocol_.variables(sum.vertex.variables),
          round = std::optional<Round>()](const Point& prefix) mutable {
    if (prefix.empty())
      return partialSums(sum, noise, {prefix})[0];
    Point before = head(prefix, prefix.size() - 1);
    if (!round || round->before != before) {
      PointSet nodes = PointSet::nodes(protocol_.field, variables[before.size()].degree);
      std::vector<Point> prefixes;
      for (const Element& node : nodes.elements())
        prefixes.push_back(join(before, {node}));
      round = {before, nodes.interpolate(partialSums(sum, noise, prefixes))};
    }
    return evaluate(round->polynomial, prefix.back());
  };
}

Table RecomputedValues::partialSums(const VertexSum& sum, const Noise& noise,
                                    const std::vector<Point>& prefixes) const {
  const Field& field = protocol_.field;
  const VertexPlan& vertex = sum.vertex;
  size_t bound = prefixes[0].size(), rows = prefixes.size();
  Sets variables = setsOf(protocol_.variables(vertex.variables));
  std::vector<Reading> edges = readingsOf(vertex, bound);
  // An edge without open variables has one value for each prefix. Only such an edge has noise, since the
  // vanishing polynomial is zero where any variable lies in its set.
  std::vector<WritableTable> scalars(edges.size());
  for (size_t i = 0; i < edges.size(); ++i) {
    if (edges[i].isScalar()) {
      scalars[i] = edges[i].extensionAt(field, prefixes, {0});
      for (size_t row = 0; row < rows; ++row)
        scalars[i].set(row, scalars[i][row] + noise(vertex.edges[i], prefixes[row]));
    }
  }

  WritableTable sums(field, Over::Extension, rows);
  auto weightsAt = weightsOf(sum, prefixes);
  uint64_t count = pointsOn(std::span(variables).subspan(bound));
  for (uint64_t first = 0; first < count; first += blockEntries) {
    Positions points = countFrom(first, std::min(blockEntries, count - first));
    points = picked(points, selected(vertex, edges, points));
    if (points.empty())
      continue;
    Positions rowOfEach;
    for (size_t row = 0; row < rows; ++row)
      rowOfEach.insert(rowOfEach.end(), points.size(), static_cast<int64_t>(row));
    std::vector<Table> operands;
    operands.reserve(edges.size());
    for (size_t i = 0; i < edges.size(); ++i)
      operands.push_back(edges[i].isScalar() ? gathered(scalars[i], rowOfEach)
                                             : edges[i].extensionAt(field, prefixes, points));
    WritableTable terms(field, Over::Extension, rows * points.size(), Contents::Any);
    combine(protocol_, vertex, terms, operands);
    Table weights = weightsAt(points);
    for (size_t row = 0; row < rows; ++row)
      sums.set(row, sums[row] + dot(weights.slice(row * points.size(), points.size()),
                                    terms.slice(row * points.size(), points.size())));
  }
  return sums;
}

std::function<Table(const Positions&)> RecomputedValues::weightsOf(const VertexSum& sum,
                                                                   const std::vector<Point>& prefixes) const {
  const Field& field = protocol_.field;
  size_t bound = prefixes[0].size();
  Sets variables = setsOf(protocol_.variables(sum.vertex.variables));
  if (sum.vertex.kind == VertexPlan::Kind::Wired) {
    Reading table(
        [weights = sum.weights()](const Positions& positions) { return gathered(weights, positions); },
        variables, everyVariable(variables.size()), variables, bound);
    return [&field, &prefixes, table](const Positions& points) {
      return table.extensionAt(field, prefixes, points);
    };
  }
  return [&field, &sum, &prefixes, variables, bound](const Positions& points) {
    WritableTable rows(field, Over::Extension, prefixes.size() * points.size());
    for (size_t j = 0; j < sum.claims.size(); ++j) {
      std::vector<Table> factors;
      for (size_t i = bound; i < sum.claims[j].point.size(); ++i)
        factors.push_back(variables[i]->lagrange(sum.claims[j].point[i]));
      Table open = productsAt(field, std::span(variables).subspan(bound), factors, points);
      for (size_t row = 0; row < prefixes.size(); ++row)
        addScaled(rows.slice(row * points.size(), points.size()), sum.claimWeight(j, prefixes[row]), open);
    }
    return rows;
  };
}

} // namespace spc::ipcp

#include "runtime/base/text/excerpt.h"
#include "runtime/data/delimited.h"
#include "runtime/data/matrix_market.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

struct Graph {
  uint64_t vertices = 0;
  std::vector<std::pair<uint64_t, uint64_t>> edges;
};

/// Any weight but zero makes an edge.
Graph graphOfMatrix(const Document& document) {
  MatrixMarket matrix(document);
  FileShape shape = matrix.shape();
  if (shape.extents[0] != shape.extents[1])
    throw UserError("expected a graph's square matrix, but found " + shape.describe(), document.path);
  Graph graph{shape.extents[0]};
  matrix.forEachEntry([&](const MatrixMarket::Entry& entry) {
    if (entry.value.kind == Number::Kind::Invalid)
      document.fail(entry.place, "expected a weight, but found " + text::quote(entry.place));
    if (entry.value.kind != Number::Kind::Integer || entry.value.big || entry.value.small != 0)
      graph.edges.emplace_back(entry.row, entry.column);
  });
  return graph;
}

/// An edge list does not say how many vertices have no edge, so `declared` may exceed what it names.
Graph graphOfEdgeList(const Document& document, const Origin& origin, std::optional<uint64_t> declared) {
  constexpr uint64_t maxVertices = uint64_t{1} << 31;
  DelimitedTable table(document, origin, std::nullopt);
  if (table.width() != 2)
    throw UserError(fmt::format("expected two vertices on each line of an edge list, but found {} columns",
                                table.width()),
                    document.path,
                    fmt::format("help: pick two, as in {}:1,2", text::printable(document.path)));
  uint64_t limit = std::min(declared.value_or(maxVertices), maxVertices);
  Graph graph{declared.value_or(0)};
  auto vertex = [&](size_t column) {
    Number number = table.number(column);
    if (number.kind != Number::Kind::Integer || number.negative || number.big || number.small >= limit)
      document.fail(table.cell(column), fmt::format("expected a vertex from 0 to {}, but found {}", limit - 1,
                                                    text::quote(table.cell(column))));
    graph.vertices = std::max(graph.vertices, number.small + 1);
    return number.small;
  };
  while (table.nextRow())
    graph.edges.push_back({vertex(0), vertex(1)});
  return graph;
}

} // namespace

FileShape readGraph(Reading& reading) {
  const Document& document = reading.document();
  const Origin& origin = reading.origin;
  TableBuilder* builder = reading.builder;
  std::optional<uint64_t> declared;
  if (builder != nullptr && builder->spec().shape.size() == 2)
    declared = builder->spec().shape[0];
  bool isMatrix = isMatrixMarket(document) || formatOfPath(origin.path) == formatNamed("mtx");
  Graph graph = isMatrix ? graphOfMatrix(document) : graphOfEdgeList(document, origin, declared);
  FileShape shape{{graph.vertices, graph.vertices}};
  if (builder == nullptr)
    return shape;
  builder->requireShape(shape, document.path);
  std::vector<uint64_t> positions;
  for (auto [from, to] : graph.edges)
    if (from != to)
      positions.insert(positions.end(), {from * graph.vertices + to, to * graph.vertices + from});
  std::ranges::sort(positions);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  for (uint64_t position : positions)
    if (!builder->set(position, false, 1))
      throw UserError(builder->refusal({Number::Kind::Integer}, "1"), document.path);
  return shape;
}

} // namespace spc::data

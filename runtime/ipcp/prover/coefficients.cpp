#include "runtime/ipcp/prover/coefficients.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {
namespace {

/// A linear map on one axis of a table: each row of `weights` gives one row of the result.
struct AxisMap {
  Table weights;
  uint64_t from = 0, to = 0;
};

/// Applies a map to each axis, the last first. So the largest steps come last, and work on the longest rows.
WritableTable mapEveryAxis(const Table& table, const std::vector<AxisMap>& maps) {
  constexpr uint64_t entriesPerTask = 1 << 16;
  WritableTable mapped = table.clone();
  uint64_t inner = 1;
  for (auto map = maps.rbegin(); map != maps.rend(); inner *= map->to, ++map) {
    uint64_t rows = mapped.size() / inner / map->from * map->to;
    WritableTable next(table.field(), Over::Extension, rows * inner, Contents::Any);
    parallelFor(rows, 1 + entriesPerTask / inner, [&](uint64_t begin, uint64_t end) {
      for (uint64_t row = begin; row < end; ++row)
        combineRows(next.slice(row * inner, inner), map->weights.slice(row % map->to * map->from, map->from),
                    mapped.slice(row / map->to * map->from * inner, map->from * inner), inner);
    });
    mapped = next;
  }
  return mapped;
}

uint64_t coefficientCount(const Variables& variables) {
  uint64_t count = 1;
  for (const Variable& variable : variables)
    count *= variable.degree + 1;
  return count;
}

/// From the values at the first degree + 1 elements to the coefficients.
AxisMap interpolation(const Field& field, uint64_t degree) {
  PointSet nodes = PointSet::nodes(field, degree);
  WritableTable weights(field, Over::Extension, nodes.size() * nodes.size());
  for (uint64_t node = 0; node < nodes.size(); ++node) {
    WritableTable unit(field, Over::Extension, nodes.size());
    unit.set(node, field.one());
    Table lagrange = nodes.interpolate(unit);
    for (uint64_t power = 0; power < nodes.size(); ++power)
      weights.set(power * nodes.size() + node, lagrange[power]);
  }
  return {weights, nodes.size(), nodes.size()};
}

/// From the coefficients to the values at every element.
AxisMap evaluationEverywhere(const Field& field, uint64_t degree) {
  uint64_t size = field.spec().size().get_ui(), width = degree + 1;
  WritableTable weights(field, Over::Extension, size * width);
  for (uint64_t n = 0; n < size; ++n)
    weights.slice(n * width, width).assign(powers(field.nth(n), width));
  return {weights, width, size};
}

} // namespace

// Like extensionOf, it keeps the coefficients that are left after each coordinate of the last prefix.
Polynomial densePolynomial(const Field& field, const Variables& variables, Random& random) {
  WritableTable coefficients(field, Over::Extension, coefficientCount(variables));
  random.fill(coefficients);
  auto contract = [&field](const Table& table, const Table& weights) -> Table {
    WritableTable rest(field, Over::Extension, table.size() / weights.size());
    combineRows(rest, weights, table, rest.size());
    return rest;
  };
  return [contract, variables, bound = std::vector<Table>{coefficients},
          last = Point()](const Point& prefix) mutable {
    bound.resize(sharedLength(prefix, last) + 1);
    for (size_t i = bound.size() - 1; i < prefix.size(); ++i)
      bound.push_back(contract(bound.back(), powers(prefix[i], variables.at(i).degree + 1)));
    last = prefix;
    Table rest = bound.back();
    for (size_t i = prefix.size(); i < variables.size(); ++i)
      rest = contract(rest, variables[i].set->powerSums(variables[i].degree + 1));
    return rest[0];
  };
}

Table coefficientsOf(const Field& field, const Variables& variables, const Polynomial& polynomial) {
  std::vector<AxisMap> maps;
  std::vector<Elements> nodes;
  for (const Variable& variable : variables) {
    maps.push_back(interpolation(field, variable.degree));
    nodes.push_back(consecutive(field, 0, variable.degree + 1));
  }
  WritableTable values(field, Over::Extension, coefficientCount(variables));
  Point point(variables.size());
  for (uint64_t place = 0; place < values.size(); ++place) {
    for (uint64_t i = point.size(), rest = place; i-- > 0; rest /= nodes[i].size())
      point[i] = nodes[i][rest % nodes[i].size()];
    values.set(place, polynomial(point));
  }
  return mapEveryAxis(values, maps);
}

WritableTable valuesEverywhere(const Variables& variables, const Table& coefficients) {
  std::vector<AxisMap> maps;
  maps.reserve(variables.size());
  for (const Variable& variable : variables)
    maps.push_back(evaluationEverywhere(coefficients.field(), variable.degree));
  return mapEveryAxis(coefficients, maps);
}

} // namespace spc::ipcp

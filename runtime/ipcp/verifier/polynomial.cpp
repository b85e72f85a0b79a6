#include "runtime/ipcp/verifier/polynomial.h"

#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::ipcp {

Point head(const Point& point, size_t count) {
  return {point.begin(), point.begin() + std::min(count, point.size())};
}

Point tail(const Point& point, size_t count) {
  return {point.begin() + std::min(count, point.size()), point.end()};
}

size_t sharedLength(const Point& a, const Point& b) {
  return std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first - a.begin();
}

Polynomial fixFirst(Polynomial polynomial, Point prefix) {
  return [polynomial = std::move(polynomial), prefix = std::move(prefix)](const Point& rest) {
    return polynomial(join(prefix, rest));
  };
}

Table interpolate(const Field& field, uint64_t degree,
                  const std::function<Element(const Element&)>& function) {
  PointSet nodes = PointSet::nodes(field, degree);
  WritableTable values(field, Over::Extension, nodes.size());
  for (uint64_t i = 0; i < nodes.size(); ++i)
    values.set(i, function(nodes.elements()[i]));
  return nodes.interpolate(values);
}

WritableTable bindFirst(const Table& table, const PointSet& set, const Element& value) {
  WritableTable bound(table.field(), Over::Extension, table.size() / set.size());
  combineRows(bound, set.lagrange(value), table, bound.size());
  return bound;
}

Polynomial extensionOf(Table table, Sets sets) {
  return [bound = std::vector{std::move(table)}, sets = std::move(sets),
          last = Point()](const Point& prefix) mutable {
    bound.resize(sharedLength(prefix, last) + 1);
    for (size_t i = bound.size() - 1; i < prefix.size(); ++i)
      bound.push_back(bindFirst(bound.back(), *sets.at(i), prefix[i]));
    last = prefix;
    return dot(ones(bound[0].field(), Over::Extension, bound.back().size()), bound.back());
  };
}

Table lagrangeWeights(const Field& field, const Sets& sets, const Point& point) {
  Table weights = Table::of(field, {field.one()});
  for (size_t i = sets.size(); i-- > 0;) {
    Table factors = sets[i]->lagrange(point.at(i));
    WritableTable wider(field, Over::Extension, factors.size() * weights.size());
    for (uint64_t row = 0; row < factors.size(); ++row)
      scale(wider.slice(row * weights.size(), weights.size()), factors[row], weights);
    weights = wider;
  }
  return weights;
}

Element firstTermSelector(const Field& field, const Sets& sets, const Point& prefix) {
  Element product = field.one();
  for (size_t i = 0; i < prefix.size(); ++i)
    product *= sets.at(i)->lagrange(prefix[i])[0];
  return product;
}

Element vanishing(const Field& field, const Sets& sets, const Point& point) {
  Element product = field.one();
  for (size_t i = 0; i < sets.size(); ++i)
    product *= sets[i]->vanishing(point.at(i));
  return product;
}

Sets setsOf(const Variables& variables) {
  Sets sets;
  sets.reserve(variables.size());
  for (const Variable& variable : variables)
    sets.push_back(variable.set);
  return sets;
}

} // namespace spc::ipcp

#include "runtime/ipcp/prover/reading.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {

Reading::Reading(Entries entries, const Sets& sets, const std::vector<Projection>& projections,
                 const Sets& variables, size_t bound)
    : entries_(std::move(entries)) {
  for (size_t axis = 0; axis < sets.size(); ++axis) {
    uint64_t stride = pointsOn(std::span(sets).subspan(axis + 1));
    auto [isVariable, value] = projections[axis];
    if (!isVariable) {
      base_ += value * stride;
    } else if (value >= bound) {
      open_.add(variables, value, stride);
      isScalar_ = false;
    } else {
      Axes& axes = value + 1 == bound ? last_ : earlier_;
      axes.sets.push_back(sets[axis]);
      axes.variables.push_back(value);
      axes.strides.push_back(stride);
    }
  }
  for (Axes* axes : {&earlier_, &last_})
    for (size_t i = 0; i < axes->sets.size(); ++i)
      axes->offsets.add(axes->sets, i, axes->strides[i]);
}

WritableTable Reading::extensionAt(const Field& field, const std::vector<Point>& prefixes,
                                   const Positions& points) const {
  WritableTable rows(field, Over::Extension, prefixes.size() * points.size());
  Positions choices = countFrom(0, pointsOn(last_.sets)), offsets = last_.offsets(choices);
  std::vector<Table> weights;
  weights.reserve(prefixes.size());
  for (const Point& prefix : prefixes)
    weights.push_back(productsAt(field, last_.sets, last_.lagrange(prefix), choices));
  for (size_t choice = 0; choice < choices.size(); ++choice) {
    Table part = sumOverEarlier(field, prefixes[0], open_(points, base_ + offsets[choice]));
    for (size_t row = 0; row < prefixes.size(); ++row)
      addScaled(rows.slice(row * points.size(), points.size()), weights[row][choice], part);
  }
  return rows;
}

std::vector<Table> Reading::Axes::lagrange(const Point& prefix) const {
  std::vector<Table> factors;
  factors.reserve(sets.size());
  for (size_t i = 0; i < sets.size(); ++i)
    factors.push_back(sets[i]->lagrange(prefix[variables[i]]));
  return factors;
}

Table Reading::sumOverEarlier(const Field& field, const Point& prefix, const Positions& starts) const {
  if (earlier_.sets.empty())
    return entries_(starts);
  std::vector<Table> factors = earlier_.lagrange(prefix);
  WritableTable sums(field, Over::Extension, starts.size()), part = sums.clone();
  uint64_t terms = pointsOn(earlier_.sets), atOnce = std::max<uint64_t>(1, blockEntries / starts.size());
  for (uint64_t first = 0; first < terms; first += atOnce) {
    Positions choices = countFrom(first, std::min(atOnce, terms - first)), positions;
    for (int64_t offset : earlier_.offsets(choices))
      for (int64_t start : starts)
        positions.push_back(start + offset);
    combineRows(part, productsAt(field, earlier_.sets, factors, choices), entries_(positions), starts.size());
    add(sums, sums, part);
  }
  return sums;
}

} // namespace spc::ipcp

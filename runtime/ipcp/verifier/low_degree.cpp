#include "runtime/ipcp/verifier/low_degree.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/plan/bounds.h"

namespace spc::ipcp {

Line Line::single(const Field& field, const Point& point) {
  return {point, Point(point.size(), field.zero()), WritableTable(field, Over::Extension, 1)};
}

Point Line::at(const Element& parameter) const {
  Point point = base;
  for (size_t i = 0; i < point.size(); ++i)
    point[i] += parameter * direction[i];
  return point;
}

UntrustedOracle::UntrustedOracle(const Field& field, Variables variables, LineQuery query, Random& coins)
    : field_(field), variables_(std::move(variables)), query_(std::move(query)), coins_(coins) {
  for (const Variable& variable : variables_)
    totalDegree_ += variable.degree;
}

// A polynomial of total degree D has degree at most D on every line, and one of degree d_i in its i-th
// variable has at most that on a line along that axis. The first test shows that the oracle is close to some
// polynomial, and the others that this polynomial has the right degree in each variable.
void UntrustedOracle::test() const {
  mpz_class fieldSize = field_.spec().size();
  if (fitsOnLine(totalDegree_, fieldSize)) {
    Point base = randomPoint();
    restrictTo(base, randomPoint(), totalDegree_, totalDegreeChecks(totalDegree_), Check::TotalDegree);
  }
  for (size_t i = 0; i < variables_.size(); ++i) {
    if (!fitsOnLine(variables_[i].degree, fieldSize))
      continue;
    Point axis(variables_.size(), field_.zero());
    axis[i] = field_.one();
    restrictTo(randomPoint(), axis, variables_[i].degree, 1, Check::IndividualDegree);
  }
}

// The oracle may be wrong at the very point that is asked for. But every other point of a random line through
// it is uniform, so the value is read as the constant coefficient of the restriction to such a line.
Element UntrustedOracle::selfCorrect(const Point& point, unsigned lines) const {
  if (!fitsOnLine(totalDegree_, field_.spec().size()))
    return query_(Line::single(field_, point))[0];
  auto readOnce = [&] { return restrictTo(point, randomPoint(), totalDegree_, 1, Check::SelfCorrection)[0]; };
  Element value = readOnce();
  for (unsigned line = 1; line < lines; ++line)
    require(readOnce() == value, Check::SelfCorrection);
  return value;
}

Table UntrustedOracle::restrictTo(Point base, Point direction, uint64_t degree, uint64_t checks,
                                  Check check) const {
  PointSet nodes(consecutive(field_, 1, degree + 1));
  WritableTable parameters(field_, Over::Extension, nodes.size() + checks);
  WritableTable extra = parameters.slice(nodes.size(), checks);
  parameters.slice(0, nodes.size()).assign(Table::of(field_, nodes.elements()));
  coins_.fill(extra);
  Table answers = query_({std::move(base), std::move(direction), parameters});
  Table restriction = nodes.interpolate(answers.slice(0, nodes.size()));
  require(haveSameEntries(evaluate(restriction, extra), answers.slice(nodes.size(), checks)), check);
  return restriction;
}

Point UntrustedOracle::randomPoint() const {
  WritableTable point(field_, Over::Extension, variables_.size());
  coins_.fill(point);
  return point.elements();
}

} // namespace spc::ipcp

#include "runtime/ipcp/verifier/curve.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {

Curve::Curve(const Field& field, const Claims& claims, Point suffix, const Variables& oracle)
    : nodes_(PointSet::nodes(field, claims.size() - 1)), suffix_(std::move(suffix)) {
  for (size_t i = 0; i + suffix_.size() < oracle.size(); ++i) {
    WritableTable values(field, Over::Extension, claims.size());
    for (size_t j = 0; j < claims.size(); ++j)
      values.set(j, claims[j].point.at(i));
    coordinates_.push_back(values);
    degree_ += (claims.size() - 1) * oracle[i].degree;
  }
}

Point Curve::at(const Element& parameter) const {
  Table weights = nodes_.lagrange(parameter);
  Point point;
  for (const Table& values : coordinates_)
    point.push_back(dot(weights, values));
  return join(std::move(point), suffix_);
}

// The parameter is drawn after the restriction is sent. A false restriction agrees with the true one at no
// more parameters than the curve's degree.
Table verifyRestriction(VerifierChannel& channel, const Curve& curve, const Reader& oracle) {
  Table restriction = channel.receive("curve", curve.degree() + 1);
  Element parameter = channel.challenge("t", {});
  require(oracle(curve.at(parameter)) == evaluate(restriction, parameter), Check::OracleValue);
  return restriction;
}

} // namespace spc::ipcp

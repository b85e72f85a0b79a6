#pragma once

#include "runtime/ipcp/verifier/curve.h"
#include "runtime/ipcp/verifier/statement.h"

namespace spc::ipcp {

/// The sum that a vertex's claims state, once merged with the coefficients alpha.
///
/// An inner vertex's *randomised extension* is its extension plus vanishing(X) times the sum of
/// R(X, g) over g in G^k. Claims at the points gamma_j on it are therefore claims on the sum, over x
/// and g, of
///
///   first(g) weight(x) combiner(x) + first(x) sum_j alpha_j vanishing(gamma_j) R(gamma_j, g),
///
/// where `first` keeps one term of a sum. Any other vertex sums the *plain* part, weight times
/// combiner, over x alone.
class VertexSum {
public:
  VertexSum(const Statement& statement, const VertexPlan& vertex, Claims claims, Elements coefficients);

  /// x, and then g.
  Variables variables() const;
  Element total() const;
  /// The sets of the first variables of x, on which the weight depends, and its table on them.
  Sets weightSets() const;
  Table weights() const;
  /// The weight at a point that starts with x.
  Element weightAt(const Point& point) const;
  /// alpha_j times the Lagrange polynomial of gamma_j, in the variables that `prefix` fixes.
  Element claimWeight(size_t j, const Point& prefix) const;

  /// The point at which `edge` reads its target, given a point that starts with x.
  Point project(const Edge& edge, const Point& point) const;
  /// The plain part at x, given the value of each edge that is not public.
  Element plainAt(const Point& point, const std::function<Element(const Edge&)>& edgeValue) const;
  /// The summand's partial sum, given the plain part's and access to R(gamma_j, g).
  Element randomise(const Point& prefix, const Element& plain,
                    const std::function<Element(size_t j, const Point& g)>& randomiser) const;
  /// The curve through the points (gamma_j, g) that the summand reads R at.
  Curve randomiserCurve(const Point& point) const;

  const Statement& statement;
  const VertexPlan& vertex;
  const Claims claims;

private:
  const Protocol& protocol_;
  Elements coefficients_;
  Sets ownSets_, sumSets_;
};

/// The claim with which the walk starts at an output or an assertion.
Claim rootClaim(const Statement& statement, const VertexPlan& vertex, Point point);

/// The curve through the claims on a witness that is not hidden.
Curve witnessCurve(const Protocol& protocol, const VertexPlan& vertex, const Claims& claims);

/// The vertex's combiner at each entry of `operands`, which lie over E.
void combine(const Protocol& protocol, const VertexPlan& vertex, const WritableTable& out,
             const std::vector<Table>& operands);

} // namespace spc::ipcp

#pragma once

#include "runtime/core/algebra/table.h"

// A univariate polynomial is the table of its coefficients over E, lowest first.
namespace spc {

Element evaluate(const Table& polynomial, const Element& point);
/// At many points, which may lie in F or in E.
WritableTable evaluate(const Table& polynomial, const Table& points);

WritableTable ones(const Field& field, Over over, uint64_t size);
/// Row j is each point to the power j, for `count` rows of one entry for each point.
Table powersOf(const Table& points, uint64_t count);
/// Each point to that power.
Table raised(const Table& points, uint64_t exponent);
/// 1, x, x^2, ...
Table powers(const Element& x, uint64_t count);

/// Field::nth of `first`, `first + 1`, ...
Elements consecutive(const Field& field, uint64_t first, uint64_t count);

/// One or more distinct elements: a set to sum over, or nodes to interpolate on.
///
/// The set's *vanishing polynomial* is N(X), the product of X - h over its elements h. The *Lagrange
/// polynomial* of h is 1 at h and 0 at the other elements. It is w_h N(X) / (X - h), with w_h = 1 / N'(h).
class PointSet {
public:
  explicit PointSet(Elements elements);
  /// The nodes that fix a polynomial of this degree.
  static PointSet nodes(const Field& field, uint64_t degree) {
    return PointSet(consecutive(field, 0, degree + 1));
  }

  const Elements& elements() const { return elements_; }
  uint64_t size() const { return elements_.size(); }

  const Table& vanishing() const { return vanishing_; }
  Element vanishing(const Element& x) const { return evaluate(vanishing_, x); }
  /// Each element's Lagrange polynomial, at x.
  Table lagrange(const Element& x) const;
  /// The polynomial of degree below size() that takes these values on the set.
  WritableTable interpolate(const Table& values) const;
  /// The sums over the set of h^0, h^1, ...: the functional that sums a polynomial over it.
  Table powerSums(uint64_t count) const;

private:
  Table weightedPowerSums(const Table& weights, uint64_t count) const;

  Elements elements_;
  Table table_, vanishing_;
  /// Each w_h.
  Table weights_;
};

} // namespace spc

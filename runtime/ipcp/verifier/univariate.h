#pragma once

#include "runtime/core/algebra/table.h"

// A univariate polynomial is the table of its coefficients over E, lowest first.
namespace spc::ipcp {

Element evaluate(const Table& polynomial, const Element& point);
Table evaluate(const Table& polynomial, const Table& points);

bool isAllZero(const Table& table);
/// Of two tables of one size, over one field.
bool haveSameEntries(const Table& a, const Table& b);

/// 1, x, x^2, ...
Table powers(const Element& x, uint64_t count);

/// Field::nth of `first`, `first + 1`, ...
Elements consecutive(const Field& field, uint64_t first, uint64_t count);

/// One or more distinct elements: a set to sum over, or nodes to interpolate on.
class PointSet {
public:
  explicit PointSet(Elements elements);
  /// The nodes that fix a polynomial of this degree.
  static PointSet nodes(const Field& field, uint64_t degree) {
    return PointSet(consecutive(field, 0, degree + 1));
  }

  const Elements& elements() const { return elements_; }
  uint64_t size() const { return elements_.size(); }

  /// The product of x - h over the set.
  Element vanishing(const Element& x) const { return evaluate(vanishing_, x); }
  /// Each element's Lagrange polynomial, at x.
  Table lagrange(const Element& x) const;
  /// The polynomial of degree below size() that takes these values on the set.
  Table interpolate(const Table& values) const;
  /// The sums over the set of h^0, h^1, ...: the functional that sums a polynomial over it.
  Table powerSums(uint64_t count) const;

private:
  Table weightedPowerSums(const Table& weights, uint64_t count) const;

  Elements elements_;
  Table table_, vanishing_;
  /// The inverse of the vanishing polynomial's derivative, at each element.
  Table weights_;
};

} // namespace spc::ipcp

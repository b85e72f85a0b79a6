#pragma once

#include "runtime/core/algebra/table.h"

namespace spc::argument {

/// A basis of polynomials, at some points. As in code.h, its polynomial X_j is the product of the *factors*
/// W_i over the set bits i of j.
class BasisValues {
public:
  /// Entry i is W_i at every point. There is at least one, and they serve every j below 2^(their number).
  explicit BasisValues(std::vector<Table> factors)
      : field_(&factors.at(0).field()), over_(factors[0].over()), points_(factors[0].size()),
        factors_(std::move(factors)) {}
  /// X_j = X^j, for j below 2^bits. The points may lie in F or in E.
  static BasisValues ofPowers(const Table& points, unsigned bits);

  uint64_t points() const { return points_; }
  const Table& factor(unsigned bit) const { return factors_.at(bit); }
  /// At some of the points.
  BasisValues slice(uint64_t begin, uint64_t count) const;
  /// Takes W_0 away and returns it. What was X_(2j) is then X_j.
  Table takeLowest();

  /// Row j is X_j at every point, for `count` rows.
  Table firstRows(uint64_t count) const;
  /// The sum over j of coefficients[j] X_(first + j), at every point.
  WritableTable evaluate(const Table& coefficients, uint64_t first = 0) const;

private:
  const Field* field_;
  Over over_;
  uint64_t points_;
  std::vector<Table> factors_;
};

} // namespace spc::argument

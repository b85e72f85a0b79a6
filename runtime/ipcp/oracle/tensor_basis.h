#pragma once

#include "runtime/ipcp/oracle/matrix.h"

#include <optional>

namespace spc::ipcp {

/// A non-zero linear functional on the coefficients of one variable, and a `dual` vector on which
/// it is one.
struct Functional {
  Table weights, dual;
};

/// One step of Raz and Shpilka's algorithm. The step before keeps a basis e_1 ... e_r of the queries
/// cut off after the earlier variables. This one keeps a basis of their products x (x) f with this
/// variable's functional, where x holds coordinates in that basis.
///
/// The query that added e_i is still independent here: it is *carried* as e_i (x) f_i. A query that
/// first becomes independent here is *new*. The carried ones occupy separate columns, so dividing by
/// them is cheap, and only the new ones need elimination. A query is new at one step only, so all
/// the steps together cost what one Gaussian elimination does.
class TensorBasis {
public:
  TensorBasis(const Field& field, uint32_t degree);

  /// Adds e (x) f, where e has just joined the earlier step's basis.
  void carry(const Functional& f);
  /// The coordinates of x (x) f in the basis; or, if it is independent, nothing, and it is added.
  std::optional<Table> express(const Table& x, const Functional& f);
  /// A vector that is added takes the next place.
  int64_t size() const { return static_cast<int64_t>(carriedSlots_.size() + newSlots_.size()); }

private:
  /// The multiples of the new vectors that match x (x) f at every pivot.
  Table solve(const Table& x, const Functional& f) const;
  /// The sum of those multiples, less x (x) f, with a row for each coefficient.
  WritableTable excess(const Table& x, const Functional& f, const Table& multiples) const;
  /// Takes the carried vectors out of `excess`, and returns their multiples in it.
  WritableTable removeCarried(const WritableTable& excess) const;
  void addNew(const Table& x, const Functional& f, const Table& multiples, const Table& residue);

  const Field& field_;
  uint64_t width_;
  /// Each vector's place in the basis, which is the order of arrival.
  std::vector<int64_t> carriedSlots_, newSlots_;
  /// A column for each carried vector.
  Matrix carriedWeights_, carriedDuals_;
  /// The x of each new vector as a row, and its f as a column.
  Matrix newPrefixes_, newWeights_;
  /// Each new vector's row. A sumcheck round's queries have one x, and share its row.
  std::vector<int64_t> prefixRows_;
  /// A new vector's pivot is a functional that is zero on the carried vectors. On x (x) f it is
  /// x[pivotColumns_] times the product of f with its column of `pivotWeights_`.
  std::vector<int64_t> pivotColumns_;
  Matrix pivotWeights_;
  /// The inverse of the matrix whose rows hold the pivots' values on each new vector.
  Matrix inverse_;
};

} // namespace spc::ipcp

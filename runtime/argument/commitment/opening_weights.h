#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/basis_values.h"

namespace spc::argument {

/// The plan's kept blocks of a table that has `perBlock` entries for each block, and then zeros up to `size`.
WritableTable copyKeptBlocks(const abi::OpeningPlan& plan, const Table& table, uint64_t perBlock,
                             uint64_t size);

/// The vector b of an opening's claim on <b, u>, which is too long for a verifier to write out before the
/// last level. It is kept as
///
///     b[j] = scale eq(point, j') + listed[j] + sum over i of coefficient_i X_(first_i + j)(x_i),
///
/// where j' is the place that entry j had before the unused blocks were left out. The listed part is for the
/// pad, and there are terms for each point x_i at which an earlier level was queried or sampled, in a basis
/// of polynomials X_j.
class OpeningWeights {
public:
  OpeningWeights(const Field& field, const abi::OpeningPlan& plan, Elements point)
      : field_(field), plan_(plan), scale_(field.one()), point_(std::move(point)),
        listed_(WritableTable(field, Over::Extension, 0)) {}

  void setListed(Table weights) { listed_ = std::move(weights); }
  /// A term for each point of the basis.
  void addValues(const BasisValues& basis, uint64_t first, const Table& coefficients);
  /// Sets the lowest bits of j to challenges.
  void fold(const Elements& coordinates);
  /// <b, u>, at the last level.
  Element times(const Table& u) const;

private:
  struct Terms {
    BasisValues basis;
    /// The coefficients for each value of `first`. There are two values at most, and they are adjacent.
    std::map<uint64_t, WritableTable> byFirst;

    void fold(const Element& r);
  };

  const Field& field_;
  const abi::OpeningPlan& plan_;
  Element scale_;
  Elements point_;
  Table listed_;
  std::vector<Terms> terms_;
};

/// Writes the sum over r of eq(rowPoint, r) times row r, where entry i lies in row i mod R. Zeros fill up the
/// last column.
void foldRows(const WritableTable& folded, const Table& interleaved, const Elements& rowPoint);

} // namespace spc::argument

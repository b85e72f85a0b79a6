#pragma once

#include "runtime/abi/opening_plan.h"
#include "runtime/core/algebra/table.h"

namespace spc::argument {

/// The plan's kept blocks of a table that has `perBlock` entries for each block, and then zeros up to `size`.
WritableTable copyKeptBlocks(const abi::OpeningPlan& plan, const Table& table, uint64_t perBlock,
                             uint64_t size);

/// The vector b of an opening's claim on <b, u>, which is too long for a verifier to write out before the
/// last level. It is kept as
///
///     b[j] = scale eq(point, j') + listed[j] + sum over i of coefficient_i x_i^j,
///
/// where j' is the place that entry j had before the unused blocks were left out. The listed part is for the
/// pad, and there is a term for each point x_i at which an earlier level was queried or sampled.
class OpeningWeights {
public:
  OpeningWeights(const Field& field, const abi::OpeningPlan& plan, Elements point)
      : field_(field), plan_(plan), scale_(field.one()), point_(std::move(point)),
        listed_(WritableTable(field, Over::Extension, 0)) {}

  void setListed(Table weights) { listed_ = std::move(weights); }
  /// The points may lie in F or in E.
  void addPowers(const Table& points, const Table& coefficients);
  /// Sets the lowest bits of j to challenges.
  void fold(const Elements& coordinates);
  /// <b, u>, at the last level.
  Element times(const Table& u) const;

private:
  struct Powers {
    WritableTable points, coefficients;
  };

  const Field& field_;
  const abi::OpeningPlan& plan_;
  Element scale_;
  Elements point_;
  Table listed_;
  std::vector<Powers> powers_;
};

/// Writes the sum over r of eq(rowPoint, r) times row r, where entry i lies in row i mod R. Zeros fill up the
/// last column.
void foldRows(const WritableTable& folded, const Table& interleaved, const Elements& rowPoint);

} // namespace spc::argument

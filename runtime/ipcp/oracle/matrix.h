#pragma once

#include "runtime/core/algebra/table.h"

namespace spc::ipcp {

/// A row-major matrix over E that grows by zero rows and columns.
class Matrix {
public:
  Matrix(const Field& field, uint64_t rows, uint64_t columns);

  uint64_t rows() const { return rows_; }
  uint64_t columns() const { return columns_; }
  void grow(uint64_t rows, uint64_t columns);

  Table row(uint64_t index) const { return entries_.slice(index * stride_, columns_); }
  WritableTable row(uint64_t index) { return entries_.slice(index * stride_, columns_); }
  /// A copy.
  WritableTable column(uint64_t index) const;
  void appendColumn(const Table& values);

  /// out = the sum over r of weights[r] * row(r).
  void combine(const WritableTable& out, const Table& weights) const;

private:
  uint64_t rows_, columns_, rowCapacity_, stride_;
  WritableTable entries_;
};

} // namespace spc::ipcp

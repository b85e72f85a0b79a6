#include "runtime/ipcp/oracle/matrix.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {

Matrix::Matrix(const Field& field, uint64_t rows, uint64_t columns)
    : rows_(rows), columns_(columns), rowCapacity_(rows), stride_(columns),
      entries_(field, Over::Extension, rows * columns) {}

void Matrix::grow(uint64_t rows, uint64_t columns) {
  if (rows > rowCapacity_ || columns > stride_) {
    auto roomFor = [](uint64_t wanted, uint64_t room) { return wanted <= room ? room : wanted * 3 / 2 + 4; };
    Matrix larger(entries_.field(), roomFor(rows, rowCapacity_), roomFor(columns, stride_));
    for (uint64_t index = 0; index < rows_; ++index)
      larger.row(index).slice(0, columns_).assign(row(index));
    *this = larger;
  }
  rows_ = rows;
  columns_ = columns;
}

WritableTable Matrix::column(uint64_t index) const {
  WritableTable values(entries_.field(), Over::Extension, rows_);
  for (uint64_t at = 0; at < rows_; ++at)
    values.set(at, entries_[at * stride_ + index]);
  return values;
}

void Matrix::appendColumn(const Table& values) {
  grow(rows_, columns_ + 1);
  for (uint64_t at = 0; at < rows_; ++at)
    entries_.set(at * stride_ + columns_ - 1, values[at]);
}

void Matrix::combine(const WritableTable& out, const Table& weights) const {
  SPC_ASSERT(out.size() == columns_ && weights.size() == rows_);
  combineRows(out, weights, entries_, stride_);
}

} // namespace spc::ipcp

#pragma once

#include "runtime/abi/interface.h"

namespace spc::data {

/// It saturates.
uint64_t entryCount(std::span<const uint64_t> shape);

/// `[3, 5]`.
std::string toString(const abi::Shape& shape);
/// The index of a row-major position, as `[2, 4]`; nothing for a scalar.
std::string describeIndex(const abi::Shape& shape, uint64_t position);

/// The shape that a file holds.
struct FileShape {
  abi::Shape extents;
  /// Rows and columns, which may also hold a table of more dimensions with the leading ones down
  /// the rows.
  bool isGrid = false;
  /// Advice for when it does not fit.
  std::string help;

  /// Extents of 1 do not matter, so a row or a column is a vector.
  bool fits(const abi::Shape& declared) const;
  std::string describe() const;
};

} // namespace spc::data

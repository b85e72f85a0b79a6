#pragma once

#include "runtime/core/algebra/bit_sums.h"

namespace spc::argument {

/// The grid has the points 0, 1 and infinity in each variable.
constexpr uint32_t bitGridDegree = 2;

/// Sums A_1 B_1 + A_2 B_2 + ... over one *chunk* of the lower bits, at every point of a grid in the highest.
/// There a multilinear factor is still a bit: at infinity it is the exclusive or of its two halves. So each
/// point takes a few operations on whole lines, and one sum of the weights where the result is set.
class BitGrid {
public:
  BitGrid(const Field& field, const BitDot& dot, unsigned variables, size_t factors, uint64_t chunkBytes);

  /// Each factor is a chunk for each corner of the grid, side by side. In the result, the highest variable's
  /// point is the most significant digit.
  const Table& sum(std::span<uint8_t* const> factors);

private:
  void descend(unsigned depth, uint64_t cell);

  const Field& field_;
  const BitDot& dot_;
  unsigned variables_;
  size_t factors_;
  uint64_t chunkBytes_, factorBytes_;
  WritableBuffer slopes_, product_;
  /// By depth and then by factor: its corners that are left.
  std::vector<const uint8_t*> places_;
  WritableTable sums_;
};

} // namespace spc::argument

#pragma once

#include "runtime/ipcp/verifier/polynomial.h"

// A point of a product of sets is a number, whose digits are the places of its coordinates in their sets. The
// last variable is the lowest digit.
namespace spc::ipcp {

using Positions = std::vector<int64_t>;

/// The number of points.
uint64_t pointsOn(std::span<const PointSet* const> sets);

/// first, first + 1, ...
Positions countFrom(uint64_t first, uint64_t count);

/// Moves the digits of points to other places.
class DigitMap {
public:
  /// Adds `stride` times the digit of the variable `index` of a point on `sets`.
  void add(std::span<const PointSet* const> sets, size_t index, uint64_t stride);
  Positions operator()(const Positions& points, uint64_t base = 0) const;

private:
  /// point / place % size * stride.
  struct Run {
    uint64_t place, size, stride;
  };
  std::vector<Run> runs_;
};

/// For each point on `sets`, the product over i of factors[i] at its i-th digit. Later digits may have none.
Table productsAt(const Field& field, std::span<const PointSet* const> sets, const std::vector<Table>& factors,
                 const Positions& points);

} // namespace spc::ipcp

#pragma once

#include "runtime/core/algebra/table.h"

// A point has a coordinate for each bit, lowest first.
namespace spc {

/// Coordinates for the bits of `mask` alone.
struct PartialPoint {
  uint64_t mask = 0;
  /// By bit.
  Elements coordinates;

  void set(unsigned bit, const Element& coordinate);
};

/// eq(a, b) for one coordinate.
Element equality(const Element& a, const Element& b);

/// eq(point, x) for each packed assignment x of the bits in `mask`. A bit in `unweighted` gives the
/// factor 1 for both of its values.
WritableTable equalityTable(const Field& field, const Elements& point, uint64_t mask,
                            uint64_t unweighted = 0);

/// eq(point, x) on the bits of a mask, from tables that each cover a few of them.
class SplitEquality {
public:
  SplitEquality(const Field& field, const Elements& point, uint64_t mask);
  /// For each of `points`.
  void evaluate(std::span<const uint64_t> points, const WritableTable& out) const;

private:
  std::vector<std::pair<uint64_t, Table>> pieces_;
};

} // namespace spc

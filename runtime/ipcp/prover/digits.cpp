#include "runtime/ipcp/prover/digits.h"

#include "runtime/core/algebra/vector_ops.h"

#include <bit>
#include <numeric>

namespace spc::ipcp {

uint64_t pointsOn(std::span<const PointSet* const> sets) {
  uint64_t points = 1;
  for (const PointSet* set : sets)
    points *= set->size();
  return points;
}

Positions countFrom(uint64_t first, uint64_t count) {
  Positions positions(count);
  std::iota(positions.begin(), positions.end(), static_cast<int64_t>(first));
  return positions;
}

void DigitMap::add(std::span<const PointSet* const> sets, size_t index, uint64_t stride) {
  Run run{pointsOn(sets.subspan(index + 1)), sets[index]->size(), stride};
  // Digits that are neighbours on both sides move as one.
  if (!runs_.empty() && runs_.back().place == run.place * run.size &&
      runs_.back().stride == stride * run.size) {
    run.size *= runs_.back().size;
    runs_.pop_back();
  }
  runs_.push_back(run);
}

Positions DigitMap::operator()(const Positions& points, uint64_t base) const {
  Positions moved(points.size(), static_cast<int64_t>(base));
  for (auto [place, size, stride] : runs_) {
    bool isBinary = std::has_single_bit(place) && std::has_single_bit(size);
    int shift = std::countr_zero(place);
    for (size_t i = 0; i < points.size(); ++i) {
      auto point = static_cast<uint64_t>(points[i]);
      moved[i] +=
          static_cast<int64_t>((isBinary ? point >> shift & (size - 1) : point / place % size) * stride);
    }
  }
  return moved;
}

Table productsAt(const Field& field, std::span<const PointSet* const> sets, const std::vector<Table>& factors,
                 const Positions& points) {
  WritableTable products = ones(field, Over::Extension, points.size()), factor = products.clone();
  for (size_t i = 0; i < factors.size(); ++i) {
    DigitMap digit;
    digit.add(sets, i, 1);
    gather(factor, digit(points), factors[i]);
    multiply(products, products, factor);
  }
  return products;
}

} // namespace spc::ipcp

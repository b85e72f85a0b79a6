#include "runtime/argument/commitment/basis_values.h"

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::argument {
namespace {

/// A polynomial of 2^h coefficients is low + W_(h-1) high. The splitting stops at a *leaf* of a few dozen, so
/// that most products lie in sums, which a kernel reduces only once.
class Evaluation {
public:
  Evaluation(const BasisValues& basis, const Table& coefficients, uint64_t first)
      : basis_(basis), coefficients_(coefficients), first_(first), end_(first + coefficients.size()),
        leaf_(basis.firstRows(std::min(end_, powerOfTwo(leafBits)))) {
    for (unsigned bits = leafBits; bits < ceilLog2(end_); ++bits)
      highs_.emplace_back(coefficients.field(), Over::Extension, basis.points(), Contents::Any);
  }

  /// The polynomial that has the 2^bits coefficients from `start` on, of which some must be given.
  void write(const WritableTable& values, uint64_t start, unsigned bits) const {
    if (bits <= leafBits) {
      uint64_t begin = std::max(start, first_), count = std::min(start + powerOfTwo(bits), end_) - begin;
      return combineRows(values, coefficients_.slice(begin - first_, count),
                         leaf_.slice((begin - start) * values.size(), count * values.size()), values.size());
    }
    uint64_t middle = start + powerOfTwo(--bits);
    if (first_ < middle)
      write(values, start, bits);
    else
      values.clear();
    if (middle < end_) {
      const WritableTable& high = highs_[bits - leafBits];
      write(high, middle, bits);
      multiply(high, high, basis_.factor(bits));
      add(values, values, high);
    }
  }

private:
  static constexpr unsigned leafBits = 5;

  const BasisValues& basis_;
  const Table& coefficients_;
  uint64_t first_, end_;
  Table leaf_;
  /// Room for the high half at each depth.
  std::vector<WritableTable> highs_;
};

} // namespace

BasisValues BasisValues::ofPowers(const Table& points, unsigned bits) {
  std::vector<Table> factors = {points};
  while (factors.size() < bits) {
    WritableTable squares(points.field(), points.over(), points.size(), Contents::Any);
    multiply(squares, factors.back(), factors.back());
    factors.push_back(squares);
  }
  return BasisValues(std::move(factors));
}

BasisValues BasisValues::slice(uint64_t begin, uint64_t count) const {
  BasisValues some = *this;
  some.points_ = count;
  for (Table& factor : some.factors_)
    factor = factor.slice(begin, count);
  return some;
}

Table BasisValues::takeLowest() {
  Table lowest = factor(0);
  factors_.erase(factors_.begin());
  return lowest;
}

Table BasisValues::firstRows(uint64_t count) const {
  WritableTable rows(*field_, over_, count * points_, Contents::Any);
  auto row = [&](uint64_t j) { return rows.slice(j * points_, points_); };
  row(0).assign(ones(*field_, Over::Base, points_));
  for (uint64_t j = 1; j < count; ++j)
    multiply(row(j), row(j & (j - 1)), factor(std::countr_zero(j)));
  return rows;
}

WritableTable BasisValues::evaluate(const Table& coefficients, uint64_t first) const {
  WritableTable values(*field_, Over::Extension, points_);
  if (coefficients.size() != 0)
    Evaluation(*this, coefficients, first).write(values, 0, ceilLog2(first + coefficients.size()));
  return values;
}

} // namespace spc::argument

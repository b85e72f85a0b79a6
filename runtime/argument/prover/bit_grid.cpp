#include "runtime/argument/prover/bit_grid.h"

#include "runtime/core/algebra/bit_blocks.h"

namespace spc::argument {

BitGrid::BitGrid(const Field& field, const BitDot& dot, unsigned variables, size_t factors,
                 uint64_t chunkBytes)
    : field_(field), dot_(dot), variables_(variables), factors_(factors), chunkBytes_(chunkBytes),
      factorBytes_(chunkBytes << variables), slopes_(factors * factorBytes_, Contents::Any),
      product_(chunkBytes, Contents::Any), places_((variables + 1) * factors) {
  SPC_ASSERT(factors != 0);
  uint64_t cells = 1;
  for (unsigned i = 0; i < variables; ++i)
    cells *= bitGridDegree + 1;
  sums_ = WritableTable(field, Over::Extension, cells, Contents::Any);
}

const Table& BitGrid::sum(std::span<uint8_t* const> factors) {
  std::ranges::copy(factors, places_.begin());
  descend(0, 0);
  return sums_;
}

void BitGrid::descend(unsigned depth, uint64_t cell) {
  const uint8_t** above = &places_[depth * factors_];
  if (depth == variables_) {
    for (size_t factor = 0; factor < factors_; factor += 2)
      field_.ops().andLines(product_.data(), above[factor], above[factor + 1],
                            factor == 0 ? nullptr : product_.data(), chunkBytes_ / lineBytes);
    return dot_(sums_, cell, product_.data());
  }
  const uint8_t** below = above + factors_;
  uint64_t half = factorBytes_ >> (depth + 1), first = cell * (bitGridDegree + 1);
  for (uint64_t bit : {0, 1}) {
    for (size_t factor = 0; factor < factors_; ++factor)
      below[factor] = above[factor] + bit * half;
    descend(depth + 1, first + bit);
  }
  for (size_t factor = 0; factor < factors_; ++factor) {
    // Each depth has a stretch of its own, which is half as long as the one above.
    uint8_t* slope = slopes_.data() + factor * factorBytes_ + half;
    xorLines(field_, slope, above[factor], above[factor] + half, half);
    below[factor] = slope;
  }
  descend(depth + 1, first + bitGridDegree);
}

} // namespace spc::argument

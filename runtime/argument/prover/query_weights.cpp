#include "runtime/argument/prover/query_weights.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

// Summed directly, t queries cost t products for each entry of b. The encoder's transform, run backwards,
// takes about log t. On a block of 2h positions x^h is s in the first half and -s in the second. So if L and
// R are the first h sums over the queries in those halves, then the block's 2h sums are
//
//     L + R,   and then   s (L - R).
namespace spc::argument {
namespace {

/// Some adjacent queries.
struct Queries {
  std::span<const uint64_t> positions;
  Table points, coefficients;

  /// Takes away those before a position, and returns them.
  Queries takeBefore(uint64_t position) {
    size_t count = std::ranges::lower_bound(positions, position) - positions.begin(),
           rest = positions.size() - count;
    Queries taken{positions.first(count), points.slice(0, count), coefficients.slice(0, count)};
    *this = {positions.last(rest), points.slice(count, rest), coefficients.slice(count, rest)};
    return taken;
  }
};

/// Going backwards through a pass costs about as much as one query summed directly, and setting a sum up as
/// much as a few thousand entries.
bool isWorthSplitting(const Queries& queries, uint64_t length) {
  constexpr uint64_t leastQueries = 4, leastProducts = 1 << 15;
  return queries.positions.size() >= leastQueries && queries.positions.size() * length >= leastProducts;
}

/// As a product of two small matrices.
void sumDirectly(const WritableTable& b, const Queries& queries, bool accumulates) {
  const Field& field = b.field();
  // With j = block * width + k, x^j is stride^block times x^k.
  constexpr uint64_t mostWidth = 64, productsPerTask = 1 << 18;
  uint64_t width = std::min(std::bit_floor(b.size()), mostWidth), count = queries.points.size();
  Table powers = powersOf(queries.points, width), stride = raised(queries.points, width);
  WritableTable byPoint(field, Over::Base, powers.size());
  std::vector<int64_t> transposed(powers.size());
  for (uint64_t i = 0; i < transposed.size(); ++i)
    transposed[i] = static_cast<int64_t>(i % width * count + i / width);
  gather(byPoint, transposed, powers);
  parallelFor((b.size() + width - 1) / width, productsPerTask / powers.size(),
              [&](uint64_t begin, uint64_t end) {
                WritableTable scaled(field, Over::Extension, count);
                multiply(scaled, queries.coefficients, raised(stride, begin));
                for (uint64_t block = begin; block < end; ++block) {
                  field.run(abi::Batch::ScaleMixed, b.stream(block * width),
                            {scaled.stream(0, 1), byPoint.stream(0, static_cast<int64_t>(width))},
                            std::min(width, b.size() - block * width), count, accumulates);
                  multiply(scaled, scaled, stride);
                }
              });
}

/// Overwrites `sums` with those of the queries in a block of its size.
void writeSums(const WritableTable& sums, Queries queries) {
  if (queries.positions.empty())
    return sums.clear();
  if (!isWorthSplitting(queries, sums.size()))
    return sumDirectly(sums, queries, false);
  uint64_t half = sums.size() / 2, position = queries.positions[0];
  Element power = raised(queries.points.slice(0, 1), half)[0], s = (position & half) == 0 ? power : -power;
  Queries halves[] = {queries.takeBefore((position | half) & ~(half - 1)), queries};
  parallelFor(2, 1, [&](uint64_t begin, uint64_t end) {
    for (uint64_t part = begin; part < end; ++part)
      writeSums(sums.slice(part * half, half), halves[part]);
  });
  constexpr uint64_t cachedWords = 512;
  WritableTable difference(sums.field(), Over::Base, std::min(half, cachedWords), Contents::Any);
  for (unsigned plane = 0; plane < sums.planes(); ++plane) {
    for (uint64_t at = 0; at < half; at += difference.size()) {
      WritableTable left = sums.plane(plane).slice(at, difference.size()),
                    right = sums.plane(plane).slice(half + at, difference.size());
      subtract(difference, left, right);
      add(left, left, right);
      scale(right, s, difference);
    }
  }
}

} // namespace

void addPowers(const WritableTable& b, std::span<const uint64_t> positions, const Table& coefficients) {
  Queries rest{positions, codePoints(b.field(), positions), coefficients};
  uint64_t length = std::bit_ceil(b.size());
  // At a low rate, a block as long as b has few queries.
  uint64_t blocks = positions.back() / length + 1;
  constexpr uint64_t leastQueriesPerBlock = 8, leastLength = 1 << 11;
  if (positions.size() < leastQueriesPerBlock * blocks * length / b.size() || length < leastLength)
    return sumDirectly(b, rest, true);
  WritableTable sums(b.field(), Over::Extension, length, Contents::Any);
  for (uint64_t block = 1; block <= blocks; ++block) {
    writeSums(sums, rest.takeBefore(block * length));
    add(b, b, sums.slice(0, b.size()));
  }
}

} // namespace spc::argument

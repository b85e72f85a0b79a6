#include "runtime/argument/prover/query_weights.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

// Summed directly, t queries cost t products for each entry of b. The encoder's transform, run backwards,
// takes about log t: Code::join makes the sums of a block from those of its halves.
namespace spc::argument {
namespace {

/// Some adjacent queries.
struct Queries {
  std::span<const uint64_t> positions;
  Table coefficients;
  /// Of the first, among all.
  uint64_t rank = 0;

  /// Takes away those before a position, and returns them.
  Queries takeBefore(uint64_t position) {
    size_t count = std::ranges::lower_bound(positions, position) - positions.begin(),
           rest = positions.size() - count;
    Queries taken{positions.first(count), coefficients.slice(0, count), rank};
    *this = {positions.last(rest), coefficients.slice(count, rest), rank + count};
    return taken;
  }
};

/// Going backwards through a pass costs about as much as one query summed directly, and setting a sum up as
/// much as a few thousand entries.
bool isWorthSplitting(const Queries& queries, uint64_t length) {
  constexpr uint64_t leastQueries = 4, leastProducts = 1 << 15;
  return queries.positions.size() >= leastQueries && queries.positions.size() * length >= leastProducts;
}

/// As a product of two small matrices: for k below a power of two that divides j, X_(j + k) is X_j X_k.
class DirectSum {
public:
  DirectSum(const WritableTable& b, uint64_t first, BasisValues basis, bool accumulates)
      : b_(b), first_(first), end_(first + b.size()), basis_(std::move(basis)), accumulates_(accumulates),
        widthBits_(std::min<unsigned>(std::bit_width(end_) - 1, mostWidthBits)),
        byPoint_(b.field(), Over::Base, basis_.points() << widthBits_, Contents::Any) {
    std::vector<int64_t> transposed(byPoint_.size());
    for (uint64_t i = 0; i < transposed.size(); ++i)
      transposed[i] = static_cast<int64_t>((i & lowMask(widthBits_)) * basis_.points() + (i >> widthBits_));
    gather(byPoint_, transposed, basis_.firstRows(powerOfTwo(widthBits_)));
  }

  void run(const Table& coefficients) const { sum(coefficients, 0, ceilLog2(end_)); }

private:
  static constexpr unsigned mostWidthBits = 6;

  /// For the 2^bits indices from `start` on. `scaled` is the coefficients times X_start.
  void sum(const Table& scaled, uint64_t start, unsigned bits) const {
    uint64_t begin = std::max(start, first_), end = std::min(start + powerOfTwo(bits), end_);
    if (begin >= end)
      return;
    if (bits == widthBits_)
      return b_.field().run(abi::Batch::ScaleMixed, b_.stream(begin - first_),
                            {scaled.stream(0, 1), byPoint_.stream(begin - start, int64_t{1} << bits)},
                            end - begin, scaled.size(), accumulates_);
    WritableTable higher(b_.field(), Over::Extension, scaled.size(), Contents::Any);
    multiply(higher, scaled, basis_.factor(--bits));
    auto sumHalves = [&](uint64_t half, uint64_t last) {
      for (; half < last; ++half)
        sum(half == 0 ? scaled : higher, start + (half << bits), bits);
    };
    constexpr uint64_t productsPerTask = 1 << 18;
    if (scaled.size() << bits < productsPerTask)
      return sumHalves(0, 2);
    parallelFor(2, 1, sumHalves);
  }

  const WritableTable& b_;
  uint64_t first_, end_;
  BasisValues basis_;
  bool accumulates_;
  unsigned widthBits_;
  WritableTable byPoint_;
};

/// Overwrites `sums` with those of the queries in a block of its size.
void writeSums(const WritableTable& sums, const Code& code, const BasisValues& basis, Queries queries) {
  if (queries.positions.empty())
    return sums.clear();
  if (!isWorthSplitting(queries, sums.size()))
    return DirectSum(sums, 0, basis.slice(queries.rank, queries.positions.size()), false)
        .run(queries.coefficients);
  uint64_t half = sums.size() / 2, position = queries.positions[0];
  Element factor = basis.factor(std::countr_zero(half))[queries.rank];
  Queries halves[] = {queries.takeBefore((position | half) & ~(half - 1)), queries};
  parallelFor(2, 1, [&](uint64_t begin, uint64_t end) {
    for (uint64_t part = begin; part < end; ++part)
      writeSums(sums.slice(part * half, half), code, basis, halves[part]);
  });
  uint64_t cachedWords = std::min<uint64_t>(half, 512);
  for (unsigned plane = 0; plane < sums.planes(); ++plane)
    for (uint64_t at = 0; at < half; at += cachedWords)
      code.join(sums.plane(plane).slice(at, cachedWords), sums.plane(plane).slice(half + at, cachedWords),
                factor, (position & half) == 0);
}

} // namespace

void addQueryWeights(const WritableTable& b, uint64_t first, std::span<const uint64_t> positions,
                     const Table& coefficients) {
  const Code& code = Code::of(b.field());
  uint64_t end = first + b.size();
  BasisValues basis = code.basisAt(b.field(), positions, std::max(ceilLog2(end), 1U));
  // A block need not be as long as the last few indices: on it, X_(length + j) is a constant times X_j.
  uint64_t length = std::bit_ceil(end - end / 8);
  // At a low rate, a block as long as b has few queries.
  uint64_t blocks = positions.back() / length + 1;
  constexpr uint64_t leastQueriesPerBlock = 8, leastLength = 1 << 11;
  if (positions.size() < leastQueriesPerBlock * blocks * length / b.size() || length < leastLength ||
      first >= length)
    return DirectSum(b, first, basis, true).run(coefficients);

  WritableTable sums(b.field(), Over::Extension, length, Contents::Any);
  WritableTable within = b.slice(0, std::min(end, length) - first),
                beyond = b.slice(within.size(), b.size() - within.size());
  for (Queries rest{positions, coefficients}; !rest.positions.empty();) {
    Queries block = rest.takeBefore((rest.positions[0] / length + 1) * length);
    writeSums(sums, code, basis, block);
    add(within, within, sums.slice(first, within.size()));
    if (beyond.size() != 0)
      addScaled(beyond, basis.factor(std::countr_zero(length))[block.rank], sums.slice(0, beyond.size()));
  }
}

} // namespace spc::argument

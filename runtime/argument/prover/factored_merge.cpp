#include "runtime/argument/prover/factored_merge.h"

#include "runtime/argument/verifier/weights.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_sums.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {
namespace {

/// Of a position's bits, those in `mask` must spell a number from `begin` up to, but not including, `end`.
struct Interval {
  uint64_t mask = 0, begin = 0, end = 0;
};

/// eq(point, y) for each packed assignment y of `bits`, or zero if it is outside one of the intervals.
Table weightsWithin(const Elements& point, uint64_t bits, const std::vector<Interval>& intervals) {
  const Field& field = point[0].field();
  WritableTable weights = equalityTable(field, point, bits);
  for (const auto& [mask, begin, end] : intervals) {
    BitPacker packer(extractBits(mask, bits));
    for (uint64_t y = 0; y < weights.size(); ++y)
      if (uint64_t value = packer.extract(y); value < begin || value >= end)
        weights.set(y, field.zero());
  }
  return weights;
}

} // namespace

FactoredMerge::FactoredMerge(RoundsSetup setup, const TableStore& store, const Table& tree,
                             const std::vector<Claim>& claims, unsigned columnBits)
    : Rounds(std::move(setup)), tree_(tree), columnBits_(columnBits) {
  if (hasLoneClaim()) {
    uint64_t columns = lowMask(columnBits);
    rowWeightsFor(equalityTable(field(), setup_.point, columns))
        .assign(equalityTable(field(), setup_.point, setup_.mask & ~columns));
  } else {
    addClaims(store, claims);
  }
  sumRows();
}

FactoredMerge::FactoredMerge(RoundsSetup setup, const Table& table, const SplitWeights& split)
    : Rounds(std::move(setup)), tree_(table), columnBits_(split.columnBits) {
  for (const SplitWeights::Term& term : split.terms) {
    WritableTable weights = rowWeightsFor(term.columns).slice(term.firstRow, term.rows.size());
    add(weights, weights, term.rows);
  }
  // The weights can all be zero, as at a challenge that is 0 or 1.
  if (terms_.empty())
    rowWeightsFor(WritableTable(field(), Over::Extension, powerOfTwo(columnBits_)));
  sumRows();
}

void FactoredMerge::addClaims(const TableStore& store, const std::vector<Claim>& claims) {
  // The short tables of one row make one term, whatever their links.
  std::map<uint64_t, std::vector<Claim>> withinRows;
  for (const Claim& claim : claims) {
    if (claim.edge->sources.size() <= columnBits_)
      withinRows[claim.offset >> columnBits_].push_back(claim);
    else
      addClaim(claim);
  }
  for (const auto& [row, within] : withinRows) {
    const WritableTable& weights = rowWeightsFor(mergedWeights(store, within, columnBits_));
    weights.set(row, weights[row] + field().one());
  }
}

const WritableTable& FactoredMerge::rowWeightsFor(const Table& columnWeights) {
  for (const Term& term : terms_)
    if (haveSameEntries(term.columnWeights, columnWeights))
      return term.weights;
  WritableTable zeros(field(), Over::Extension, tree_.size() >> columnBits_);
  return terms_.emplace_back(Term{.weights = zeros, .values = zeros.clone(), .columnWeights = columnWeights})
      .weights;
}

void FactoredMerge::addClaim(const Claim& claim) {
  Elements point(claim.edge->sources.size());
  for (unsigned bit = 0; bit < point.size(); ++bit)
    if (claim.source(bit) != abi::Edge::linked)
      point[bit] = claim.coordinate(bit);
  uint64_t columns = lowMask(columnBits_), rows = lowMask(point.size()) & ~columns;
  std::vector<Interval> onRows, onColumns;
  const abi::Link* onBoth = nullptr;
  for (const abi::Link& link : claim.edge->links) {
    SPC_ASSERT(link.kind == abi::Link::Kind::Bounded && !claim.listed);
    std::vector<unsigned> from = bitPositions(link.vertexMask), to = bitPositions(link.tableMask);
    for (size_t i = 0; i < to.size(); ++i)
      point[to[i]] = (*claim.point)[from[i]];
    if ((link.tableMask & rows) != 0 && (link.tableMask & columns) != 0)
      onBoth = &link;
    else
      ((link.tableMask & rows) != 0 ? onRows : onColumns)
          .push_back({.mask = link.tableMask, .end = link.bound});
  }

  auto addTerm = [&] {
    Table own = weightsWithin(point, rows, onRows);
    addScaled(rowWeightsFor(weightsWithin(point, columns, onColumns))
                  .slice(claim.offset >> columnBits_, own.size()),
              claim.coefficient, own);
  };
  if (onBoth == nullptr)
    return addTerm();
  // An index is below the bound if its high bits are below the bound's, or are the same while its low bits
  // are below.
  unsigned lowBits = std::popcount(onBoth->tableMask & columns);
  uint64_t high = onBoth->bound >> lowBits;
  onRows.push_back({.mask = onBoth->tableMask & rows, .end = high});
  addTerm();
  onRows.back() = {.mask = onBoth->tableMask & rows, .begin = high, .end = high + 1};
  onColumns.push_back({.mask = onBoth->tableMask & columns, .end = onBoth->bound & lowMask(lowBits)});
  addTerm();
}

void FactoredMerge::sumRowsOfBits() {
  // A block of rows shares each stretch of the terms' weights while that is in the cache.
  constexpr uint64_t leastRows = 64, blockBytes = 1 << 20;
  uint64_t rowBytes = powerOfTwo(columnBits_) / 8, rows = tree_.size() >> columnBits_;
  uint64_t atOnce = std::min(rows, std::max(leastRows, blockBytes / rowBytes));
  std::vector<BitWeights> weights;
  weights.reserve(terms_.size());
  for (const Term& term : terms_)
    weights.emplace_back(term.columnWeights);
  parallelFor(rows / atOnce, 1, [&](uint64_t begin, uint64_t end) {
    for (uint64_t first = begin * atOnce; first < end * atOnce; first += atOnce) {
      const uint8_t* bits = tree_.bits() + first * rowBytes;
      if (areZeros({bits, atOnce * rowBytes}))
        continue;
      std::vector<WritableTable> sums;
      sums.reserve(terms_.size());
      for (const Term& term : terms_)
        sums.push_back(term.values.slice(first, atOnce));
      weighBitRows(sums, weights, bits, rowBytes);
    }
  });
}

void FactoredMerge::sumRows() {
  if (tree_.holdsBits() && tree_.firstBit() == 0 && columnBits_ >= leastSplitBits)
    return sumRowsOfBits();
  constexpr uint64_t grainEntries = 1 << 14;
  uint64_t columns = powerOfTwo(columnBits_);
  parallelFor(tree_.size() / columns, grainEntries / columns, [&](uint64_t begin, uint64_t end) {
    for (uint64_t index = begin; index < end; ++index) {
      Table row = tree_.slice(index * columns, columns);
      // Padding and gaps can be most of a tree.
      if (isAllZero(row))
        continue;
      for (const Term& term : terms_)
        term.values.set(index, dot(term.columnWeights, row));
    }
  });
}

Elements FactoredMerge::evaluate(unsigned, const SamplePoints& points, bool) {
  uint64_t half = terms_[0].values.size() / 2;
  if (hasLoneClaim()) {
    SPC_ASSERT(points.degree() == 1 && points.isFinite(1));
    Term& term = terms_[0];
    WritableTable lower = term.weights.slice(0, half);
    add(lower, lower, term.weights.slice(half, half));
    term.weights = lower;
    return {dot(lower, term.values.slice(0, half)), dot(lower, term.values.slice(half, half))};
  }
  SPC_ASSERT(points.degree() == 2 && !points.isFinite(2));
  Elements sums(3, field().zero());
  auto slope = [&](const Table& table) {
    WritableTable difference(field(), Over::Extension, half, Contents::Any);
    subtract(difference, table.slice(half, half), table.slice(0, half));
    return difference;
  };
  for (const Term& term : terms_) {
    for (uint64_t bit : {0, 1})
      sums[bit] += dot(term.weights.slice(bit * half, half), term.values.slice(bit * half, half));
    sums[2] += dot(slope(term.weights), slope(term.values));
  }
  return sums;
}

void FactoredMerge::fold(const Element& challenge) {
  unsigned bit = std::bit_width(unbound_) - 1;
  setup_.point[bit] = challenge;
  for (Term& term : terms_) {
    for (WritableTable* table : {&term.weights, &term.values}) {
      if (table == &term.weights && hasLoneClaim())
        continue;
      WritableTable low = table->slice(0, table->size() / 2);
      spc::fold(low, low, table->slice(low.size(), low.size()), challenge);
      *table = low;
    }
  }
  if (bit == columnBits_)
    moveToColumns();
}

void FactoredMerge::moveToColumns() {
  uint64_t columns = lowMask(columnBits_);
  WritableTable weights(field(), Over::Extension, columns + 1);
  for (const Term& term : terms_)
    addScaled(weights, term.weights[0], term.columnWeights);
  Table row = arrange(contract({tree_, tree_.size() - 1}, ~columns, setup_.point), columns);
  terms_ = {Term{.weights = weights, .values = row.clone()}};
}

} // namespace spc::argument

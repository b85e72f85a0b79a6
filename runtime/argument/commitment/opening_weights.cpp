#include "runtime/argument/commitment/opening_weights.h"

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {

WritableTable copyKeptBlocks(const abi::OpeningPlan& plan, const Table& table, uint64_t perBlock,
                             uint64_t size) {
  WritableTable kept(table.field(), table.over(), size);
  if (plan.keptBlocks.empty())
    kept.slice(0, table.size()).assign(table);
  uint64_t filled = 0;
  for (const auto& [first, count] : plan.keptBlocks) {
    kept.slice(filled, count * perBlock).assign(table.slice(first * perBlock, count * perBlock));
    filled += count * perBlock;
  }
  return kept;
}

void OpeningWeights::addValues(const BasisValues& basis, uint64_t first, const Table& coefficients) {
  terms_.push_back({.basis = basis, .byFirst = {{first, coefficients.clone()}}});
}

// With j = 2k + bit, the two values of the bit get the weights 1 - r and r. Write X' for the basis without
// W_0. For m = first + bit, X_(m + 2k) is X'_(m / 2 + k), times W_0 if m is odd.
void OpeningWeights::Terms::fold(const Element& r) {
  Table lowest = basis.takeLowest();
  std::map<uint64_t, WritableTable> folded;
  for (const auto& [first, coefficients] : byFirst) {
    WritableTable odd(r.field(), Over::Extension, lowest.size(), Contents::Any);
    multiply(odd, coefficients, lowest);
    for (uint64_t m : {first, first + 1})
      addScaled(folded.try_emplace(m / 2, r.field(), Over::Extension, lowest.size()).first->second,
                m == first ? r.field().one() - r : r, m % 2 == 0 ? coefficients : odd);
  }
  byFirst = std::move(folded);
}

// The shape stays. With j = 2k + bit and the bit set to r, eq(point, j') gives up the factor eq(point_0, r),
// since j and j' differ only above a block's bits.
void OpeningWeights::fold(const Elements& coordinates) {
  WritableTable folded(field_, Over::Extension,
                       (listed_.size() + lowMask(coordinates.size())) >> coordinates.size());
  foldRows(folded, listed_, coordinates);
  listed_ = folded;
  for (const Element& r : coordinates) {
    scale_ *= equality(point_.front(), r);
    point_.erase(point_.begin());
    for (Terms& terms : terms_)
      terms.fold(r);
  }
}

Element OpeningWeights::times(const Table& u) const {
  Table byBlock = copyKeptBlocks(plan_, equalityTable(field_, point_, lowMask(point_.size())), 1, u.size());
  Element total = scale_ * dot(byBlock, u) + dot(listed_, u.slice(0, listed_.size()));
  for (const auto& [basis, byFirst] : terms_)
    for (const auto& [first, coefficients] : byFirst)
      total += dot(coefficients, basis.evaluate(u, first));
  return total;
}

// A contraction takes a power of two of entries, so the table is cut into such parts.
void foldRows(const WritableTable& folded, const Table& interleaved, const Elements& rowPoint) {
  const Field& field = interleaved.field();
  uint64_t rows = powerOfTwo(rowPoint.size());
  for (uint64_t done = 0; done < interleaved.size();) {
    uint64_t left = interleaved.size() - done, count = std::max(std::bit_floor(left), rows);
    Table part = interleaved.slice(done, std::min(count, left));
    if (left < rows) {
      WritableTable filled(field, part.over(), rows);
      filled.slice(0, left).assign(part);
      part = filled;
    }
    folded.slice(done / rows, count / rows).assign(contract({part, count - 1}, rows - 1, rowPoint).table);
    done += count;
  }
}

} // namespace spc::argument

#include "runtime/argument/prover/folded_tables.h"

#include "runtime/core/algebra/tiles.h"

namespace spc::argument {
namespace {

/// For each bit of the table: the bit of the point that it copies, if any. The prover's padding is zero, so a
/// bound copies its bits too.
std::vector<int8_t> copiedBits(const abi::Edge& edge) {
  std::vector<int8_t> sources = edge.sources;
  for (const abi::Link& link : edge.links) {
    std::vector<unsigned> from = bitPositions(link.vertexMask), to = bitPositions(link.tableMask);
    for (size_t i = 0; i < to.size() && link.kind == abi::Link::Kind::Bounded; ++i)
      sources[to[i]] = static_cast<int8_t>(from[i]);
  }
  return sources;
}

} // namespace

Strided FoldedTables::contract(const abi::Operand& operand, Strided strided, uint64_t mask,
                               const Elements& point) {
  // Operands that leave fewer bits than this still share a result with those that leave so many. A longer
  // result is kept only if it takes no more memory than the bits.
  constexpr size_t leastKeptBits = 11, mostAlwaysKeptBits = 13, bitsInWord = 7;
  if (!operand.edge || !strided.table.holdsBits() ||
      strided.table.size() != powerOfTwo(operand.edge->sources.size()))
    return spc::contract(std::move(strided), mask, point);
  std::vector<int8_t> sources = copiedBits(*operand.edge);
  size_t kept = sources.size();
  while (kept > leastKeptBits && sources[kept - 1] >= 0 && (mask >> sources[kept - 1] & 1) != 0)
    --kept;
  if (kept == sources.size() || (kept > mostAlwaysKeptBits && kept + bitsInWord > sources.size()))
    return spc::contract(std::move(strided), mask, point);

  Elements coordinates(sources.size(), strided.table.field().zero());
  for (size_t bit = kept; bit < sources.size(); ++bit) {
    coordinates[bit] = point[sources[bit]];
    strided.mask -= powerOfTwo(sources[bit]);
    strided.strides[sources[bit]] = 0;
  }
  std::vector<std::pair<Elements, Table>>& known = folded_[operand.edge->table];
  auto found = std::ranges::find_if(known, [&](const auto& entry) {
    return entry.second.size() == powerOfTwo(kept) && entry.first == coordinates;
  });
  if (found == known.end()) {
    Strided whole(strided.table, lowMask(sources.size()));
    found = known.emplace(known.end(), coordinates,
                          arrange(spc::contract(whole, ~lowMask(kept), coordinates), lowMask(kept)));
  }
  strided.table = found->second;
  return spc::contract(std::move(strided), mask, point);
}

bool FoldedTables::holds(const abi::Operand& operand, const Table& table) const {
  auto known = operand.edge ? folded_.find(operand.edge->table) : folded_.end();
  return known != folded_.end() &&
         std::ranges::any_of(known->second, [&](const auto& entry) { return entry.second.shares(table); });
}

} // namespace spc::argument

#include "runtime/argument/prover/folded_tables.h"

#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/operands.h"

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
  strided.table = fold(operand.edge->table, strided.table, kept, coordinates);
  return spc::contract(std::move(strided), mask, point);
}

Table FoldedTables::fold(abi::TableId id, const Table& table, unsigned kept, const Elements& coordinates) {
  for (const auto& [known, result] : folded_[id])
    if (result.size() == powerOfTwo(kept) && known == coordinates)
      return result;
  std::optional<Table> result = foldFromOperands(id, kept, coordinates);
  if (!result)
    result = arrange(spc::contract({table, table.size() - 1}, ~lowMask(kept), coordinates), lowMask(kept));
  return folded_[id].emplace_back(coordinates, *result).second;
}

std::optional<Table> FoldedTables::foldFromOperands(abi::TableId id, unsigned kept,
                                                    const Elements& coordinates) {
  using Op = abi::BitCircuit::Op;
  // An operation on an entry over E costs as much as folding about 2^6 bits, and the recursion must stay
  // shallow.
  constexpr unsigned bitsPerOperation = 6, mostDepth = 64;
  const abi::TablePlan& plan = store_.program().evaluation().tables[id];
  const std::vector<abi::Operand>& operands = plan.summand.operands;
  if (plan.method != abi::Method::Bits || plan.summand.summedBits != 0 || depth_ == mostDepth ||
      plan.onBits.nodes.size() > powerOfTwo(plan.bits - kept) >> bitsPerOperation ||
      std::ranges::any_of(
          operands, [&](const abi::Operand& each) { return each.edge && !store_.has(each.edge->table); }))
    return std::nullopt;
  std::vector<bool> varies;
  for (const auto& [op, a, b] : plan.onBits.nodes) {
    if (op == Op::And && varies[a] && varies[b])
      return std::nullopt;
    varies.push_back(op == Op::Operand ? operands[a].mask >> kept != 0
                                       : (op == Op::Xor || op == Op::And) && (varies[a] || varies[b]));
  }

  const Field& field = store_.field();
  std::vector<Table> values;
  ++depth_;
  for (const auto& [op, a, b] : plan.onBits.nodes) {
    if (op == Op::Xor || op == Op::And) {
      WritableTable result(field, Over::Extension, powerOfTwo(kept), Contents::Any);
      (op == Op::Xor ? add : multiply)(result, values[a], values[b]);
      values.push_back(result);
      continue;
    }
    Strided leaf =
        op == Op::Operand
            ? contract(operands[a], stridedOperand(store_, operands[a]), ~lowMask(kept), coordinates)
            : Strided(Table::of(field, {op == Op::One ? field.one() : field.zero()}), 0);
    values.push_back(overExtension(arrange(leaf, lowMask(kept))));
  }
  --depth_;
  return values[plan.onBits.results[0]];
}

bool FoldedTables::holds(const abi::Operand& operand, const Table& table) const {
  auto known = operand.edge ? folded_.find(operand.edge->table) : folded_.end();
  return known != folded_.end() &&
         std::ranges::any_of(known->second, [&](const auto& entry) { return entry.second.shares(table); });
}

} // namespace spc::argument

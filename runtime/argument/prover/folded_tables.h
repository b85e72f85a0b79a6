#pragma once

#include "runtime/core/algebra/strided.h"
#include "runtime/core/tables/store.h"

namespace spc::argument {

/// Tables of packed bits with their highest bits set to a point's coordinates. Many operands read one table
/// with different shifts and rotations of its low bits, at points that agree on the high ones. Between them
/// they then take one pass over the table, and each reads only the short result. A vertex that is linear in
/// those high bits takes no pass at all, as it follows from its operands' results.
class FoldedTables {
public:
  explicit FoldedTables(const TableStore& store) : store_(store) {}

  /// As spc::contract, for an operand that is read as `strided`.
  Strided contract(const abi::Operand& operand, Strided strided, uint64_t mask, const Elements& point);
  /// Whether the table shares the memory of a result that is kept.
  bool holds(const abi::Operand& operand, const Table& table) const;
  void forget(abi::TableId id) { folded_.erase(id); }

private:
  /// The table on its lowest `kept` bits.
  Table fold(abi::TableId id, const Table& table, unsigned kept, const Elements& coordinates);
  std::optional<Table> foldFromOperands(abi::TableId id, unsigned kept, const Elements& coordinates);

  const TableStore& store_;
  unsigned depth_ = 0;
  /// By table: the coordinates of its highest bits, and what is left of it there.
  std::map<abi::TableId, std::vector<std::pair<Elements, Table>>> folded_;
};

} // namespace spc::argument

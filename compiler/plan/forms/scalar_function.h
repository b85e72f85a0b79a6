#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/plan/forms/functions.h"

namespace spc::plan {

/// The 64-bit limbs in each stored integer of an index or constant table.
uint32_t integerLimbs(const ir::Definition& table);

/// Turns expressions into generated functions of one entry. Each takes `variables` packed with the
/// last in the lowest bits, as a table's indices are.
class ScalarFunctions {
public:
  ScalarFunctions(const ir::Circuit& circuit, FunctionSet& functions)
      : circuit_(circuit), functions_(functions) {}

  /// A part of the hint `table`, whose reads are checked as it runs.
  abi::ScalarCall hint(ir::TableId table, const ir::Exprs& variables, ir::Expr value);
  abi::ScalarCall element(const ir::Exprs& variables, ir::Expr value);
  /// The packed position of `indices` in a table with axes of these sizes, or -1 if outside it. It too may be
  /// part of a hint.
  abi::ScalarCall position(const ir::Exprs& variables, const ir::Exprs& indices,
                           const std::vector<uint64_t>& sizes,
                           std::optional<ir::TableId> hint = std::nullopt);

private:
  class Translation;

  const ir::Circuit& circuit_;
  FunctionSet& functions_;
  std::map<ir::TableId, uint32_t> limbs_;
};

} // namespace spc::plan

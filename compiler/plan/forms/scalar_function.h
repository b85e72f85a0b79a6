#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/plan/forms/functions.h"
#include "runtime/abi/field_spec.h"

namespace spc::plan {

/// The 64-bit limbs in each stored integer of an index or constant table.
uint32_t integerLimbs(const ir::Definition& table);

/// Whether no two different integers, one from each range, have the same image in the field.
bool areToldApart(const abi::BaseField& field, const ir::Range& a, const ir::Range& b);

/// Turns expressions into generated functions of one entry. Each takes `variables` packed with the
/// last in the lowest bits, as a table's indices are.
class ScalarFunctions {
public:
  /// They compute in `words`, which is the circuit's field or its word field.
  ScalarFunctions(const ir::Circuit& circuit, abi::FieldSpec words, FunctionSet& functions)
      : circuit_(circuit), words_(std::move(words)), functions_(functions) {}

  const abi::FieldSpec& words() const { return words_; }

  /// For functions made from now on: the table is kept in this way, and loops this long may run on vectors.
  void setStorage(ir::TableId table, abi::Storage storage) { storage_[table] = storage; }
  void allowLanes(uint64_t leastTurns) { leastTurns_ = leastTurns; }

  /// A part of the hint `table`, whose reads are checked as it runs. For a narrow `storage`, the value is an
  /// integer.
  abi::ScalarCall hint(ir::TableId table, const ir::Exprs& variables, ir::Expr value,
                       abi::Storage storage = {});
  abi::ScalarCall element(const ir::Exprs& variables, ir::Expr value);
  /// The packed position of `indices` in a table with axes of these sizes, or -1 if outside it. It too may be
  /// part of a hint.
  abi::ScalarCall position(const ir::Exprs& variables, const ir::Exprs& indices,
                           const std::vector<uint64_t>& sizes,
                           std::optional<ir::TableId> hint = std::nullopt);

private:
  class Translation;

  const ir::Circuit& circuit_;
  abi::FieldSpec words_;
  FunctionSet& functions_;
  std::map<ir::TableId, uint32_t> limbs_;
  std::map<ir::TableId, abi::Storage> storage_;
  uint64_t leastTurns_ = UINT64_MAX;
};

} // namespace spc::plan

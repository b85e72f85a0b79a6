#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/storage.h"

// The map from the integers to the field keeps sums and products. So a vertex whose operands are all images
// of known integers is the image of the same expression on those integers. Where these are small, the prover
// computes with them and keeps them, and takes images only when a kernel needs them.
namespace spc::plan {

/// What the schedule knows of the integers behind each table. It holds unless an earlier assert is false.
class IntegerTables {
public:
  explicit IntegerTables(const ir::Circuit& circuit);

  /// Of a vertex: an integer whose image it is, with no part wider than 64 bits. Null if it has none.
  ir::Expr integerBody(ir::TableId id) const { return bodies_[id]; }

  const std::optional<ir::Range>& rangeOf(ir::TableId id) const { return ranges_[id]; }
  /// The narrowest storage that holds the table's range, if that is narrower than a word.
  abi::Storage storageFor(ir::TableId id) const;
  /// What a function must give so that the table's entries, kept in this storage, are `element`.
  ir::Expr entryFor(ir::TableId id, abi::Storage storage, ir::Expr element) const;

private:
  ir::Expr onIntegers(ir::Expr body) const;

  const ir::Circuit& circuit_;
  /// As declared, or else as it follows from a vertex's operands or a hint's typed integer.
  std::vector<std::optional<ir::Range>> ranges_;
  ir::Exprs bodies_;
};

} // namespace spc::plan

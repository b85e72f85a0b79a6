#pragma once

#include "compiler/plan/forms/vertex_form.h"
#include "runtime/abi/field_spec.h"
#include "runtime/abi/integer_range.h"

namespace spc::plan {

/// What follows from a table's definition alone, and so is the same for the protocol and for any schedule.
struct TableForm {
  /// In a position.
  unsigned bits = 0;
  /// It depends on a challenge, so its entries lie in E.
  bool isExtension = false;
  /// The other tables that its body uses.
  std::vector<ir::TableId> needs;
  /// Of a vertex or a leaf.
  std::optional<VertexForm> vertex;
};

struct CircuitForms {
  /// The field whose words the tables hold: the circuit's, or its word field. It has the degree 1.
  abi::FieldSpec words;
  /// By TableId.
  std::vector<TableForm> tables;

  const TableForm& operator[](ir::TableId id) const { return tables[id]; }
  size_t size() const { return tables.size(); }
  /// Whether the tables lie over GF(2), and are kept as packed bits.
  bool packsBits() const { return words.programField().bits() == 1 && words.base.bits() == 128; }
};

/// For a circuit in normal form. The result suits every extension of the field. Throws ir::CircuitError.
CircuitForms formsOf(const ir::Circuit& circuit, abi::FieldSpec words, FunctionSet& functions);

/// A range as the runtime takes it.
inline std::optional<abi::IntegerRange> typeOf(const std::optional<ir::Range>& range) {
  return range ? std::optional(abi::IntegerRange{range->low, range->high}) : std::nullopt;
}

} // namespace spc::plan

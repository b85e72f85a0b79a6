#include "compiler/ipcp/base_field_asserts.h"

#include "compiler/ir/builder.h"
#include "compiler/plan/forms/operands.h"

namespace spc::ipcp {
namespace {

void assertInBaseField(ir::Builder& builder, ir::TableId id) {
  // Each digit of |F| takes a vertex, whose degree grows with the radix.
  constexpr int radix = 4;
  const ir::Definition witness = builder.circuit().tables[id];
  ir::Exprs indices;
  for (const ir::Axis& axis : witness.axes)
    indices.push_back(builder.freshVariable(axis));
  ir::Expr w = builder.read(id, indices), power = builder.element(1);
  std::string digits = builder.circuit().field.size().get_str(radix);
  for (size_t i = 0; i < digits.size(); ++i) {
    if (i > 1)
      power = builder.read(builder.appendVertex(witness.name + ".power", witness.location, indices, power),
                           indices);
    power = builder.multiply(builder.power(power, radix), builder.power(w, digits[i] - '0'));
  }
  ir::TableId difference =
      builder.appendVertex(witness.name + ".in_field", witness.location, indices, builder.subtract(power, w));
  builder.circuit().assertions.push_back({.difference = difference, .checked = false});
}

} // namespace

ir::Circuit assertWitnessesInBaseField(ir::Circuit circuit) {
  std::vector<bool> isProved = ir::provedTables(circuit);
  ir::Builder builder(circuit);
  for (ir::TableId id = 0; id < isProved.size(); ++id)
    if (isProved[id] && plan::isPrivateLeaf(circuit.tables[id]))
      assertInBaseField(builder, id);
  return circuit;
}

} // namespace spc::ipcp

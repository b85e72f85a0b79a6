#include "compiler/plan/forms/circuit_forms.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/space.h"

#include <cmath>

namespace spc::plan {

CircuitForms formsOf(const ir::Circuit& circuit, abi::FieldSpec words, FunctionSet& functions) {
  ScalarFunctions scalars(circuit, words, functions);
  ir::Circuit scratch{circuit.field};
  ir::Expr one = ir::Builder(scratch).element(1);
  CircuitForms forms{.words = std::move(words)};
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    TableForm form{.bits = positionBits(table.axes), .isExtension = table.kind == ir::Kind::Challenge};
    if (form.bits > mostPointBits)
      refuseIfTooLarge(table, {.entries = std::exp2(form.bits)});
    if (table.body != nullptr)
      form.needs = ir::tablesUsed(table.body);
    std::erase(form.needs, id);
    if (ir::isComputed(table)) {
      form.vertex = formOf(circuit, id, scalars, one);
      for (abi::Operand& operand : form.vertex->summand.operands) {
        operand.isExtension = operand.edge && forms[operand.edge->table].isExtension;
        form.isExtension = form.isExtension || operand.isExtension;
      }
    }
    forms.tables.push_back(std::move(form));
  }
  return forms;
}

} // namespace spc::plan

#include "compiler/passes/lowering.h"
#include "compiler/passes/uses.h"

namespace spc::passes {

Circuit removeDeadTables(const Circuit& circuit) {
  std::vector<TableId> roots = rootsOf(circuit), kept;
  for (const ir::Assertion& assertion : circuit.assertions) {
    roots.push_back(assertion.side);
    for (const ir::Shown& shown : assertion.shown)
      roots.push_back(shown.table);
  }
  std::vector<bool> needed = tablesNeededBy(circuit, roots);
  for (TableId id = 0; id < circuit.tables.size(); ++id)
    if (needed[id] || ir::isSupplied(circuit.tables[id]))
      kept.push_back(id);
  return kept.size() == circuit.tables.size() ? circuit : keepTables(circuit, kept);
}

} // namespace spc::passes

#include "compiler/passes/uses.h"

#include <algorithm>

namespace spc::passes {

std::vector<bool> tablesNeededBy(const Circuit& circuit, const std::vector<TableId>& roots) {
  std::vector<bool> needed(circuit.tables.size());
  for (TableId root : roots)
    needed[root] = true;
  for (size_t id = circuit.tables.size(); id-- > 0;)
    if (needed[id] && circuit.tables[id].body != nullptr)
      for (TableId used : ir::tablesUsed(circuit.tables[id].body))
        needed[used] = true;
  return needed;
}

std::vector<TableId> rootsOf(const Circuit& circuit) {
  std::vector<TableId> roots;
  roots.reserve(circuit.outputs.size() + circuit.assertions.size());
  for (const ir::Output& output : circuit.outputs)
    roots.push_back(output.table);
  for (const ir::Assertion& assertion : circuit.assertions) {
    roots.push_back(assertion.difference);
    std::ranges::copy(ir::fractionTables(assertion), std::back_inserter(roots));
  }
  return roots;
}

Uses::Uses(const Circuit& circuit) : circuit_(circuit), tables_(circuit.tables.size()) {
  std::vector<TableId> roots = rootsOf(circuit);
  for (TableId root : roots)
    tables_[root].root = true;
  std::vector<bool> needed = tablesNeededBy(circuit, roots);
  for (TableId id = 0; id < needed.size(); ++id)
    if (needed[id])
      enlist(id);
}

const std::map<TableId, unsigned>& Uses::readers(TableId id) const {
  static const std::map<TableId, unsigned> none;
  return id < tables_.size() ? tables_[id].readers : none;
}

bool Uses::hasOneEdge(TableId id) const {
  const std::map<TableId, unsigned>& all = readers(id);
  return !isRoot(id) && all.size() == 1 && all.begin()->second == 1 &&
         ir::isComputed(circuit_.tables[all.begin()->first]);
}

void Uses::enlist(TableId id) {
  tables_.resize(circuit_.tables.size());
  tables_[id].active = true;
  if (Expr body = circuit_.tables[id].body)
    for (Expr node : ir::postOrder(body))
      if (ir::isAccess(node))
        ++tables_[node->id].readers[id];
}

void Uses::retire(TableId id) {
  tables_[id].active = false;
  for (TableId used : ir::tablesUsed(circuit_.tables[id].body))
    tables_[used].readers.erase(id);
}

} // namespace spc::passes

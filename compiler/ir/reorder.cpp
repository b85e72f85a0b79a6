#include "compiler/ir/reorder.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"

#include <algorithm>

namespace spc::ir {
namespace {

std::vector<TableId> readersLast(const Circuit& circuit) {
  std::vector<TableId> order;
  std::vector<bool> seen(circuit.tables.size());
  std::vector<std::pair<TableId, std::vector<TableId>>> path;
  auto enter = [&](TableId id) {
    if (seen[id])
      return;
    seen[id] = true;
    Expr body = circuit.tables[id].body;
    path.emplace_back(id, body != nullptr ? tablesUsed(body) : std::vector<TableId>{});
    std::ranges::sort(path.back().second, std::greater{});
  };
  for (TableId root = 0; root < circuit.tables.size(); ++root) {
    enter(root);
    while (!path.empty()) {
      auto& [id, pending] = path.back();
      if (pending.empty()) {
        order.push_back(id);
        path.pop_back();
      } else {
        TableId next = pending.back();
        pending.pop_back();
        enter(next);
      }
    }
  }
  return order;
}

} // namespace

Circuit keepTables(const Circuit& circuit, const std::vector<TableId>& order,
                   const std::map<TableId, TableId>& aliases) {
  Circuit result{circuit.field,       circuit.domains,    {},
                 circuit.outputs,     circuit.assertions, circuit.nextVariable,
                 circuit.typedValues, circuit.hasTypes};
  std::vector<TableId> newIds(circuit.tables.size());
  for (TableId id : order) {
    newIds[id] = result.tables.size();
    result.tables.push_back(circuit.tables[id]);
  }
  for (auto [id, alias] : aliases)
    newIds[id] = newIds[alias];
  Builder build(result);
  auto renumber = [&](Expr node, const Exprs& operands) {
    return isAccess(node) && newIds[node->id] != node->id ? build.access(node->op, newIds[node->id], operands)
                                                          : nullptr;
  };
  for (Definition& table : result.tables)
    if (table.body != nullptr)
      table.body = build.rewrite(table.body, renumber);
  for (Output& output : result.outputs)
    output.table = newIds[output.table];
  for (Assertion& assertion : result.assertions) {
    assertion.difference = newIds[assertion.difference];
    assertion.side = newIds[assertion.side];
    for (Shown& shown : assertion.shown)
      shown.table = newIds[shown.table];
    for (FractionPart& part : assertion.fractions)
      part = {.weight = newIds[part.weight], .pole = newIds[part.pole], .key = newIds[part.key]};
  }
  return result;
}

Circuit inOrder(const Circuit& circuit) { return keepTables(circuit, readersLast(circuit)); }

} // namespace spc::ir

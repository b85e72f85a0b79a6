#include "compiler/ipcp/stored_tables.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/forms/operands.h"

#include <set>

namespace spc::ipcp {
namespace {

bool isGiven(const ir::Definition& table) {
  return table.kind == ir::Kind::Input || table.kind == ir::Kind::Constant;
}

std::vector<bool> storedTables(Stored stored, const ir::Circuit& circuit) {
  std::vector<bool> isStored(circuit.tables.size());
  for (size_t id = isStored.size(); id-- > 0;) {
    const ir::Definition& table = circuit.tables[id];
    if (isGiven(table) || (stored == Stored::WitnessesToo && plan::isPrivateLeaf(table)))
      isStored[id] = true;
    if (isStored[id] && table.body != nullptr)
      for (ir::TableId used : ir::tablesUsed(table.body))
        isStored[used] = true;
  }
  return isStored;
}

/// A table is loaded as integers or as elements only if something reads it in that way. This hint does, in
/// place of the vertices that are gone. Nothing needs it, so it never runs.
void addReader(const ir::Builder& builder, ir::TableId id, ir::Op access) {
  const ir::Definition& table = builder.circuit().tables[id];
  ir::Definition reader{
      .kind = ir::Kind::Hint, .name = table.name, .location = table.location, .axes = table.axes};
  for (const ir::Axis& axis : table.axes)
    reader.indices.push_back(builder.freshVariable(axis));
  reader.body = builder.access(access, id, reader.indices);
  if (access == ir::Op::Lookup)
    reader.body = builder.unary(ir::Op::FromInteger, reader.body);
  builder.append(std::move(reader));
}

} // namespace

ir::Circuit withOnly(Stored stored, ir::Circuit circuit) {
  std::vector<bool> isStored = storedTables(stored, circuit), isProved = ir::provedTables(circuit);
  ir::Builder builder(circuit);
  std::set<std::pair<ir::TableId, ir::Op>> reads;
  for (size_t id = 0; id < isStored.size(); ++id) {
    ir::Definition& table = circuit.tables[id];
    if (isStored[id])
      continue;
    if (isProved[id] && ir::isComputed(table))
      for (ir::Expr node : ir::postOrder(table.body))
        if (ir::isAccess(node) && isGiven(circuit.tables[node->id]))
          reads.emplace(node->id, node->op);
    table.axes.clear();
    table.indices.clear();
    if (table.body != nullptr) {
      table.kind = ir::Kind::Vertex;
      table.body = builder.element(0);
    }
  }
  for (const auto& [id, access] : reads)
    addReader(builder, id, access);
  circuit.assertions.clear();
  return circuit;
}

} // namespace spc::ipcp

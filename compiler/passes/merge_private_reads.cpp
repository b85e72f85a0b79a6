#include "compiler/passes/editor.h"
#include "compiler/passes/lowering.h"

// Merging the claims on a tree of packed bits takes a pass over the whole tree for each different way in
// which they weigh its low bits. So each large table's readers read a copy of it, which shares its memory.
// That vertex merges their claims over the one table, and leaves the tree a claim at a point that the copies
// have in common.
namespace spc::passes {

Circuit mergePrivateReads(const Circuit& circuit) {
  // Passes over a shorter tree cost less than the copies' steps.
  constexpr double leastTreeEntries = 1 << 22;
  std::vector<bool> isProved = ir::provedTables(circuit);
  std::vector<TableId> members;
  double entries = 0;
  for (TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    if (isProved[id] && (table.kind == ir::Kind::Witness || table.kind == ir::Kind::Hint)) {
      members.push_back(id);
      entries += ir::pointCount(table.axes).get_d();
    }
  }
  if (members.size() == 1 || entries < leastTreeEntries)
    return circuit;

  Editor editor(circuit);
  std::map<TableId, TableId> copies;
  for (TableId id : members) {
    Exprs indices;
    for (ir::Axis axis : circuit.tables[id].axes)
      indices.push_back(editor.build.freshVariable(axis));
    copies[id] = editor.tabulate(editor.build.read(id, indices), indices, id)->id;
  }
  for (TableId id = 0; id < circuit.tables.size(); ++id) {
    if (Expr& body = editor.circuit.tables[id].body; circuit.tables[id].kind == ir::Kind::Vertex)
      body = editor.build.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
        return node->op == Op::Read && copies.contains(node->id)
                   ? editor.build.read(copies[node->id], operands)
                   : nullptr;
      });
  }
  return editor.finish();
}

} // namespace spc::passes

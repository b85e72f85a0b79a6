#include "compiler/passes/algebra.h"
#include "compiler/passes/inlining.h"
#include "compiler/passes/optimising.h"

namespace spc::passes {
namespace {

bool isCopy(const ir::Definition& table) {
  return ir::isComputed(table) &&
         (table.body->op == Op::Constant || (table.body->op == Op::Read && isProjection(table.body)));
}

} // namespace

Circuit inlineCopies(const Circuit& circuit) {
  Circuit result = rewriteElements(circuit, [](Editor& editor, TableId, Expr node, const Exprs&) {
    return node->op == Op::Read && isCopy(editor.circuit.tables[node->id]) ? bodyAt(editor.build, node)
                                                                           : nullptr;
  });
  for (ir::Output& output : result.outputs) {
    const ir::Definition& copy = result.tables[output.table];
    if (copy.body->op != Op::Read || copy.body->operands != copy.indices)
      continue;
    const ir::Definition& source = result.tables[copy.body->id];
    if (ir::isComputed(source) && source.axes == copy.axes)
      output.table = copy.body->id;
  }
  return result;
}

} // namespace spc::passes

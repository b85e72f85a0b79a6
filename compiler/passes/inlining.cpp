#include "compiler/passes/inlining.h"

#include "compiler/passes/algebra.h"

#include <algorithm>

namespace spc::passes {

Expr bodyAt(const ir::Builder& build, Expr read) {
  const ir::Definition& table = build.circuit().tables[read->id];
  return build.substitute(table.body, table.indices, read->operands);
}

bool composesCheaply(const Circuit& circuit, Expr read) {
  if (std::ranges::all_of(read->operands, [](Expr index) { return index->operands.empty(); }))
    return true;
  Exprs atoms = atomsOf(ir::summationOf(circuit.tables[read->id].body).combiner);
  std::erase_if(atoms, [](Expr atom) { return atom->freeVariables.empty(); });
  if (atoms.size() == 1 && atoms[0]->op == Op::Read && isProjection(atoms[0]))
    return true;
  return std::ranges::all_of(read->operands, ir::isAffine) && std::ranges::all_of(atoms, [](Expr atom) {
           return std::ranges::all_of(atom->operands, ir::isAffine);
         });
}

Expr inlineTable(const ir::Builder& build, Expr body, TableId table) {
  auto [summed, combiner] = ir::summationOf(body);
  bool cheap = true;
  combiner = mapAtoms(build, combiner, [&](Expr atom) {
    if (atom->op != Op::Read || atom->id != table)
      return atom;
    cheap = cheap && composesCheaply(build.circuit(), atom);
    return bodyAt(build, atom);
  });
  return cheap ? build.reduce(Op::Sum, summed, combiner) : nullptr;
}

} // namespace spc::passes

#include "compiler/plan/forms/bit_rows.h"

#include "compiler/ir/analysis.h"

#include <algorithm>
#include <bit>

namespace spc::plan {

bool fillsInteger(ir::Axis axis) {
  return std::has_single_bit(axis.size) && axis.size >= 8 && axis.size <= 64;
}

ir::Expr readOfRow(const ir::Circuit& circuit, ir::Expr integer) {
  using ir::Op;
  if (integer->op != Op::Sum || integer->type != ir::Type::Integer || integer->operands.size() != 2)
    return nullptr;
  ir::Expr k = integer->operands[0], term = integer->operands[1], bit = nullptr;
  auto isShifted = [&](ir::Expr part) { return part->op == Op::ShiftLeft && part->operands[1] == k; };
  if (isShifted(term))
    bit = term->operands[0];
  for (size_t side = 0; side < 2 && term->op == Op::Multiply; ++side)
    if (isShifted(term->operands[side]) && ir::isConstant(term->operands[side]->operands[0], 1))
      bit = term->operands[1 - side];
  if (bit == nullptr || bit->op != Op::ToInteger || bit->operands[0]->op != Op::Read)
    return nullptr;
  ir::Expr read = bit->operands[0];
  const ir::Exprs& indices = read->operands;
  bool isRow = !indices.empty() && indices.back() == k && fillsInteger(k->axis) &&
               circuit.tables[read->id].axes.back().size == k->axis.size &&
               std::none_of(indices.begin(), indices.end() - 1,
                            [&](ir::Expr index) { return ir::dependsOn(index, k); });
  return isRow ? read : nullptr;
}

} // namespace spc::plan

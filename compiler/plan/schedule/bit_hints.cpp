#include "compiler/plan/schedule/bit_hints.h"

#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/bit_rows.h"

namespace spc::plan {
namespace {

using ir::Expr;
using ir::Op;

/// The same value, with every element of GF(2) as the integer 0 or 1, since those are far cheaper than words.
Expr withoutElements(const ir::Builder& build, Expr body) {
  auto lowestBit = [&](Expr integer) {
    return ir::Range{0, 1}.holds(integer->range) ? integer : build.binary(Op::And, integer, build.integer(1));
  };
  return build.rewrite(body, [&](Expr node, ir::Exprs operands) -> Expr {
    if (node->op == Op::ToInteger || node->op == Op::ToSigned || node->op == Op::Inverse)
      return operands[0];
    if (node->op == Op::Count || node->op == Op::Find) {
      operands.back() = build.unary(Op::FromInteger, operands.back());
      return build.rebuild(node, operands);
    }
    if (node->type == ir::Type::Integer)
      return nullptr;
    switch (node->op) {
    case Op::Constant:
      return build.integer(node->value);
    case Op::Add:
    case Op::Subtract:
      return build.binary(Op::Xor, operands[0], operands[1]);
    case Op::Multiply:
      return build.binary(Op::And, operands[0], operands[1]);
    case Op::FromInteger:
      return lowestBit(operands[0]);
    case Op::Select:
    case Op::After:
    case Op::Sum:
    case Op::Product:
      return lowestBit(build.rebuild(node, operands));
    default:
      if (node->op == Op::FromSpelling && ir::Range{0, 1}.holds(operands[0]->range))
        return operands[0];
      return build.unary(Op::ToInteger, build.rebuild(node, operands));
    }
  });
}

/// If `bit` is bit k of an integer that does not depend on k: that integer.
Expr rowOf(const ir::Builder& build, Expr bit, Expr k) {
  if (!ir::dependsOn(bit, k))
    return build.subtract(build.integer(0), bit);
  const ir::Exprs& operands = bit->operands;
  if (Expr shifted = operands.empty() ? nullptr : operands[0];
      (bit->op == Op::And && ir::isConstant(operands[1], 1)) ||
      (bit->op == Op::Modulo && ir::isConstant(operands[1], 2)))
    if (shifted->op == Op::ShiftRight && shifted->operands[1] == k && !ir::dependsOn(shifted->operands[0], k))
      return shifted->operands[0];
  if ((bit->op != Op::Select && bit->op != Op::After) || ir::dependsOn(operands[0], k))
    return nullptr;
  ir::Exprs rows = operands;
  for (size_t arm = 1; arm < rows.size(); ++arm)
    if (rows[arm] = rowOf(build, operands[arm], k); rows[arm] == nullptr)
      return nullptr;
  return build.rebuild(bit, rows);
}

bool readsOnlyRowsOf(const ir::Circuit& circuit, ir::TableId id, Expr expr) {
  auto isRow = [&](Expr node) { return readOfRow(circuit, node) != nullptr; };
  return std::ranges::none_of(ir::postOrder(expr, isRow),
                              [&](Expr node) { return ir::isAccess(node) && node->id == id; });
}

} // namespace

Expr planBitHint(const ir::Builder& build, ir::TableId id, ScalarFunctions& scalars, abi::TablePlan& plan) {
  const ir::Circuit& circuit = build.circuit();
  const ir::Definition& hint = circuit.tables[id];
  Expr bit = withoutElements(build, hint.body);
  Expr row =
      !hint.axes.empty() && fillsInteger(hint.axes.back()) ? rowOf(build, bit, hint.indices.back()) : nullptr;
  if (row != nullptr && readsOnlyRowsOf(circuit, id, row)) {
    uint64_t width = hint.axes.back().size;
    plan.rowBits = ceilLog2(width);
    plan.hint = scalars.hint(id, {hint.indices.begin(), hint.indices.end() - 1}, row,
                             {.bytes = static_cast<uint8_t>(width / 8)});
    return row;
  }
  // Any other hint writes a byte for each entry, and is packed once it is whole.
  constexpr abi::Storage bytes{.bytes = 1};
  scalars.setStorage(id, bytes);
  plan.hint = scalars.hint(id, hint.indices, bit, bytes);
  scalars.setStorage(id, plan.storage);
  return bit;
}

} // namespace spc::plan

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

/// Finds, for an expression that is a bit, an integer that does not depend on k and has it as its bit k.
class RowFinder {
public:
  RowFinder(const ir::Builder& build, Expr k) : build_(build), k_(k), width_(build.integer(k->axis.size)) {}

  /// Null if there is none.
  Expr rowOf(Expr bit) {
    auto found = rows_.find(bit);
    return found != rows_.end() ? found->second : rows_[bit] = find(bit);
  }

private:
  bool varies(Expr expr) const { return ir::dependsOn(expr, k_); }

  Expr find(Expr bit) {
    if (!ir::Range{0, 1}.holds(bit->range))
      return nullptr;
    if (!varies(bit))
      return build_.subtract(build_.integer(0), bit);
    const ir::Exprs& operands = bit->operands;
    if (bit->op == Op::ToInteger && operands[0]->op == Op::Read)
      return rowOfRead(operands[0]);
    if ((bit->op == Op::And && ir::isConstant(operands[1], 1)) ||
        (bit->op == Op::Modulo && ir::isConstant(operands[1], 2)))
      if (Expr shifted = operands[0];
          shifted->op == Op::ShiftRight && shifted->operands[1] == k_ && !varies(shifted->operands[0]))
        return shifted->operands[0];
    bool hasCondition = (bit->op == Op::Select || bit->op == Op::After) && !varies(operands[0]);
    if (!hasCondition && bit->op != Op::Xor && bit->op != Op::And && bit->op != Op::Or)
      return nullptr;
    ir::Exprs rows = operands;
    for (size_t place = hasCondition ? 1 : 0; place < rows.size(); ++place)
      if (rows[place] = rowOf(operands[place]); rows[place] == nullptr)
        return nullptr;
    return build_.rebuild(bit, rows);
  }

  /// Of t[..., k], or of t[..., (k + c) % width].
  Expr rowOfRead(Expr read) const {
    ir::Exprs indices = read->operands;
    Expr last = std::exchange(indices.back(), build_.freshVariable(k_->axis)), place = indices.back();
    if (std::ranges::any_of(indices, [&](Expr index) { return varies(index); }) ||
        build_.circuit().tables[read->id].axes.back().size != k_->axis.size)
      return nullptr;
    Expr row = build_.reduce(
        Op::Sum, {place},
        build_.binary(Op::ShiftLeft, build_.unary(Op::ToInteger, build_.read(read->id, indices)), place));
    if (last == k_)
      return row;
    if (last->op != Op::Modulo || last->operands[1] != width_)
      return nullptr;
    ir::AffineForm form = ir::affineForm(last->operands[0]);
    auto isOnce = [&](const auto& term) { return term.first == k_ ? term.second == 1 : !varies(term.first); };
    if (!std::ranges::all_of(form.terms, isOnce))
      return nullptr;
    Expr down = build_.substitute(last, {k_}, {build_.integer(0)});
    return build_.binary(Op::Or, build_.binary(Op::ShiftRight, row, down),
                         build_.binary(Op::ShiftLeft, row, build_.subtract(width_, down)));
  }

  const ir::Builder& build_;
  Expr k_, width_;
  std::map<Expr, Expr> rows_;
};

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
  Expr row = !hint.axes.empty() && fillsInteger(hint.axes.back())
                 ? RowFinder(build, hint.indices.back()).rowOf(bit)
                 : nullptr;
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

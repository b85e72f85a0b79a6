#include "compiler/ir/equation_text.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::ir {

using notation::Level;

Labels Labels::names(const Circuit& circuit) {
  return {[&circuit](TableId id) { return circuit.tables[id].name; },
          [&circuit](DomainId id) { return circuit.domains[id].name; }};
}

EquationText::EquationText(const Circuit& circuit, TableId table, Labels labels)
    : circuit_(circuit), table_(circuit.tables[table]), labels_(std::move(labels)) {
  head_ = labels_.table(table) + "[";
  if (table_.body == nullptr) {
    head_ += joined(table_.axes, [&](Axis axis) { return axisText(axis); });
  } else {
    writeBody();
    head_ += binders(table_.indices);
  }
  head_ += "]";
}

void EquationText::writeBody() {
  constexpr unsigned deepest = 24;
  constexpr size_t shortEnoughToRepeat = 40;
  for (Expr index : table_.indices)
    nameVariable(index);
  Exprs order = postOrder(table_.body);
  std::unordered_map<Expr, unsigned> uses;
  for (Expr node : order)
    for (Expr operand : node->operands)
      ++uses[operand];
  for (Expr node : order) {
    if (node->op == Op::Variable) {
      nameVariable(node);
      continue;
    }
    Piece piece = compose(node);
    for (Expr operand : node->operands)
      piece.depth = std::max(piece.depth, pieces_.at(operand).depth + 1);
    bool repeatable = piece.text.size() <= shortEnoughToRepeat &&
                      (node->type == Type::Integer || piece.level == Level::Primary);
    if (node != table_.body && (piece.depth > deepest || (uses[node] > 1 && !repeatable))) {
      std::string name = "t" + std::to_string(temporaries_.size());
      temporaries_.push_back((node->type == Type::Integer ? "integer " : "element ") + name + " = " +
                             piece.text);
      piece = {name};
    }
    pieces_[node] = std::move(piece);
  }
}

EquationText::Piece EquationText::compose(Expr node) {
  const Exprs& operands = node->operands;
  if (node->op == Op::Constant)
    return {(node->type == Type::Integer ? node->value : circuit_.field.toSigned(node->value)).get_str()};
  if (node->op == Op::Read || node->op == Op::Lookup)
    return {labels_.table(node->id) + "[" + list(operands) + "]"};
  if (node->op == Op::Sorted)
    return {"sorted(" + labels_.table(node->id) + "[" + list(operands) + "])"};
  if (node->op == Op::Lift || node->op == Op::Within)
    return {(node->op == Op::Lift ? "lift(" : "within(") + of(operands[0]) + ", " +
            node->range.low.get_str() + ", " + node->range.high.get_str() + ")"};
  if (isReduction(node))
    return {(node->op == Op::Sum       ? "sum("
             : node->op == Op::Product ? "prod("
                                       : "greatest(") +
                binders(boundVariables(node)) + ") " + atLevel(operands.back(), Level::Multiplicative),
            Level::Reduction};
  auto infix = std::ranges::find(notation::infixes, node->op, &notation::Infix::op);
  if (infix == notation::infixes.end())
    return composeCall(node);
  return {atLevel(operands[0], infix->level) + " " + std::string(infix->symbol) + " " +
              atLevel(operands[1], tighter(infix->level)),
          infix->level};
}

EquationText::Piece EquationText::composeCall(Expr node) const {
  if (node->op == Op::Select || node->op == Op::After)
    return {(node->op == Op::Select ? "select(" : "after(") + list(node->operands) + ")"};
  if (node->op == Op::PowerModulo)
    return {"pow(" + list(node->operands) + ")"};
  if (node->op == Op::Check) {
    auto fault = static_cast<abi::HintFault>(node->id);
    return {std::string(std::ranges::find(notation::checkNames, fault, &notation::CheckName::fault)->name) +
            "(" + list(node->operands) + ")"};
  }
  std::string text(std::ranges::find(notation::functions, node->op, &notation::Function::op)->name);
  text += "(";
  if (Exprs row{node->operands.begin(), node->operands.end() - 1}; isAccess(node) && !row.empty())
    return {text + labels_.table(node->id) + "[" + list(row) + "], " + of(node->operands.back()) + ")"};
  if (isAccess(node) || node->op == Op::DomainValue)
    text += (isAccess(node) ? labels_.table : labels_.domain)(node->id) + ", ";
  return {text + list(node->operands) + ")"};
}

void EquationText::nameVariable(Expr variable) {
  if (!pieces_.contains(variable))
    pieces_[variable] = {"i" + std::to_string(variableCount_++)};
}

std::string EquationText::atLevel(Expr expr, Level level) const {
  const Piece& piece = pieces_.at(expr);
  return piece.level >= level ? piece.text : "(" + piece.text + ")";
}

std::string EquationText::list(const Exprs& exprs) const {
  return joined(exprs, [&](Expr expr) { return of(expr); });
}

std::string EquationText::binders(const Exprs& variables) const {
  return joined(variables, [&](Expr variable) { return of(variable) + ": " + axisText(variable->axis); });
}

std::string EquationText::axisText(Axis axis) const {
  return axis.domain == noDomain ? std::to_string(axis.size) : labels_.domain(axis.domain);
}

std::string EquationText::degrees() const {
  auto [summed, combiner] = summationOf(table_.body);
  Exprs variables = concatenate(table_.indices, summed);
  std::vector<uint64_t> values = degreesIn(combiner, variables);
  size_t next = 0;
  return joined(
      variables, [&](Expr variable) { return of(variable) + ":" + std::to_string(values[next++]); }, " ");
}

} // namespace spc::ir

#include "compiler/ir/checking_builder.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::ir {

using abi::HintFault;

CheckedExpr splitCheck(Expr expr) {
  if (expr->op == Op::After)
    return {.check = expr->operands[0], .value = expr->operands[1]};
  return {.value = expr};
}

bool alwaysComputes(Expr whole, Expr part) {
  std::unordered_map<Expr, bool> computes;
  for (Expr node : postOrder(whole)) {
    auto through = [&](Expr operand) { return computes.at(operand); };
    const Exprs& operands = node->operands;
    computes[node] =
        node == part ||
        (node->op == Op::Select ? through(operands[0]) || (through(operands[1]) && through(operands[2]))
                                : std::ranges::any_of(operands, through));
  }
  return computes.at(whole);
}

Expr CheckingBuilder::binary(Op op, Expr a, Expr b) const {
  CheckedExpr left = splitCheck(a), right = splitCheck(b);
  Expr result = Builder::binary(op, left.value, right.value);
  if (!inHint_ || (result->op == op && result->operands == Exprs{left.value, right.value}))
    return after(left.check, after(right.check, result));
  auto checkIfDropped = [&](Expr operand) { return operand == result ? nullptr : checkOf(operand); };
  return after(checkAll({left.check, right.check, checkIfDropped(left.value), checkIfDropped(right.value),
                         checkRightOperand(op, right.value)}),
               result);
}

Expr CheckingBuilder::power(Expr base, const mpz_class& exponent) const {
  auto [check, value] = splitCheck(base);
  return after(inHint_ && exponent == 0 ? checkOf(base) : check, Builder::power(value, exponent));
}

Expr CheckingBuilder::unary(Op op, Expr operand) const {
  auto [check, value] = splitCheck(operand);
  return after(check, Builder::unary(op, value));
}

Expr CheckingBuilder::lift(Expr element, const Range& range) const {
  auto [check, value] = splitCheck(element);
  return after(check, Builder::lift(value, range));
}

Expr CheckingBuilder::within(Expr integer, const Range& range) const {
  auto [check, value] = splitCheck(integer);
  Expr result = Builder::within(value, range);
  return after(inHint_ && result->op == Op::Constant ? checkOf(integer) : check, result);
}

Expr CheckingBuilder::powerModulo(Expr base, Expr exponent, Expr modulus) const {
  CheckedExpr a = splitCheck(base), e = splitCheck(exponent), m = splitCheck(modulus);
  return after(checkAll({a.check, e.check, m.check}), Builder::powerModulo(a.value, e.value, m.value));
}

Expr CheckingBuilder::select(Expr condition, Expr ifTrue, Expr ifFalse) const {
  CheckedExpr choice = splitCheck(condition), first = splitCheck(ifTrue), second = splitCheck(ifFalse);
  Expr result = Builder::select(choice.value, first.value, second.value);
  bool isFolded = result == first.value || result == second.value;
  return after(checkAll({inHint_ && isFolded ? checkOf(condition) : choice.check,
                         checkEither(choice.value, first.check, second.check)}),
               result);
}

Expr CheckingBuilder::reduce(Op op, const Exprs& variables, Expr body) const {
  auto [check, value] = splitCheck(body);
  return after(checkEach(variables, check), Builder::reduce(op, variables, value));
}

Expr CheckingBuilder::access(Op op, TableId table, const Exprs& operands) const {
  Exprs checks, values;
  for (Expr operand : operands) {
    checks.push_back(splitCheck(operand).check);
    values.push_back(splitCheck(operand).value);
  }
  Expr result = Builder::access(op, table, values);
  if (inHint_ && result->op == Op::Constant)
    std::ranges::transform(operands, checks.begin(), [&](Expr operand) { return checkOf(operand); });
  return after(checkAll(checks), result);
}

Expr CheckingBuilder::after(Expr check, Expr value) const {
  if (check == nullptr)
    return value;
  CheckedExpr inner = splitCheck(value);
  return Builder::after(checkAll({check, inner.check}), inner.value);
}

Expr CheckingBuilder::checkOf(Expr expr) const {
  auto isKnown = [&](Expr node) { return checks_.contains(node); };
  if (!isKnown(expr))
    for (Expr node : postOrder(expr, isKnown))
      if (!isKnown(node))
        checks_.emplace(node, findCheck(node));
  return checks_.at(expr);
}

Expr CheckingBuilder::findCheck(Expr expr) const {
  const Exprs& operands = expr->operands;
  if (expr->op == Op::Check)
    return expr;
  if (expr->op == Op::After)
    return checkAll({operands[0], checkOf(operands[1])});
  if (expr->op == Op::Select)
    return checkAll(
        {checkOf(operands[0]), checkEither(operands[0], checkOf(operands[1]), checkOf(operands[2]))});
  if (isReduction(expr))
    return checkEach(boundVariables(expr), checkOf(operands.back()));
  if (expr->op == Op::FromSpelling)
    return checkBelow(HintFault::NotASpelling, operands[0], circuit().field.size());
  // Only the read itself can tell whether a hint has computed an entry of its own.
  if (expr->op == Op::Read && expr->id >= circuit().tables.size())
    return Builder::unary(Op::ToInteger, expr);

  Exprs checks;
  for (size_t at = 0; at < operands.size(); ++at)
    checks.push_back(isAccess(expr) && operands[at]->type == Type::Integer
                         ? checkIndex(operands[at], circuit().tables[expr->id].axes[at].size)
                         : checkOf(operands[at]));
  if (operands.size() == 2)
    checks.push_back(checkRightOperand(expr->op, operands[1]));
  return checkAll(checks);
}

Expr CheckingBuilder::checkIndex(Expr index, uint64_t size) const {
  return checkBelow(HintFault::IndexOutOfRange, index, size);
}

Expr CheckingBuilder::checkBelow(HintFault fault, Expr integer, const mpz_class& bound) const {
  if (integer->range.low >= 0 && integer->range.high < bound)
    return checkOf(integer);
  Expr isInside = Builder::binary(Op::Multiply, Builder::binary(Op::LessEqual, this->integer(0), integer),
                                  Builder::binary(Op::Less, integer, this->integer(bound)));
  // A condition that is always false has been folded, and the integer's own faults come first.
  return checkAll({isInside->op == Op::Constant ? checkOf(integer) : nullptr, check(fault, isInside)});
}

Expr CheckingBuilder::checkRightOperand(Op op, Expr right) const {
  const Range& range = right->range;
  if ((op == Op::Divide || op == Op::Modulo) && range.low <= 0 && range.high >= 0)
    return check(HintFault::ZeroDivisor, right);
  if ((op == Op::ShiftLeft || op == Op::ShiftRight) && range.low < 0)
    return check(HintFault::NegativeShift, Builder::binary(Op::LessEqual, integer(0), right));
  return nullptr;
}

Expr CheckingBuilder::checkAll(const Exprs& checks) const {
  if (std::ranges::all_of(checks, std::logical_not{}))
    return nullptr;
  // Halving keeps the depth logarithmic in the number of checks.
  std::function<Expr(size_t, size_t)> part = [&](size_t begin, size_t end) -> Expr {
    if (end - begin == 1)
      return checks[begin];
    Expr first = part(begin, (begin + end) / 2), second = part((begin + end) / 2, end);
    return second == nullptr ? first : Builder::after(first, second);
  };
  return part(0, checks.size());
}

Expr CheckingBuilder::checkEither(Expr condition, Expr ifTrue, Expr ifFalse) const {
  if (ifTrue == ifFalse)
    return ifTrue;
  Expr check = Builder::select(condition, ifTrue != nullptr ? ifTrue : integer(0),
                               ifFalse != nullptr ? ifFalse : integer(0));
  return check->op == Op::Constant ? nullptr : check;
}

Expr CheckingBuilder::checkEach(const Exprs& variables, Expr check) const {
  return check == nullptr ? nullptr : Builder::reduce(Op::Sum, among(variables, check->freeVariables), check);
}

} // namespace spc::ir

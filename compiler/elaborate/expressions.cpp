#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/builtins.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/indexing.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

using ast::Operator;
using ir::Op;

Value domainPower(Context& context, const Operand& domain, const Operand& exponent) {
  Dimension dimension = **domain.value.as<DimensionPtr>();
  if (dimension.power)
    context.mismatch(domain, "a domain");
  dimension.power = asConstantBetween(context, exponent, "a vector's length", 0, limits::axes);
  return fromDimension(dimension);
}

Value equality(Context& context, const Operand& a, const Operand& b, Span span) {
  return a.value.isScalar() && b.value.isScalar() ? applyInteger(context, Op::Equal, a, b, span)
                                                  : truth(areEqual(context, a, b));
}

Value interval(Context& context, const Operand& begin, const Operand& end) {
  constexpr int64_t farthest = INT64_MAX / 2;
  int64_t first = asConstantBetween(context, begin, "the start of a range", -farthest, farthest);
  return {Interval{first, asConstantBetween(context, end, "the end of a range", -farthest, farthest)}};
}

Value applyOperator(Context& context, Operator op, Operand a, const Operand& b, Span span) {
  switch (op) {
  case Operator::Equal:
    return equality(context, a, b, span);
  case Operator::NotEqual:
    return logicalNot(context, {equality(context, a, b, span), span});
  case Operator::Less:
    return applyInteger(context, Op::Less, a, b, span);
  case Operator::LessEqual:
    return applyInteger(context, Op::LessEqual, a, b, span);
  case Operator::Greater:
    return applyInteger(context, Op::Less, b, a, span);
  case Operator::GreaterEqual:
    return applyInteger(context, Op::LessEqual, b, a, span);
  case Operator::Range:
    return interval(context, a, b);
  case Operator::BitOr:
    return applyInteger(context, Op::Or, a, b, span);
  case Operator::BitAnd:
    return applyInteger(context, Op::And, a, b, span);
  case Operator::ShiftLeft:
    return applyInteger(context, Op::ShiftLeft, a, b, span);
  case Operator::ShiftRight:
    return applyInteger(context, Op::ShiftRight, a, b, span);
  case Operator::Concatenate:
    append(context, a, b);
    return std::move(a.value);
  case Operator::Add:
    return applyRing(context, Op::Add, a, b, span);
  case Operator::Subtract:
    return applyRing(context, Op::Subtract, a, b, span);
  case Operator::Multiply:
    return applyRing(context, Op::Multiply, a, b, span);
  case Operator::Divide:
    return divide(context, a, b, span);
  case Operator::Modulo:
    return applyInteger(context, Op::Modulo, a, b, span);
  case Operator::Power:
    return a.value.is<DimensionPtr>() ? domainPower(context, a, b) : power(context, a, b, span);
  default:
    SPC_UNREACHABLE();
  }
}

Value callBuiltin(Context& context, const Builtin& builtin, const Operands& arguments, Span span) {
  bool tooFew = arguments.size() < builtin.fewestArguments;
  if (tooFew || arguments.size() > builtin.mostArguments)
    context.fail(span,
                 fmt::format("'{}' takes {}{}, but is given {}", builtin.name,
                             builtin.fewestArguments == builtin.mostArguments ? ""
                             : tooFew                                         ? "at least "
                                                                              : "at most ",
                             counted(tooFew ? builtin.fewestArguments : builtin.mostArguments, "argument"),
                             arguments.size()));
  context.spend(4);
  return builtin.call(context, arguments, span);
}

} // namespace

Value Interpreter::evaluate(const ast::Expr& expr) {
  context_.spend(1);
  if (expr.kind == ast::Expr::Kind::Name)
    return context_.inHint ? deferCheckOfConstant(context_, valueOf(expr.name)) : valueOf(expr.name);
  if (expr.kind == ast::Expr::Kind::Number) {
    context_.spend(mpz_size(expr.number.get_mpz_t()) / 2);
    return number(expr.number);
  }
  Setting deeper = descend(expr.span);
  try {
    return deferCheckOfConstant(context_, evaluateCompound(expr));
  } catch (const ir::IntegerTooWide& tooWide) {
    context_.fail(expr.span, tooWide.what());
  }
}

Value Interpreter::evaluateCompound(const ast::Expr& expr) {
  using Kind = ast::Expr::Kind;
  switch (expr.kind) {
  case Kind::String:
    context_.spend(2 + expr.name.text.size() / 4);
    return {std::make_shared<const Text>(Text{expr.name.text, expr.span.source})};
  case Kind::Unary:
    if (expr.op == Operator::Not)
      return logicalNot(context_, operand(expr.operands[0]));
    return applyRing(context_, Op::Subtract, {truth(false), expr.span}, operand(expr.operands[0]), expr.span);
  case Kind::Binary: {
    if (expr.op == Operator::And || expr.op == Operator::Or)
      return evaluateLogical(expr);
    Operand left = operand(expr.operands[0]), right = operand(expr.operands[1]);
    return applyOperator(context_, expr.op, std::move(left), right, expr.span);
  }
  case Kind::If:
    return evaluateIf(expr);
  case Kind::Reduce: {
    Setting inner = openScope(expr.binders);
    return reduceOver(expr, 0);
  }
  case Kind::Call:
    return evaluateCall(expr);
  case Kind::Index:
    return evaluateIndex(expr);
  case Kind::Member:
    return memberOf(context_, operand(expr.operands[0]), expr.name.text, expr.name.span);
  case Kind::List: {
    std::vector<Value> items;
    items.reserve(expr.operands.size());
    for (const ast::Expr& item : expr.operands)
      items.push_back(evaluate(item));
    return makeList(context_, std::move(items), expr.span);
  }
  case Kind::Record:
    return evaluateRecord(expr);
  case Kind::Comprehension:
    return evaluateComprehension(expr);
  default:
    SPC_UNREACHABLE();
  }
}

Operands Interpreter::operandsAfterFirst(const ast::Expr& expr) {
  Operands operands;
  operands.reserve(expr.operands.size() - 1);
  for (size_t position = 1; position < expr.operands.size(); ++position)
    operands.push_back(operand(expr.operands[position]));
  return operands;
}

Value Interpreter::evaluateCondition(const ast::Expr& expr) {
  return deferCheckOfConstant(context_, asCondition(context_, operand(expr)));
}

Value Interpreter::evaluateLogical(const ast::Expr& expr) {
  bool isAnd = expr.op == Operator::And;
  auto condition = [&](const ast::Expr& side) { return Operand{evaluateCondition(side), side.span}; };
  Operand left = condition(expr.operands[0]), decided{truth(!isAnd), expr.span};
  if (const auto* known = left.value.as<int64_t>())
    return (*known != 0) == isAnd ? condition(expr.operands[1]).value : left.value;

  Setting conditional(context_.isConditional, true);
  Operand right;
  ir::Expr check = checksDeferredBy(context_, [&] { right = condition(expr.operands[1]); });
  if (context_.inHint) { // It must not read the right side unless it needs to.
    ir::Expr choice = *left.value.as<ir::Expr>();
    return withCheck(
        context_, context_.builder.checkEither(choice, isAnd ? check : nullptr, isAnd ? nullptr : check),
        selectScalar(context_, choice, isAnd ? right : decided, isAnd ? decided : right, expr.span));
  }
  if (isAnd)
    return applyRing(context_, Op::Multiply, left, right, expr.span);
  left.value = logicalNot(context_, left);
  right.value = logicalNot(context_, right);
  return logicalNot(context_, {applyRing(context_, Op::Multiply, left, right, expr.span), expr.span});
}

Value Interpreter::evaluateIf(const ast::Expr& expr) {
  Value condition = evaluateCondition(expr.operands[0]);
  if (const auto* known = condition.as<int64_t>())
    return evaluate(expr.operands[*known != 0 ? 1 : 2]);
  Setting conditional(context_.isConditional, true);
  Operand ifTrue, ifFalse;
  ir::Expr checkIfTrue = checksDeferredBy(context_, [&] { ifTrue = operand(expr.operands[1]); });
  ir::Expr checkIfFalse = checksDeferredBy(context_, [&] { ifFalse = operand(expr.operands[2]); });
  ir::Expr choice = *condition.as<ir::Expr>();
  return withCheck(context_, context_.builder.checkEither(choice, checkIfTrue, checkIfFalse),
                   select(context_, choice, ifTrue, ifFalse, expr.span));
}

Value Interpreter::evaluateIndex(const ast::Expr& expr) {
  Operand base = operand(expr.operands[0]);
  return index(context_, std::move(base), operandsAfterFirst(expr), expr.span);
}

Value Interpreter::evaluateRecord(const ast::Expr& expr) {
  std::map<std::string, Value> members;
  for (const ast::Expr& entry : expr.operands)
    if (!members.emplace(entry.name.text, evaluate(entry.operands[0])).second)
      context_.fail(entry.span, fmt::format("this record has two members '{}'", entry.name.text));
  return makeRecord(context_, std::move(members), expr.span);
}

Value Interpreter::evaluateCall(const ast::Expr& expr) {
  Operand callee = operand(expr.operands[0]);
  if (const auto* builtin = callee.value.as<const Builtin*>())
    return callBuiltin(context_, **builtin, operandsAfterFirst(expr), expr.span);
  if (!callee.value.is<ClosurePtr>())
    context_.mismatch(callee, "a function or a circuit",
                      callee.value.is<ViewPtr>() || callee.value.isList() ? "index it with '[' and ']'"
                      : callee.value.isScalar()                           ? "a product needs its '*'"
                                                                          : "");
  return call(**callee.value.as<ClosurePtr>(), operandsAfterFirst(expr), expr.span);
}

Value Interpreter::call(const Closure& closure, Operands arguments, Span span) {
  const ast::Statement& callee = *closure.definition;
  if (arguments.size() != callee.names.size())
    context_.fail(span,
                  fmt::format("'{}' takes {}, but is given {}", callee.name.text,
                              counted(callee.names.size(), "argument"), arguments.size()),
                  {}, {{callee.name.span, "it is declared here"}});
  // Its asserts would hold whatever the condition, and its vertices could take in a hint's integers.
  if (callee.kind == ast::Statement::Kind::Circuit && (context_.inHint || context_.isConditional))
    context_.fail(span,
                  fmt::format("a circuit cannot be called {}",
                              context_.inHint ? "in a hint" : "under a condition on an index"),
                  "call it beforehand, and name its result with 'let'");
  const Activation activation{context_.activation, span, &callee,
                              context_.activation ? context_.activation->depth + 1 : 1};
  if (activation.depth > limits::callDepth)
    context_.exhaust(span, fmt::format("calls nest deeper than the limit of {}", limits::callDepth),
                     "a recursion must end on a condition that is known at compile time");

  context_.spend(4);
  auto parameters = std::make_shared<Scope>(Scope{closure.scope});
  parameters->slots.reserve(arguments.size());
  for (Operand& argument : arguments)
    parameters->slots.push_back(std::move(argument.value));
  Setting active(context_.activation, &activation);
  Setting inner(scope_, std::move(parameters));
  return executeBlock(callee.body).value_or(Value{Nothing{}});
}

} // namespace spc::elaborate

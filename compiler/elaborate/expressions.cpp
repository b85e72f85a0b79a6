#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/builtins.h"
#include "compiler/elaborate/entrywise.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/indexing.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/prints.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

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

/// Within an assert, field elements can be tested for equality: that of their difference's spelling with
/// zero.
Value equalElements(Context& context, const Operand& a, const Operand& b, Span span) {
  const ir::Builder& builder = context.builder;
  ir::Expr left = asElement(context, a), difference = builder.subtract(left, asElement(context, b));
  for (ir::TableId table : ir::tablesUsed(difference))
    context.refuseChallenge(table, span, "a condition other than one equation");
  ir::Expr spelling = builder.lift(difference, {0, context.circuit.field.size() - 1});
  return typedResult(context, {builder.binary(Op::Equal, spelling, builder.integer(0))}, span);
}

Value equality(Context& context, const Operand& a, const Operand& b, Span span) {
  if (!a.value.isScalar() || !b.value.isScalar())
    return truth(areEqual(context, a, b));
  if (context.compared != nullptr && !context.inHint &&
      (besideTyped(context, a, b).value.isElement() || besideTyped(context, b, a).value.isElement()))
    return equalElements(context, a, b, span);
  return applyInteger(context, Op::Equal, a, b, span);
}

Value interval(Context& context, const Operand& begin, const Operand& end) {
  mpz_class first = asConstantInteger(context, begin, "the start of a range");
  return fromRange({first, asConstantInteger(context, end, "the end of a range") - 1});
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

/// An assert holds at every entry of a table. With these operators that is seldom what its author means.
void warnOfEntrywiseClaim(Context& context, Operator op, const Operands& operands, Span span) {
  if (context.compared == nullptr || context.inHint || context.meansEachEntry || !areTables(operands))
    return;
  context.diagnostics.report(
      {.span = span,
       .message = fmt::format("'{}' applies to each entry alone, and the assert must hold at every entry",
                              ast::spelling(op)),
       .help = "'all(a == b)' and 'any(a != b)' compare whole tables; if each entry is meant, write 'all' "
               "around the condition",
       .severity = syntax::Severity::Warning});
}

Value applyBinary(Context& context, Operator op, Operand left, const Operand& right, Span span) {
  if (op >= Operator::Equal && op <= Operator::GreaterEqual && context.compared != nullptr && !context.inHint)
    context.compared->insert(context.compared->end(), {left, right});
  if (op == Operator::NotEqual)
    warnOfEntrywiseClaim(context, op, {left, right}, span);
  if (op == Operator::Concatenate || op == Operator::Range ||
      (left.value.isScalar() && right.value.isScalar()))
    return applyOperator(context, op, std::move(left), right, span);
  return entrywise(context, {left, right}, span, [&](const Operands& entries) {
    return applyOperator(context, op, entries[0], entries[1], span);
  });
}

/// `&&` or `||` of two conditions that have both been evaluated.
Value combineConditions(Context& context, bool isAnd, Operand left, Operand right, Span span) {
  if (isAnd)
    return applyRing(context, Op::Multiply, left, right, span);
  left.value = logicalNot(context, left);
  right.value = logicalNot(context, right);
  return logicalNot(context, {applyRing(context, Op::Multiply, left, right, span), span});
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
  if (arguments.size() < builtin.fewestEntrywise)
    return builtin.call(context, arguments, span);
  return entrywise(context, arguments, span,
                   [&](const Operands& entries) { return builtin.call(context, entries, span); });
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
  case Kind::Unary: {
    Operand only = operand(expr.operands[0]);
    if (expr.op == Operator::Not)
      warnOfEntrywiseClaim(context_, expr.op, {only}, expr.span);
    return entrywise(context_, {only}, expr.span, [&](const Operands& entries) {
      return expr.op == Operator::Not
                 ? logicalNot(context_, entries[0])
                 : applyRing(context_, Op::Subtract, {truth(false), expr.span}, entries[0], expr.span);
    });
  }
  case Kind::Binary: {
    if (expr.op == Operator::And || expr.op == Operator::Or)
      return evaluateLogical(expr);
    Operand left = operand(expr.operands[0]), right = operand(expr.operands[1]);
    return applyBinary(context_, expr.op, std::move(left), right, expr.span);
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
  auto condition = [&](const Operand& side) {
    auto ofEntry = [&](const Operands& entries) { return asCondition(context_, entries[0]); };
    return Operand{deferCheckOfConstant(context_, entrywise(context_, {side}, side.span, ofEntry)),
                   side.span};
  };
  auto combine = [&](const Operands& sides) {
    return combineConditions(context_, isAnd, sides[0], sides[1], expr.span);
  };
  Operand left = condition(operand(expr.operands[0])), decided{truth(!isAnd), expr.span};
  if (const auto* known = left.value.as<int64_t>())
    return (*known != 0) == isAnd ? condition(operand(expr.operands[1])).value : left.value;
  if (!left.value.isScalar()) {
    Operands sides{left, condition(operand(expr.operands[1]))};
    if (!isAnd && !sides[1].value.isScalar())
      warnOfEntrywiseClaim(context_, expr.op, sides, expr.span);
    return entrywise(context_, sides, expr.span, combine);
  }

  ir::Expr choice = *left.value.as<ir::Expr>();
  Operand right;
  ir::Expr check = checksDeferredBy(
      context_, [&] { right = condition(operandInBranch(expr.operands[1], choice, isAnd)); });
  if (context_.inHint) // It must not read the right side unless it needs to.
    return withCheck(
        context_, context_.builder.checkEither(choice, isAnd ? check : nullptr, isAnd ? nullptr : check),
        selectScalar(context_, choice, isAnd ? right : decided, isAnd ? decided : right, expr.span));
  return entrywise(context_, {left, right}, expr.span, combine);
}

Operand Interpreter::operandInBranch(const ast::Expr& expr, ir::Expr condition, bool holds) {
  const Branch branch{.condition = condition, .holds = holds, .outer = context_.branch};
  Setting inside(context_.branch, &branch);
  return operand(expr);
}

Value Interpreter::evaluateIf(const ast::Expr& expr) {
  Value condition = evaluateCondition(expr.operands[0]);
  if (const auto* known = condition.as<int64_t>())
    return evaluate(expr.operands[*known != 0 ? 1 : 2]);
  ir::Expr choice = *condition.as<ir::Expr>();
  Operand ifTrue, ifFalse;
  ir::Expr checkIfTrue =
      checksDeferredBy(context_, [&] { ifTrue = operandInBranch(expr.operands[1], choice, true); });
  ir::Expr checkIfFalse =
      checksDeferredBy(context_, [&] { ifFalse = operandInBranch(expr.operands[2], choice, false); });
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
  if (!callee.value.is<ClosurePtr>() && !callee.value.is<const Builtin*>())
    context_.mismatch(callee, "a function or a circuit",
                      callee.value.is<ViewPtr>() || callee.value.isList() ? "index it with '[' and ']'"
                      : callee.value.isScalar()                           ? "a product needs its '*'"
                                                                          : "");
  const auto* builtin = callee.value.as<const Builtin*>();
  // Its arguments could declare tables, and so change what is proved.
  if (builtin != nullptr && (*builtin)->call == callPrint && options_.prints == nullptr)
    return {Nothing{}};
  bool quantifies = builtin != nullptr && ((*builtin)->name == "all" || (*builtin)->name == "any");
  Setting inside(context_.meansEachEntry, context_.meansEachEntry || quantifies);
  return callValue(callee, operandsAfterFirst(expr), expr.span);
}

Value Interpreter::callValue(const Operand& callee, Operands arguments, Span span) {
  if (const auto* builtin = callee.value.as<const Builtin*>())
    return callBuiltin(context_, **builtin, arguments, span);
  return call(**callee.value.as<ClosurePtr>(), std::move(arguments), span);
}

Value Interpreter::call(const Closure& closure, Operands arguments, Span span) {
  const ast::Statement& callee = *closure.definition;
  if (arguments.size() != callee.names.size())
    context_.fail(span,
                  fmt::format("'{}' takes {}, but is given {}", callee.name.text,
                              counted(callee.names.size(), "argument"), arguments.size()),
                  {}, {{callee.name.span, "it is declared here"}});
  if (callee.kind == ast::Statement::Kind::Circuit && (context_.inHint || context_.branch != nullptr))
    requireBatches(context_, span);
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
  Setting watched(context_.compared, callee.kind == ast::Statement::Kind::Fn ? context_.compared : nullptr);
  Setting inner(scope_, std::move(parameters));
  return executeBlock(callee.body).value_or(Value{Nothing{}});
}

} // namespace spc::elaborate

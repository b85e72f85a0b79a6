#include "compiler/elaborate/conditions.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// Whether untyped conditions alone show that an untyped integer is 1 wherever they are all met.
bool holdsWhereTaken(Context& context, Expr taken, Expr holds) {
  const ir::Builder& builder = context.builder;
  Expr fails = builder.select(taken, builder.subtract(builder.integer(1), holds), builder.integer(0));
  return fails->typing == ir::Typing::None && rangeAgainst(context, fails, 0, 0).high == 0;
}

} // namespace

std::string labelOf(Span span) {
  constexpr size_t longest = 60;
  std::string label;
  for (char c : span.text()) {
    bool isSpace = std::isspace(c & 0xff) != 0, continuesCharacter = (c & 0xc0) == 0x80;
    if (label.size() >= longest && !continuesCharacter)
      return label + "...";
    if (!isSpace || !label.ends_with(' '))
      label += isSpace ? ' ' : c;
  }
  return label;
}

void addOuterIndices(const Context& context, Bound& bound, const ir::Exprs& variables) {
  Bound whole{.variables = ir::without(variables, bound.variables)};
  for (Expr variable : whole.variables) {
    auto name = context.indexNames.find(variable);
    whole.dimensions.push_back({variable->axis});
    whole.names.push_back(name != context.indexNames.end() ? name->second : "index");
  }
  auto join = [&](auto& own, const auto& outer) {
    own.insert(context.putsBatchLast ? own.end() : own.begin(), outer.begin(), outer.end());
  };
  join(bound.variables, whole.variables);
  join(bound.dimensions, whole.dimensions);
  join(bound.names, whole.names);
}

void declareCondition(Context& context, const Condition& condition, Bound bound, Span span) {
  const ir::Builder& builder = context.builder;
  if (condition.holds->range.low == 1)
    return;
  addOuterIndices(context, bound, condition.holds->freeVariables);
  ir::Assertion assertion{.indexNames = bound.names,
                          .message = condition.message,
                          .location = context.location(context.outsideLibrary(span)),
                          .form = condition.form};
  Expr fails = builder.unary(Op::FromInteger, builder.subtract(builder.integer(1), condition.holds));
  assertion.side = assertion.difference =
      context.declareBody(ir::Kind::Vertex, "assert", bound.variables, fails, span);
  for (const auto& [label, value] : condition.shown) {
    bool isInteger = value->type == ir::Type::Integer;
    // To show a remainder of a wide integer, the proof would have to have it.
    if (!ir::without(value->freeVariables, bound.variables).empty() ||
        (value->op == Op::Modulo && !fitsField(context, value->operands[0]->range)) ||
        (isInteger && !fitsField(context, value->range)) ||
        std::ranges::count(assertion.shown, label, &ir::Shown::label) != 0)
      continue;
    assertion.shown.push_back(
        {label,
         context.declareBody(ir::Kind::Vertex, "shown", bound.variables, asElement(context, {{value}, span}),
                             span, isInteger ? std::optional(value->range) : std::nullopt)});
  }
  assertion.shape = shapeOf(bound.dimensions);
  context.circuit.assertions.push_back(std::move(assertion));
}

void declareTypeCondition(Context& context, Condition condition, std::string name, const ir::Range& type,
                          Span span) {
  condition.form = ir::Form::Requirement;
  condition.message = fmt::format("'{}' is not in {}", std::move(name), show(type));
  size_t assertions = context.circuit.assertions.size();
  declareCondition(context, condition, {}, span);
  if (context.circuit.assertions.size() > assertions)
    context.origin(context.circuit.assertions.back().difference).leavesFree = true;
}

void declareEquation(Context& context, Expr left, Expr right, std::string message, Bound bound, Span span) {
  const ir::Builder& builder = context.builder;
  bool sideIsLeft = context.nodesOf(left).size() < context.nodesOf(right).size();
  Expr difference = context.made(builder.subtract(left, right), span), side = sideIsLeft ? left : right;
  if (context.branch != nullptr)
    difference = builder.multiply(builder.unary(Op::FromInteger, whereTaken(context)), difference);
  addOuterIndices(context, bound, withOuterIndices(context, difference, bound.variables, span));
  addOuterIndices(context, bound, withOuterIndices(context, side, bound.variables, span));
  ir::Assertion assertion{.sideIsLeft = sideIsLeft,
                          .indexNames = bound.names,
                          .message = std::move(message),
                          .location = context.location(context.outsideLibrary(span))};
  assertion.difference = context.declareBody(ir::Kind::Vertex, "assert", bound.variables, difference, span);
  assertion.side = context.declareBody(ir::Kind::Vertex, "side", bound.variables, side, span);
  assertion.shape = shapeOf(bound.dimensions);
  context.circuit.assertions.push_back(std::move(assertion));
}

Expr whereTaken(Context& context) {
  const ir::Builder& builder = context.builder;
  ir::Exprs conditions{builder.integer(1)};
  for (const Branch* branch = context.branch; branch != nullptr; branch = branch->outer)
    conditions.push_back(branch->holds ? branch->condition
                                       : builder.subtract(builder.integer(1), branch->condition));
  context.spend(conditions.size());
  return builder.fold(Op::Multiply, conditions);
}

Expr isWithin(const Context& context, Expr integer, const ir::Range& range) {
  const ir::Builder& builder = context.builder;
  return builder.multiply(builder.binary(Op::LessEqual, builder.integer(range.low), integer),
                          builder.binary(Op::LessEqual, integer, builder.integer(range.high)));
}

Expr requiredDivisor(Context& context, Expr divisor, Span span) {
  const ir::Builder& builder = context.builder;
  if (!divisor->range.holds(0))
    return divisor;
  Expr one = builder.integer(1), taken = whereTaken(context), guarded = builder.select(taken, divisor, one);
  auto isNotZero = [&](Expr integer) {
    return builder.subtract(one, builder.binary(Op::Equal, integer, builder.integer(0)));
  };
  if (!holdsWhereTaken(context, taken, isNotZero(divisor))) {
    if (guarded->typing == ir::Typing::None)
      context.fail(span, fmt::format("this divisor can be zero: it runs from {} to {}",
                                     divisor->range.low.get_str(), divisor->range.high.get_str()));
    declareCondition(context,
                     {.form = ir::Form::Requirement,
                      .holds = isNotZero(guarded),
                      .message = "a divisor is zero",
                      .shown = {{labelOf(span), divisor}}},
                     {}, span);
  }
  // The verifier computes with a public divisor before it knows whether the statement is true.
  return divisor->typing == ir::Typing::Proved ? guarded : builder.select(divisor, divisor, one);
}

Expr requiredIndex(Context& context, Expr index, uint64_t size, Span span) {
  const ir::Builder& builder = context.builder;
  ir::Range positions{0, size - 1};
  Expr taken = whereTaken(context), guarded = builder.select(taken, index, builder.integer(0));
  if (!holdsWhereTaken(context, taken, isWithin(context, index, positions))) {
    if (guarded->typing == ir::Typing::None)
      return nullptr;
    declareCondition(context,
                     {.form = ir::Form::Requirement,
                      .holds = isWithin(context, guarded, positions),
                      .message = "an index is not in " + show(positions),
                      .shown = {{labelOf(span), index}}},
                     {}, span);
  }
  if (index->typing == ir::Typing::Proved)
    return narrowed(context, guarded, positions);
  // A remainder keeps an index such as i - 1 as cheap for the verifier as it was.
  return builder.binary(Op::Modulo, index, builder.integer(size));
}

} // namespace spc::elaborate

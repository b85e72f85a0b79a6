#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// An assert on a table is one on each of its entries. Gives their positions.
ir::Exprs bindEntries(Context& context, Bound& bound, const Dimensions& dimensions, Span span) {
  ir::Exprs positions = freshVariables(context, dimensions, span);
  bound.variables.insert(bound.variables.end(), positions.begin(), positions.end());
  for (size_t position = 0; position < dimensions.size(); ++position) {
    bound.dimensions.push_back(dimensions[position]);
    bound.names.push_back(dimensions.size() == 1 ? "index" : fmt::format("index[{}]", position));
  }
  return positions;
}

} // namespace

void Interpreter::declareAssertions(const ast::Statement& statement) {
  const ast::Expr& written = *statement.value;
  Setting inner = openScope(statement.binders);
  Bound bound;
  forEachBinding(statement.binders, 0, bound, [&] {
    if (written.kind == ast::Expr::Kind::Binary && written.op == ast::Operator::Equal) {
      assertEquality(statement, bound);
      return true;
    }
    Operands compared;
    Operand condition = [&] {
      Setting watching(context_.compared, &compared);
      return operand(written);
    }();
    assertCondition(statement, bound, condition, compared);
    return true;
  });
}

std::string Interpreter::messageOf(const ast::Statement& statement) {
  std::string message = statement.other ? asText(context_, operand(*statement.other), "a message").text : "";
  for (const ast::Binder& binder : statement.binders)
    if (binder.unrolled)
      message += fmt::format("{}{} = {}", message.empty() ? "for " : ", for ", binder.name.text,
                             show(valueOf(binder.name)));
  context_.spend(message.size());
  return message;
}

void Interpreter::assertEquality(const ast::Statement& statement, Bound bound) {
  // A number stays exact until it meets the field, however wide it is.
  auto evaluateSide = [&](const ast::Expr& written) {
    Operand side = [&] {
      // The sides themselves are what a failure shows, but they may compare field elements as any condition
      // may.
      Operands unshown;
      Setting watching(context_.compared, &unshown);
      Setting meant(context_.meansEachEntry, true);
      return operand(written);
    }();
    if (side.value.isElement())
      side.value = {asElement(context_, side)};
    return std::pair(side, side.value.isScalar() ? View{} : asView(context_, side));
  };
  auto [left, leftView] = evaluateSide(statement.value->operands[0]);
  auto [right, rightView] = evaluateSide(statement.value->operands[1]);
  if (leftView.dimensions != rightView.dimensions)
    context_.fail(statement.value->span, fmt::format("the sides have the shapes {} and {}",
                                                     showDimensions(context_, leftView.dimensions),
                                                     showDimensions(context_, rightView.dimensions)));
  ir::Exprs positions = bindEntries(context_, bound, leftView.dimensions, statement.span);
  auto entry = [&](Operand side, const View& view) {
    if (view.entry != nullptr)
      side.value = fromExpr(entryOf(context_, view, positions, side.span));
    if (side.value.isElement())
      side.value = {asElement(context_, side)};
    return side;
  };
  Operands sides{entry(left, leftView), entry(right, rightView)};
  auto isInteger = [&](size_t side) {
    return !besideTyped(context_, sides[side], sides[1 - side]).value.isElement();
  };
  if ((sides[0].value.isTyped() || sides[1].value.isTyped()) && isInteger(0) && isInteger(1)) {
    Span span = statement.value->span;
    return assertCondition(statement, bound,
                           {applyInteger(context_, Op::Equal, sides[0], sides[1], span), span}, sides);
  }
  auto element = [&](const Operand& side) {
    return side.value.isElement() ? *side.value.as<Expr>() : asElement(context_, side);
  };
  Expr first = element(sides[0]), second = element(sides[1]);
  declareEquation(context_, first, second, messageOf(statement), bound, statement.span);
}

void Interpreter::assertCondition(const ast::Statement& statement, Bound bound, const Operand& condition,
                                  const Operands& compared) {
  View view = asView(context_, condition);
  if (view.entry->type != ir::Type::Integer || !ir::Range{0, 1}.holds(view.entry->range))
    context_.fail(condition.span, "an assert states an equation, or a condition that is 0 or 1",
                  "compare it with something, as in 'assert x != 0;'");
  requireTypedIntegers(context_, statement.span);
  ir::Exprs positions = bindEntries(context_, bound, view.dimensions, statement.span);
  Condition asserted{.holds = entryOf(context_, view, positions, condition.span),
                     .message = messageOf(statement)};
  if (const ir::Builder& builder = context_.builder; context_.branch != nullptr) {
    Expr one = builder.integer(1);
    asserted.holds =
        builder.subtract(one, builder.multiply(whereTaken(context_), builder.subtract(one, asserted.holds)));
  }
  constexpr size_t mostShown = 8;
  for (const Operand& side : compared) {
    const auto* table = side.value.as<ViewPtr>();
    if (asserted.shown.size() == mostShown)
      break;
    if (side.value.is<Expr>() && !side.value.isConstant())
      asserted.shown.emplace_back(labelOf(side.span), *side.value.as<Expr>());
    else if (table != nullptr && (*table)->dimensions == view.dimensions)
      asserted.shown.emplace_back(labelOf(side.span), entryOf(context_, **table, positions, side.span));
  }
  declareCondition(context_, asserted, std::move(bound), statement.span);
}

} // namespace spc::elaborate

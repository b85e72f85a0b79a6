#include "compiler/elaborate/entrywise.h"

#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

bool holdsTyped(const Value& value) {
  const auto* list = value.as<ListPtr>();
  return list != nullptr ? std::ranges::any_of((*list)->items, holdsTyped) : value.isTyped();
}

} // namespace

bool areTables(const Operands& operands) {
  return std::ranges::any_of(operands, [](const Operand& operand) {
    return operand.value.is<ViewPtr>() || (operand.value.is<ListPtr>() && holdsTyped(operand.value));
  });
}

Value entrywise(Context& context, const Operands& operands, Span span,
                const std::function<Value(const Operands&)>& apply) {
  if (!areTables(operands))
    return apply(operands);
  View result;
  Operands entries = operands;
  for (Operand& entry : entries) {
    if (entry.value.isScalar())
      continue;
    View view = asView(context, entry);
    if (result.dimensions.empty()) {
      result.dimensions = view.dimensions;
      result.variables = freshVariables(context, view.dimensions, span);
    }
    if (view.dimensions != result.dimensions)
      context.fail(span, fmt::format("the operands have the shapes {} and {}",
                                     showDimensions(context, result.dimensions),
                                     showDimensions(context, view.dimensions)));
    entry.value = fromExpr(entryOf(context, view, result.variables, entry.span));
  }
  result.entry = asScalar(context, {apply(entries), span});
  return fromView(std::move(result));
}

Value joinTables(Context& context, const Operand& first, const Operand& second, Span span) {
  const ir::Builder& builder = context.builder;
  View views[] = {asView(context, first), asView(context, second)};
  auto hasRows = [](const View& view) {
    return !view.dimensions.empty() && view.dimensions[0] == Dimension{{view.dimensions[0].axis.size}};
  };
  if (!hasRows(views[0]) || !hasRows(views[1]) ||
      !std::equal(views[0].dimensions.begin() + 1, views[0].dimensions.end(), views[1].dimensions.begin() + 1,
                  views[1].dimensions.end()))
    context.fail(span,
                 fmt::format("cannot join tables of the shapes {} and {}",
                             showDimensions(context, views[0].dimensions),
                             showDimensions(context, views[1].dimensions)),
                 "each needs a size as its first dimension, and the other dimensions must agree");
  uint64_t seam = views[0].dimensions[0].axis.size;
  View joined{.dimensions = views[0].dimensions};
  joined.dimensions[0] =
      asDimensions(context, {number(mpz_class(seam + views[1].dimensions[0].axis.size)), span})[0];
  joined.variables = freshVariables(context, joined.dimensions, span);
  // Both sides are read at every row, so each row number is brought into both their ranges.
  auto entry = [&](const View& view, uint64_t start) {
    ir::Exprs positions = joined.variables;
    positions[0] = builder.binary(ir::Op::Modulo, builder.subtract(positions[0], builder.integer(start)),
                                  builder.integer(view.dimensions[0].axis.size));
    return Operand{fromExpr(entryOf(context, view, positions, span)), span};
  };
  Operand before = entry(views[0], 0), after = entry(views[1], seam);
  ir::Expr isBefore = builder.binary(ir::Op::Less, joined.variables[0], builder.integer(seam));
  joined.entry = asScalar(context, {selectScalar(context, isBefore, before, after, span), span});
  return fromView(std::move(joined));
}

} // namespace spc::elaborate

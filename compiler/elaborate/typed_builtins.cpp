#include "compiler/elaborate/typed_builtins.h"

#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/elaborate/wide_tables.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

Value typeOfWidth(unsigned width, bool isSigned) {
  mpz_class size = mpz_class(1) << width, low = isSigned ? mpz_class(-size / 2) : 0;
  return fromRange({low, low + size - 1});
}

std::optional<Value> sortedNumbers(Context& context, const Value& list, Span span) {
  if (list.is<Interval>())
    return list;
  if (!list.is<ListPtr>() || !std::ranges::all_of((*list.as<ListPtr>())->items, &Value::isNumber))
    return std::nullopt;
  constexpr uint64_t stepsPerItem = 32;
  std::vector<Value> items = (*list.as<ListPtr>())->items;
  context.spend(stepsPerItem * items.size());
  std::ranges::sort(items, {}, &Value::rational);
  return makeList(context, std::move(items), span);
}

/// How many entries are true, or how many are false.
Operand countOf(Context& context, const Operand& table, bool truth, Span span) {
  auto counts = [&](const Value& entry) {
    return Operand{(truth ? asCondition : logicalNot)(context, {entry, table.span}), table.span};
  };
  if (table.value.isScalar())
    return counts(table.value);
  if (const auto* view = table.value.as<ViewPtr>();
      view != nullptr && (context.inHint || table.value.isTyped())) {
    ir::Exprs variables = freshVariables(context, (*view)->dimensions, span);
    return {reduce(context, Op::Add, variables, counts({entryOf(context, **view, variables, span)}), span),
            span};
  }
  Value rows = asSequence(context, table);
  Operands terms;
  growList(context, lengthOf(rows), lengthOf(rows), span);
  for (uint64_t row = 0; row < lengthOf(rows); ++row)
    terms.push_back(countOf(context, {itemOf(rows, row), table.span}, truth, span));
  return {fold(context, Op::Add, terms, span), span};
}

} // namespace

std::vector<std::pair<std::string, Value>> namedTypes() {
  std::vector<std::pair<std::string, Value>> types{{"bool", typeOfWidth(1, false)}};
  for (unsigned width : {8, 16, 32, 64})
    for (bool isSigned : {false, true})
      types.emplace_back(fmt::format("{}{}", isSigned ? 'i' : 'u', width), typeOfWidth(width, isSigned));
  return types;
}

Value callUint(Context& context, const Operands& arguments, Span) {
  return typeOfWidth(asConstantBetween(context, arguments[0], "a width", 0, limits::integerBits - 1), false);
}

Value callSint(Context& context, const Operands& arguments, Span) {
  return typeOfWidth(asConstantBetween(context, arguments[0], "a width", 1, limits::integerBits - 1), true);
}

Value callBytes(Context& context, const Operands& arguments, Span span) {
  std::vector<Value> bytes;
  for (char byte : asText(context, arguments[0], "the argument of 'bytes'").text)
    bytes.push_back({int64_t{static_cast<unsigned char>(byte)}});
  return makeList(context, std::move(bytes), span);
}

Value callAll(Context& context, const Operands& arguments, Span span) {
  return logicalNot(context, countOf(context, arguments[0], false, span));
}

Value callAny(Context& context, const Operands& arguments, Span span) {
  return asCondition(context, countOf(context, arguments[0], true, span));
}

Value callSort(Context& context, const Operands& arguments, Span span) {
  if (std::optional<Value> list = sortedNumbers(context, arguments[0].value, span))
    return *list;
  const ir::Builder& builder = context.builder;
  View view = asView(context, arguments[0]);
  if (view.variables.size() != 1)
    context.fail(arguments[0].span,
                 "'sort' takes a vector, and this has the shape " + showDimensions(context, view.dimensions),
                 view.variables.empty()
                     ? ""
                     : "sort each row, as in '[sort(t[r]) for r: len(t)]', or all of 'flatten(t)'");
  Expr entry = asInteger(context, {{view.entry}, arguments[0].span}, "an entry to sort");
  requireTypedIntegers(context, span);
  if (context.field(span).isBinary)
    context.fail(span, "'sort' needs a prime field");
  if (!fitsField(context,
                 context.inHint ? entry->range : *ir::binaryRange(Op::Subtract, entry->range, entry->range)))
    return fromView(sortedWide(context, view, span));

  // Spellings are in the integers' order once the least integer is spelt 0.
  ir::Range offsets{0, entry->range.size() - 1};
  Expr low = builder.integer(entry->range.low),
       body = builder.unary(Op::FromInteger, builder.subtract(entry, low));
  ir::Exprs indices = ir::concatenate(ir::without(entry->freeVariables, view.variables), view.variables);
  Expr unsorted =
      context.inHint
          ? declareScratch(context, "unsorted", view.variables, body, span)
          : builder.read(context.declareBody(ir::Kind::Vertex, "unsorted", indices, body, span, offsets),
                         indices);
  View sorted{.dimensions = {{{view.variables[0]->axis.size}}}};
  sorted.variables = freshVariables(context, sorted.dimensions, span);
  indices = unsorted->operands;
  indices.back() = sorted.variables[0];
  sorted.entry = builder.unary(
      Op::Typed, builder.add(builder.lift(builder.access(Op::Sorted, unsorted->id, indices), offsets), low));
  return fromView(std::move(sorted));
}

Value absoluteValue(Context& context, const Operand& integer, Span span) {
  Operand zero{truth(false), span}, negated{applyRing(context, Op::Subtract, zero, integer, span), span};
  Expr isNegative = asScalar(context, {applyInteger(context, Op::Less, integer, zero, span), span});
  Expr either = asScalar(context, {selectScalar(context, isNegative, negated, integer, span), span});
  return typedResult(context, {narrowed(context, either, {0, either->range.high})}, span);
}

Value callPow(Context& context, const Operands& arguments, Span span) {
  const ir::Builder& builder = context.builder;
  auto isTyped = [](const Operand& argument) { return argument.value.isTyped(); };
  if (!context.inHint && !std::ranges::all_of(arguments, &Value::isNumber, &Operand::value))
    context.fail(span, "only a hint can compute this",
                 "declare a 'hint' for it, and assert what makes it right");
  Expr base = asInteger(context, arguments[0], "a base"),
       exponent = asInteger(context, arguments[1], "an exponent"),
       modulus = asInteger(context, arguments[2], "a modulus");
  if (modulus->range.high < 1)
    context.fail(arguments[2].span, "a modulus must be positive");
  auto words = [](Expr integer) { return 1 + mpz_size(integer->value.get_mpz_t()); };
  context.spend(words(exponent) * words(modulus) * words(modulus));
  Expr isPositive = builder.binary(Op::Less, builder.integer(0), modulus);
  Value result = fromExpr(context.made(builder.after(builder.check(abi::HintFault::ZeroDivisor, isPositive),
                                                     builder.powerModulo(base, exponent, modulus)),
                                       span));
  return std::ranges::any_of(arguments, isTyped) ? typedResult(context, result, span) : result;
}

Value extremeEntry(Context& context, Op op, const View& table, Span span) {
  const ir::Builder& builder = context.builder;
  ir::Exprs variables = freshVariables(context, table.dimensions, span);
  Expr entry = entryOf(context, table, variables, span);
  auto oriented = [&](Expr integer) {
    return op == Op::Max ? integer : builder.subtract(builder.integer(0), integer);
  };
  return typedResult(context,
                     {context.made(oriented(builder.reduce(Op::Greatest, variables, oriented(entry))), span)},
                     span);
}

} // namespace spc::elaborate

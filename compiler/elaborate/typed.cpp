#include "compiler/elaborate/typed.h"

#include "compiler/elaborate/scalars.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

std::string widthInBits(const ir::Range& range) {
  return counted(mpz_sizeinbase(mpz_class(range.size() - 1).get_mpz_t(), 2), "bit");
}

std::string roomInField(const Context& context) {
  const abi::BaseField& field = context.circuit.field;
  return fmt::format("{} holds only {} integers", field.name, show(number(field.characteristic())));
}

/// The operation at which the range of one of these first grew too large.
std::optional<std::pair<Span, ir::Range>> growthOf(const Context& context, const ir::Exprs& integers) {
  auto isNarrow = [&](Expr node) {
    return node->type == ir::Type::Element || fitsField(context, node->range);
  };
  for (Expr node : ir::postOrder(integers, isNarrow))
    if (auto found = context.typed.growth.find({node->range.low, node->range.high});
        !isNarrow(node) && found != context.typed.growth.end())
      return std::pair(found->second, node->range);
  return std::nullopt;
}

} // namespace

ir::Range rangeOf(const Value& range) {
  if (const auto* interval = range.as<Interval>())
    return {interval->begin, interval->end - 1};
  return **range.as<WideRange>();
}

void requireTypedIntegers(Context& context, Span use) {
  // The library has its own decision, and a way for the versions without it.
  if (!context.isInLibrary(use) && !context.options.version.has(abi::decisions::typedIntegers))
    context.fail(use, fmt::format("proof version {} has no typed integers", context.options.version.number()),
                 "leave out --proof-version");
}

ir::Range asType(Context& context, const Operand& type) {
  if (!isRange(type.value))
    context.mismatch(type, "a type",
                     type.span.text().ends_with(']') ? "the sizes follow the name, as in 'x[4]: u8'"
                     : type.value.isWholeNumber()
                         ? fmt::format("write the range '0..{}'", type.span.text())
                         : "a type is a range such as '0..150', or 'bool', 'u32' or 'sint(20)'");
  const abi::BaseField& field = context.field(type.span);
  if (field.isBinary)
    context.fail(type.span, fmt::format("types need a prime field, and this one is {}", field.name));
  requireTypedIntegers(context, type.span);
  ir::Range range = rangeOf(type.value);
  if (range.size() < 1)
    context.fail(type.span, fmt::format("the type {} is empty", show(range)), "a range leaves out its end");
  ir::requireNarrow(range);
  if (!fitsField(context, range))
    context.fail(
        type.span,
        fmt::format("the type {} takes {}, but {}", show(range), widthInBits(range), roomInField(context)),
        "choose a smaller type, or a larger field such as 'field bn254;'");
  return range;
}

bool fitsField(const Context& context, const ir::Range& range) {
  return range.size() <= context.circuit.field.characteristic();
}

void requireFit(Context& context, Expr integer, Span use, std::string_view what) {
  requireFit(context, integer->range, {integer}, use, what);
}

void requireFit(Context& context, const ir::Range& range, const ir::Exprs& sources, Span use,
                std::string_view what) {
  if (fitsField(context, range))
    return;
  syntax::Diagnostic wraps{
      .span = use,
      .message = fmt::format("{} could wrap: its range {} takes {}, but {}", what, show(range),
                             widthInBits(range), roomInField(context)),
      .help = "give an earlier part a vertex with a smaller type, or choose a larger field such as 'field "
              "bn254;'; 'element(e)' wraps on purpose"};
  if (auto growth = growthOf(context, sources); growth && growth->first != use)
    wraps.notes.push_back({growth->first, fmt::format("it grows to {} here", show(growth->second))});
  context.fail(std::move(wraps));
}

Value typedResult(Context& context, const Value& result, Span span) {
  if (!result.isInteger())
    return result;
  Expr integer = context.builder.unary(Op::Typed, asInteger(context, {result, span}, "a value"));
  auto fits = [&](Expr operand) {
    return operand->type == ir::Type::Element || fitsField(context, operand->range);
  };
  if (!fits(integer)) {
    std::pair key(integer->range.low, integer->range.high);
    // A power or a fold passes through larger ranges of which nobody hears.
    if (std::ranges::all_of(integer->operands, fits) || !growthOf(context, {integer}))
      context.typed.growth[key] = span;
  }
  return {integer};
}

std::optional<ir::Range> exactRange(const Context& context, const Value& value) {
  if (value.isWholeNumber())
    return ir::Range{value.rational().get_num(), value.rational().get_num()};
  if (value.isInteger())
    return (*value.as<Expr>())->range;
  if (!value.isElement())
    return std::nullopt;
  auto found = context.typed.exactSums.find(*value.as<Expr>());
  return found != context.typed.exactSums.end() ? std::optional(found->second) : std::nullopt;
}

void noteExactSum(Context& context, const Value& element, const std::function<ir::Range()>& range) {
  if (!element.isElement() || element.isConstant() || context.inHint)
    return;
  ir::Range own;
  try {
    own = range();
    ir::requireNarrow(own);
  } catch (const ir::IntegerTooWide&) {
    own = {0, mpz_class(1) << (ir::maxIntegerBits - 1)}; // It is enough that no field holds it.
  }
  // Integers that differ by a multiple of the characteristic are one element. No range that holds both fits.
  ir::Range& noted = context.typed.exactSums.try_emplace(*element.as<Expr>(), own).first->second;
  noted = ir::hull(noted, own);
}

Operand besideTyped(Context& context, const Operand& operand, const Operand& other) {
  if (!other.value.isTyped() || !operand.value.isElement())
    return operand;
  std::optional<ir::Range> range = exactRange(context, operand.value);
  if (!range)
    return operand;
  requireFit(context, *range, {}, operand.span, "this");
  return {{context.builder.lift(*operand.value.as<Expr>(), *range)}, operand.span};
}

Expr narrowed(Context& context, Expr integer, const ir::Range& range) {
  const ir::Builder& builder = context.builder;
  if (range.holds(integer->range))
    return integer;
  if (integer->typing != ir::Typing::Proved)
    return ir::clamped(builder, integer, range);
  ir::Range common{std::clamp(integer->range.low, range.low, range.high),
                   std::clamp(integer->range.high, range.low, range.high)};
  return builder.lift(builder.unary(Op::FromInteger, integer), common);
}

Expr integerNear(Context& context, Expr element, const ir::Range& range, Span span) {
  for (ir::TableId table : ir::tablesUsed(element))
    context.refuseChallenge(table, span, "an integer");
  mpz_class size = context.circuit.field.size(), low = range.low - (size - range.size()) / 2;
  return context.builder.lift(element, {low, low + size - 1});
}

Expr storedEntry(Context& context, const View& view, Span span) {
  ir::Exprs key = ir::concatenate(view.variables, {view.entry});
  if (auto found = context.typed.stored.find(key); found != context.typed.stored.end())
    return found->second;
  std::optional<ir::Range> range = exactRange(context, fromExpr(view.entry));
  if (range)
    requireFit(context, *range, {view.entry}, span, "an entry of this");
  ir::Exprs indices = ir::concatenate(ir::without(view.entry->freeVariables, view.variables), view.variables);
  ir::TableId vertex =
      context.declareBody(ir::Kind::Vertex, view.name.empty() ? "entries" : view.name, indices,
                          asElement(context, {fromExpr(view.entry), span}), span, range);
  Expr read = context.builder.read(vertex, indices);
  return context.typed.stored[key] = range ? context.builder.lift(read, *range) : read;
}

} // namespace spc::elaborate

#include "compiler/elaborate/typed.h"

#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/wide_tables.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"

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
  if (std::max<mpz_class>(-range.low, range.high + 1) > mpz_class(1) << limits::typeBits)
    context.fail(type.span, fmt::format("this type is wider than the limit of {} bits", limits::typeBits));
  context.circuit.hasTypes =
      context.circuit.hasTypes || !context.isInLibrary(type.span) || !fitsField(context, range);
  return range;
}

bool fitsField(const Context& context, const ir::Range& range) {
  return ir::fits(context.circuit.field, range);
}

bool isWide(const Context& context, const Value& value) {
  return value.isTyped() &&
         !fitsField(context, (value.is<Expr>() ? *value.as<Expr>() : (*value.as<ViewPtr>())->entry)->range);
}

void requireExactSum(Context& context, const ir::Range& range, Span use, std::string_view what) {
  if (!fitsField(context, range))
    context.fail(use,
                 fmt::format("{} could wrap: its range {} takes {}, but {}", what, show(range),
                             widthInBits(range), roomInField(context)),
                 "a sum of indices is computed in the field, unless its terms are typed; 'element(e)' wraps "
                 "on purpose");
}

Value typedResult(Context& context, const Value& result, Span span) {
  if (!result.isInteger())
    return result;
  Expr integer = context.builder.unary(Op::Typed, asInteger(context, {result, span}, "a value"));
  ir::requireBits(integer->range, ir::maxTypedBits);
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
    ir::requireBits(own, ir::maxIntegerBits);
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
  requireExactSum(context, *range, operand.span, "this");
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
  return fitsField(context, common) ? builder.lift(builder.unary(Op::FromInteger, integer), common)
                                    : builder.within(integer, common);
}

Expr integerNear(Context& context, Expr element, const ir::Range& range, Span span) {
  for (ir::TableId table : ir::tablesUsed(element))
    context.refuseChallenge(table, span, "an integer");
  mpz_class size = context.circuit.field.size(), low = range.low - (size - range.size()) / 2;
  // A wide type has room for every element, which is then a natural number or, in a signed type, near zero.
  if (!fitsField(context, range))
    low = std::clamp<mpz_class>(range.low < 0 ? mpz_class(-size / 2) : 0, range.low, range.high - size + 1);
  return context.builder.lift(element, {low, low + size - 1});
}

Expr storedEntry(Context& context, const View& view, Span span) {
  ir::Exprs key = ir::concatenate(view.variables, {view.entry});
  if (auto found = context.typed.stored.find(key); found != context.typed.stored.end())
    return found->second;
  std::optional<ir::Range> range = exactRange(context, fromExpr(view.entry));
  ir::Exprs indices = ir::concatenate(ir::without(view.entry->freeVariables, view.variables), view.variables);
  if (view.entry->type == ir::Type::Integer && !fitsField(context, *range))
    return context.typed.stored[key] =
               storeWide(context, ir::Kind::Vertex, "entries", indices, view.entry, span).entry;
  if (range)
    requireExactSum(context, *range, span, "an entry of this");
  ir::TableId vertex =
      context.declareBody(ir::Kind::Vertex, view.name.empty() ? "entries" : view.name, indices,
                          asElement(context, {fromExpr(view.entry), span}), span, range);
  Expr read = context.builder.read(vertex, indices);
  return context.typed.stored[key] = range ? context.builder.lift(read, *range) : read;
}

} // namespace spc::elaborate

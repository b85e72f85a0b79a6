#include "compiler/elaborate/builtins.h"

#include "compiler/elaborate/entrywise.h"
#include "compiler/elaborate/fields.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/library_builtins.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/loading.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/prints.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/scan.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/elaborate/typed_builtins.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

using ir::Op;

/// A list's are those of its first items, so that it need not become a table.
Dimensions dimensionsOf(Context& context, const Operand& operand) {
  Dimensions dimensions;
  Value first = operand.value;
  for (; first.isList(); first = itemOf(first, 0)) {
    context.spend(1);
    dimensions.push_back({{lengthOf(first)}});
    if (lengthOf(first) == 0)
      return dimensions;
  }
  if (const auto* view = first.as<ViewPtr>())
    dimensions.insert(dimensions.end(), (*view)->dimensions.begin(), (*view)->dimensions.end());
  else if (dimensions.empty() && !first.isScalar())
    context.mismatch(operand, "a table or a list");
  return dimensions;
}

Value callLen(Context& context, const Operands& arguments, Span) {
  const Value& value = arguments[0].value;
  if (const auto* list = value.as<ListPtr>())
    return {static_cast<int64_t>((*list)->items.size())};
  if (const auto* range = value.as<WideRange>())
    return number(std::max<mpz_class>((*range)->size(), 0));
  if (const auto* domain = value.as<DimensionPtr>())
    return number((*domain)->extent());
  if (value.isScalar())
    context.mismatch(arguments[0], "a table or a list");
  return number(dimensionsOf(context, arguments[0])[0].extent());
}

Value callShape(Context& context, const Operands& arguments, Span span) {
  std::vector<Value> extents;
  for (const Dimension& dimension : dimensionsOf(context, arguments[0]))
    extents.push_back(number(dimension.extent()));
  return makeList(context, std::move(extents), span);
}

Value callDimensions(Context& context, const Operands& arguments, Span span) {
  std::vector<Value> dimensions;
  for (const Dimension& dimension : dimensionsOf(context, arguments[0]))
    dimensions.push_back(fromDimension(dimension));
  return makeList(context, std::move(dimensions), span);
}

Value callReshape(Context& context, const Operands& arguments, Span span) {
  View view = asView(context, arguments[0]);
  return reshape(context, view, asDimensions(context, arguments[1]), span);
}

Value callFlatten(Context& context, const Operands& arguments, Span span) {
  View view = asView(context, arguments[0]);
  Operand size{number(ir::pointCount(ir::axesOf(view.variables))), arguments[0].span};
  return reshape(context, view, asDimensions(context, size), span);
}

Value callLog2(Context& context, const Operands& arguments, Span) {
  mpz_class below = asConstantInteger(context, arguments[0], "the argument of 'log2'") - 1;
  if (below < 0)
    context.fail(arguments[0].span, "'log2' needs at least 1, but this is " + show(arguments[0].value));
  return {below == 0 ? 0 : static_cast<int64_t>(mpz_sizeinbase(below.get_mpz_t(), 2))};
}

Value callAbs(Context& context, const Operands& arguments, Span span) {
  Operand zero{truth(false), span};
  if (arguments[0].value.isTyped() && (*arguments[0].value.as<ir::Expr>())->typing == ir::Typing::Proved)
    return absoluteValue(context, arguments[0], span);
  // The inner maximum tells the range analysis that the result is not negative.
  Operand positivePart{applyInteger(context, Op::Max, arguments[0], zero, span), span};
  return applyInteger(context, Op::Max, positivePart,
                      {applyRing(context, Op::Subtract, zero, arguments[0], span), span}, span);
}

template <Op op>
Value callOnIntegers(Context& context, const Operands& arguments, Span span) {
  return applyInteger(context, op, arguments[0], arguments[1], span);
}

/// Of several arguments, or of the items of one.
template <Op op>
Value callExtreme(Context& context, const Operands& arguments, Span span) {
  if (arguments.size() == 1 && areTables(arguments))
    if (View view = asView(context, arguments[0]); Value{view.entry}.isTyped())
      return extremeEntry(context, op, view, span);
  Value list = arguments.size() == 1 ? asSequence(context, arguments[0]) : Value{};
  uint64_t count = list.isList() ? lengthOf(list) : arguments.size();
  auto candidate = [&](uint64_t at) {
    return list.isList() ? Operand{itemOf(list, at), arguments[0].span} : arguments[at];
  };
  if (count == 0)
    context.fail(arguments[0].span, "this list is empty");
  context.spend(count);
  Operand extreme = candidate(0);
  for (uint64_t at = 1; at < count; ++at)
    extreme.value = applyInteger(context, op, extreme, candidate(at), span);
  return extreme.value;
}

void requireHint(Context& context, Span call) {
  if (!context.inHint)
    context.fail(call, "only a hint can compute this",
                 "declare a 'hint' for it, and assert what makes it right");
}

/// ToInteger, ToSigned or Inverse, which need a hint unless the argument is constant.
template <Op op>
Value callOnElement(Context& context, const Operands& arguments, Span span) {
  ir::Expr element = asElement(context, arguments[0]);
  if (element->op != Op::Constant)
    requireHint(context, span);
  else if (op == Op::Inverse && element->value != 0)
    return divide(context, {truth(true), span}, {{element}, span}, span);
  return fromExpr(context.made(context.builder.unary(op, element), span));
}

Value callInv(Context& context, const Operands& arguments, Span span) {
  return arguments.size() == 1 ? callOnElement<Op::Inverse>(context, arguments, span)
                               : callPow(context, {arguments[0], {{int64_t{-1}}, span}, arguments[1]}, span);
}

Value callInt(Context& context, const Operands& arguments, Span span) {
  if (!arguments[0].value.is<TextPtr>())
    return callOnElement<Op::ToInteger>(context, arguments, span);
  const std::string& digits = (*arguments[0].value.as<TextPtr>())->text;
  std::optional<Value> integer = readInteger(context, digits, span);
  if (!integer)
    context.fail(arguments[0].span, text::quote(digits) + " is not an integer");
  return *integer;
}

Value callElement(Context& context, const Operands& arguments, Span span) {
  const abi::BaseField& field = context.field(span);
  if (arguments[0].value.isTyped() || arguments[0].value.isElement())
    return {asElement(context, arguments[0])};
  ir::Expr spelling = asInteger(context, arguments[0], "an element's spelling");
  if (spelling->op != Op::Constant)
    requireHint(context, span);
  else if (spelling->value < 0 || spelling->value >= field.size())
    context.fail(arguments[0].span,
                 fmt::format("{} spells no element of {}", show(arguments[0].value), field.name));
  return {context.made(context.builder.unary(Op::FromSpelling, spelling), span)};
}

/// Count or Find.
template <Op op>
Value callSearch(Context& context, const Operands& arguments, Span span) {
  requireHint(context, span);
  return fromExpr(context.made(search(context, op, arguments[0], arguments[1]), span));
}

Value callHas(Context& context, const Operands& arguments, Span) {
  const auto* record = arguments[0].value.as<RecordPtr>();
  if (record == nullptr)
    context.mismatch(arguments[0], "a record");
  return truth((*record)->members.contains(asText(context, arguments[1], "a member's name").text));
}

[[noreturn]] void failWith(Context& context, std::span<const Operand> parts, Span span) {
  std::string message;
  for (const Operand& part : parts) {
    growList(context, message.size(), 0, span);
    message += show(part.value);
  }
  context.fail(span, message.empty() ? "this requirement does not hold" : message);
}

Value callError(Context& context, const Operands& arguments, Span span) {
  failWith(context, arguments, span);
}

Value callRequire(Context& context, const Operands& arguments, Span span) {
  if (arguments[0].value.is<ir::Expr>())
    context.mismatch(arguments[0], "a compile-time condition", "'assert' states what the proof shows");
  if (asConstantInteger(context, arguments[0], "a condition") == 0)
    failWith(context, std::span(arguments).subspan(1), span);
  return {Nothing{}};
}

Value callSubfield(Context& context, const Operands& arguments, Span span) {
  return subfield(context, arguments[0], span);
}

Value callFieldSize(Context& context, const Operands&, Span span) {
  return number(context.field(span).size());
}

Value callCharacteristic(Context& context, const Operands&, Span span) {
  return number(context.field(span).characteristic());
}

/// Decisions come and go until a version is released, so users' programs may not depend on them.
Value callProofVersionHas(Context& context, const Operands& arguments, Span span) {
  if (!context.isInLibrary(span))
    context.fail(span, "only the standard library can ask about the proof version");
  const std::string& name = asText(context, arguments[0], "a decision's name").text;
  const auto* decision = std::ranges::find(abi::decisions::library, name, &abi::Decision::name);
  if (decision == std::end(abi::decisions::library))
    context.fail(arguments[0].span, "there is no decision named " + text::quote(name));
  return truth(context.options.version.has(*decision));
}

constexpr Builtin allBuiltins[] = {
    {"len", 1, 1, callLen},
    {"shape", 1, 1, callShape},
    {"dimensions", 1, 1, callDimensions},
    {"reshape", 2, 2, callReshape},
    {"flatten", 1, 1, callFlatten},
    {"log2", 1, 1, callLog2},
    {"abs", 1, 1, callAbs, 1},
    {"min", 1, Builtin::unlimited, callExtreme<Op::Min>, 2},
    {"max", 1, Builtin::unlimited, callExtreme<Op::Max>, 2},
    {"div", 2, 2, callOnIntegers<Op::Divide>, 2},
    {"xor", 2, 2, callOnIntegers<Op::Xor>, 2},
    {"all", 1, 1, callAll},
    {"any", 1, 1, callAny},
    {"sort", 1, 1, callSort},
    {"scan", 3, 4, callScan},
    {"uint", 1, 1, callUint},
    {"sint", 1, 1, callSint},
    {"bytes", 1, 1, callBytes},
    {"int", 1, 1, callInt},
    {"signed", 1, 1, callOnElement<Op::ToSigned>},
    {"inv", 1, 2, callInv},
    {"pow", 3, 3, callPow},
    {"element", 1, 1, callElement, 1},
    {"count", 2, 2, callSearch<Op::Count>},
    {"find", 2, 2, callSearch<Op::Find>},
    {"subfield", 1, 1, callSubfield},
    {"field_size", 0, 0, callFieldSize},
    {"field_characteristic", 0, 0, callCharacteristic},
    {"load", 1, 2, loadFile},
    {"has", 2, 2, callHas},
    {"error", 1, Builtin::unlimited, callError},
    {"print", 0, Builtin::unlimited, callPrint},
    {"require", 1, Builtin::unlimited, callRequire},
    // Only the standard library may call the rest.
    {"proof_version_has", 1, 1, callProofVersionHas},
    {"provenance", 1, 1, callProvenance},
    {"number_range", 1, 1, callNumberRange},
    {"stated_range", 1, 1, callStatedRange},
    {"record_between", 3, 3, callRecordBetween},
    {"is_known_between", 3, 3, callIsKnownBetween},
    {"is_typed", 1, 1, callIsTyped},
    {"assert_within", 5, 5, callAssertWithin},
    {"repeats_a_constant", 1, 1, callRepeatsAConstant},
    {"blame_caller", 1, 1, callBlameCaller},
    {"remembered", 2, 2, callRemembered},
    {"with_batch_last", 1, 1, callWithBatchLast},
    {"at_end", 1, 1, callAtEnd},
};

} // namespace

std::span<const Builtin> builtins() { return allBuiltins; }

} // namespace spc::elaborate

#include "compiler/elaborate/library_builtins.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/entrywise.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <algorithm>
#include <unordered_set>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

void requireLibrary(Context& context, Span call) {
  if (!context.isInLibrary(call))
    context.fail(call, "only the standard library can call this");
}

/// Visits scalars that between them stand for every entry of a scalar, a table or a list: numbers, and
/// expressions in the variables of a view. A range is stood for by its ends.
void forEachPart(Context& context, const Operand& whole, const std::function<void(const Value&)>& visit) {
  const Value& value = whole.value;
  if (value.isScalar()) {
    visit(value);
  } else if (const auto* view = value.as<ViewPtr>()) {
    visit(fromExpr((*view)->entry));
  } else if (const auto* interval = value.as<Interval>()) {
    if (interval->size() > 0)
      for (int64_t end : {interval->begin, interval->end - 1})
        visit({end});
  } else if (const auto* list = value.as<ListPtr>()) {
    // A list of integers that has been read like a table knows its range already.
    if (const ViewPtr& table = (*list)->table; table != nullptr && table->entry->op == Op::Lookup)
      return visit({table->entry});
    for (const Value& item : (*list)->items)
      forEachPart(context, {item, whole.span}, visit);
  } else {
    context.mismatch(whole, "a table");
  }
}

/// The record that `number_range` and `stated_range` give.
Value hullOf(Context& context, const Operand& whole, bool withElements, Span span) {
  std::optional<mpq_class> low, high;
  bool areWhole = true, isComplete = true;
  auto include = [&](const mpq_class& least, const mpq_class& greatest) {
    low = std::min(low.value_or(least), least);
    high = std::max(high.value_or(greatest), greatest);
  };
  forEachPart(context, whole, [&](const Value& part) {
    if (part.isNumber()) {
      areWhole = areWhole && part.isWholeNumber();
      return include(part.rational(), part.rational());
    }
    std::optional<ir::Range> range;
    if (part.isInteger())
      range = attainedRange(context.circuit, *part.as<Expr>());
    else if (withElements)
      range = context.knownRanges.recorded(*part.as<Expr>());
    isComplete = isComplete && range;
    if (range)
      include(range->low, range->high);
  });
  if (!low || !high || (withElements && !isComplete))
    return makeRecord(context, {}, span);
  return makeRecord(context, {{"low", number(*low)}, {"high", number(*high)}, {"are_whole", truth(areWhole)}},
                    span);
}

/// The second and third arguments, as `low..high`.
ir::Range halfOpenRange(Context& context, const Operands& arguments) {
  return {asConstantInteger(context, arguments[1], "a bound"),
          asConstantInteger(context, arguments[2], "a bound") - 1};
}

/// `entry`, with the definition of each leaf or vertex that it reads in that read's place.
Expr unfolded(Context& context, Expr entry, uint64_t& readsLeft, unsigned depthLeft) {
  return context.builder.rewrite(entry, [&](Expr node, const ir::Exprs& indices) -> Expr {
    if (node->op != Op::Read || readsLeft == 0 || depthLeft == 0)
      return nullptr;
    const ir::Definition& table = context.circuit.tables[node->id];
    if (!ir::isComputed(table))
      return nullptr;
    return unfolded(context, context.builder.substitute(table.body, table.indices, indices), --readsLeft,
                    depthLeft - 1);
  });
}

} // namespace

Value callProvenance(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  std::vector<ir::TableId> pending;
  forEachPart(context, arguments[0], [&](const Value& part) {
    if (const auto* expr = part.as<Expr>())
      std::ranges::copy(ir::tablesUsed(*expr), std::back_inserter(pending));
  });
  std::string provenance = "constant";
  for (std::unordered_set<ir::TableId> seen; !pending.empty() && provenance != "private";) {
    ir::TableId id = pending.back();
    pending.pop_back();
    if (!seen.insert(id).second)
      continue;
    if (isBeingDeclared(id))
      return {std::make_shared<const Text>(Text{"private"})};
    const ir::Definition& table = context.circuit.tables[id];
    if (ir::isComputed(table))
      std::ranges::copy(context.origin(id).reads, std::back_inserter(pending));
    else if (table.kind != ir::Kind::Constant)
      provenance = table.kind == ir::Kind::Input ? "public" : "private";
  }
  return {std::make_shared<const Text>(Text{provenance})};
}

Value callNumberRange(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  return hullOf(context, arguments[0], /*withElements=*/false, span);
}

Value callStatedRange(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  return hullOf(context, arguments[0], /*withElements=*/true, span);
}

Value callRecordBetween(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  ir::Range range = halfOpenRange(context, arguments);
  forEachPart(context, arguments[0], [&](const Value& part) {
    // In a hint nothing is asserted, and in a branch nothing is where it is not taken.
    if (part.isElement() && !part.isConstant() && !context.inHint && context.branch == nullptr)
      context.knownRanges.record(*part.as<Expr>(), range);
  });
  return {Nothing{}};
}

Value callIsKnownBetween(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  ir::Range range = halfOpenRange(context, arguments);
  bool isKnown = true;
  forEachPart(context, arguments[0], [&](const Value& part) {
    isKnown = isKnown && context.knownRanges.liesIn(asElement(context, {part, span}), range);
  });
  return truth(isKnown);
}

Value callIsTyped(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  bool areIntegers = true, isTyped = false;
  forEachPart(context, arguments[0], [&](const Value& part) {
    areIntegers = areIntegers && part.isInteger();
    isTyped = isTyped || part.isTyped();
  });
  return truth(areIntegers && isTyped);
}

Value callAssertWithin(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  ir::Range range = halfOpenRange(context, arguments);
  std::string message = asText(context, arguments[3], "a message").text;
  auto integerOf = [&](const Operand& entry) {
    bool isExact = entry.value.isTyped();
    return isExact ? *entry.value.as<Expr>() : integerNear(context, asElement(context, entry), range, span);
  };
  auto asTable = [&](const Operand& operand) {
    return operand.value.isScalar() ? operand : Operand{fromView(asView(context, operand)), operand.span};
  };
  return entrywise(
      context, {asTable(arguments[0]), asTable(arguments[4])}, span, [&](const Operands& entries) {
        Expr value = integerOf(entries[0]);
        if (!context.inHint) {
          value = onlyWhereTaken(
              context, value, context.builder.integer(std::clamp(value->range.low, range.low, range.high)));
          declareCondition(context,
                           {.holds = isWithin(context, value, range),
                            .message = message,
                            .shown = {{"value", integerOf(entries[1])}}},
                           {}, span);
        }
        return typedResult(context, {narrowed(context, value, range)}, span);
      });
}

Value callRepeatsAConstant(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  // In a batch there is a table for each outer index, and any of them may.
  auto hasOuterIndex = [](const Value& part) {
    if (const auto* view = part.as<ViewPtr>())
      return !ir::without((*view)->entry->freeVariables, (*view)->variables).empty();
    return part.is<Expr>() && !(*part.as<Expr>())->freeVariables.empty();
  };
  if (const auto* items = arguments[0].value.as<ListPtr>();
      items != nullptr ? std::ranges::any_of((*items)->items, hasOuterIndex)
                       : hasOuterIndex(arguments[0].value))
    return truth(true);
  // Each entry becomes an expression of its own, so only the first ones are tried.
  constexpr uint64_t mostEntries = 1 << 16, mostReads = 1 << 18;
  constexpr unsigned deepestRead = 16;
  uint64_t readsLeft = mostReads;
  std::unordered_set<Expr> seen;
  auto elementOf = [&](const Value& entry) {
    return unfolded(context, asElement(context, {entry, span}), readsLeft, deepestRead);
  };
  if (const auto* list = arguments[0].value.as<ListPtr>())
    return truth(std::ranges::any_of((*list)->items, [&](const Value& entry) {
      Expr element = elementOf(entry);
      return element->op == Op::Constant && !seen.insert(element).second;
    }));
  const auto* view = arguments[0].value.as<ViewPtr>();
  if (view == nullptr || (*view)->variables.size() != 1)
    return truth(false);
  const ir::Exprs& variables = (*view)->variables;
  for (uint64_t at = 0; at < std::min(variables[0]->axis.size, mostEntries); ++at) {
    Expr element = elementOf(
        fromExpr(context.builder.substitute((*view)->entry, variables, {context.builder.integer(at)})));
    if (element->op != Op::Constant)
      break;
    if (!seen.insert(element).second)
      return truth(true);
  }
  return truth(false);
}

Value callBlameCaller(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  std::string message = asText(context, arguments[0], "a message").text;
  Setting unwound(context.activation, context.activation);
  while (context.activation != nullptr && context.isInLibrary(span))
    span = std::exchange(context.activation, context.activation->caller)->site;
  context.fail(span, message);
}

Value callRemembered(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  const auto* closure = arguments[0].value.as<ClosurePtr>();
  const auto* number = arguments[1].value.as<int64_t>();
  SPC_ASSERT(closure != nullptr && number != nullptr);
  std::pair<const ast::Statement*, uint64_t> key((*closure)->definition, *number);
  if (!context.remembered.contains(key)) {
    Value result = context.call(arguments[0], {arguments[1]}, span);
    context.remembered.emplace(key, std::move(result));
  }
  return context.remembered.at(key);
}

Value callWithBatchLast(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  Setting order(context.putsBatchLast, true);
  return context.call(arguments[0], {}, span);
}

Value callAtEnd(Context& context, const Operands& arguments, Span span) {
  requireLibrary(context, span);
  const auto* closure = arguments[0].value.as<ClosurePtr>();
  if (closure == nullptr)
    context.mismatch(arguments[0], "a function or a circuit");
  if (context.inHint)
    return {Nothing{}};
  FinalCall& call = context.finalCalls.emplace_back(FinalCall{
      .closure = *closure, .span = span, .taken = context.branch != nullptr ? whereTaken(context) : nullptr});
  call.iteration = context.iteration();
  for (const Activation* caller = context.activation; caller != nullptr; caller = caller->caller)
    call.callers.push_back(*caller);
  return {Nothing{}};
}

} // namespace spc::elaborate

#include "compiler/elaborate/scan.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/lockstep.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/elaborate/wide_tables.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/wide.h"
#include "runtime/base/support/bits.h"

#include <fmt/core.h>

#include <unordered_set>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// Adds the variables of every binder that a value can reach, through the names around a function too.
void addReachableIndices(Context& context, const Value& value, ir::Exprs& variables,
                         std::unordered_set<const void*>& seen) {
  context.spend(1);
  auto add = [&](const Value& part) { addReachableIndices(context, part, variables, seen); };
  if (const auto* expr = value.as<Expr>()) {
    variables = ir::unite(variables, (*expr)->freeVariables);
  } else if (const auto* view = value.as<ViewPtr>()) {
    variables = ir::unite(variables, ir::without((*view)->entry->freeVariables, (*view)->variables));
  } else if (const auto* list = value.as<ListPtr>(); list != nullptr && seen.insert(list->get()).second) {
    for (const Value& item : (*list)->items)
      add(item);
  } else if (const auto* record = value.as<RecordPtr>();
             record != nullptr && seen.insert(record->get()).second) {
    for (const auto& [name, member] : (*record)->members)
      add(member);
  } else if (const auto* closure = value.as<ClosurePtr>()) {
    for (const Scope* scope = (*closure)->scope.get(); scope != nullptr && seen.insert(scope).second;
         scope = scope->parent.get())
      for (const Value& slot : scope->slots)
        add(slot);
  }
}

class Scan {
public:
  Scan(Context& context, const Operands& arguments, Span span)
      : context_(context), builder_(context.builder), step_(arguments[0]), start_(arguments[1]), span_(span),
        steps_(asConstantBetween(context, arguments[2], "a number of steps", 0,
                                 powerOfTwo(limits::storedTableBits) - 1)),
        type_(arguments.size() > 3 ? std::optional(asType(context, arguments[3])) : std::nullopt),
        isWide_(type_ && !fitsField(context, *type_)) {}

  Value run() {
    if (!step_.value.is<ClosurePtr>() && !step_.value.is<const Builtin*>())
      context_.mismatch(step_, "a function or a circuit",
                        "a step takes a state and its number, and gives the next state");
    context_.field(span_);
    requireBatches(context_, span_);
    View start = asState(start_);
    dimensions_ = start.dimensions;
    declareTrace();
    Expr first = entryOf(context_, start, position_, start_.span);
    recurrence_.start = stored(first);
    pin(builder_.integer(0), first, start_.span);
    if (steps_ != 0)
      takeStep();
    defineTrace(context_, recurrence_, span_);
    assumeUnusedWhereNotTaken(context_, recurrence_.trace, unused(), span_);
    if (isWide_ && !context_.inHint)
      requireWideType(context_, recurrence_.trace,
                      ir::concatenate(ir::concatenate(recurrence_.outer, {recurrence_.row}), position_),
                      span_);

    View states{.dimensions = {{{steps_ + 1}}}};
    states.dimensions.insert(states.dimensions.end(), dimensions_.begin(), dimensions_.end());
    states.variables = freshVariables(context_, states.dimensions, span_);
    states.entry = entryAt(states.variables[0], {states.variables.begin() + 1, states.variables.end()});
    return fromView(std::move(states));
  }

private:
  View asState(const Operand& state) const {
    // A number stays exact until it meets the field, however wide it is.
    return state.value.isScalar() && !type_ ? View{.entry = asElement(context_, state)}
                                            : asView(context_, state);
  }

  void declareTrace() {
    // The trace is declared before the step is called, so it takes every index on which the step could
    // depend.
    std::unordered_set<const void*> seen;
    for (const Operand* operand : {&step_, &start_})
      addReachableIndices(context_, operand->value, recurrence_.outer, seen);
    recurrence_.outer = ir::unite(recurrence_.outer, whereTaken(context_)->freeVariables);
    recurrence_.row = builder_.freshVariable({steps_ + 1});
    recurrence_.state = position_ = freshVariables(context_, dimensions_, span_);
    if (isWide_)
      recurrence_.state.push_back(freshPlace(context_, *type_));
    ir::Exprs indices =
        ir::concatenate(ir::concatenate(recurrence_.outer, {recurrence_.row}), recurrence_.state);
    recurrence_.trace = context_.declareBody(ir::Kind::Hint, "states", indices, builder_.element(0), span_,
                                             isWide_ ? ir::limbRange(context_.circuit.field) : type_);
    context_.circuit.tables[recurrence_.trace].wideType = isWide_ ? type_ : std::nullopt;
    context_.circuit.tables[recurrence_.trace].owesRange = type_.has_value();
    context_.origin(recurrence_.trace).isScratch = context_.inHint;
  }

  Expr entryAt(Expr row, const ir::Exprs& position) const {
    ir::Exprs indices = ir::concatenate(ir::concatenate(recurrence_.outer, {row}), position);
    if (isWide_) {
      indices.push_back(freshPlace(context_, *type_));
      return ir::fromLimbs(builder_, builder_.read(recurrence_.trace, indices), *type_, indices.back());
    }
    Expr read = builder_.read(recurrence_.trace, indices);
    return type_ ? builder_.lift(read, *type_) : read;
  }

  Expr unused() const { return unusedEntry(context_, isWide_ ? std::nullopt : type_); }

  void takeStep() {
    Expr step = recurrence_.step = builder_.freshVariable({steps_});
    const auto* closure = step_.value.as<ClosurePtr>();
    context_.indexNames[step] = closure != nullptr && (*closure)->definition->names.size() == 2
                                    ? (*closure)->definition->names[1].text
                                    : "step";
    View state{.dimensions = dimensions_, .variables = freshVariables(context_, dimensions_, span_)};
    state.entry = entryAt(step, state.variables);
    Operand result{{}, step_.span};
    Expr check = checksDeferredBy(context_, [&] {
      result.value = context_.call(step_, {{fromView(state), span_}, {{step}, span_}}, span_);
    });
    View next = asState(result);
    if (next.dimensions != dimensions_)
      context_.fail(step_.span, fmt::format("the start has the shape {}, but the step gives {}",
                                            showDimensions(context_, dimensions_),
                                            showDimensions(context_, next.dimensions)));
    Expr entry = entryOf(context_, next, position_, step_.span);
    recurrence_.next = builder_.after(check, stored(entry));
    pin(builder_.add(step, builder_.integer(1)), entry, step_.span);
  }

  Expr asTypeSeesIt(Expr entry) const {
    return entry->type == ir::Type::Integer ? entry : integerNear(context_, entry, *type_, span_);
  }

  /// The element that the prover puts in the trace. If it had to be brought into the type, an assert will say
  /// so.
  Expr stored(Expr entry) const {
    if (readsUnfinishedHint(context_, entry))
      context_.fail(span_, "a scan in a hint cannot read that hint's own entries",
                    "write the outer recurrence as a 'scan' too");
    for (ir::TableId table : ir::tablesUsed(entry))
      context_.refuseChallenge(table, span_, "the states of a scan");
    if (type_) {
      Expr value = asTypeSeesIt(entry);
      entry = ir::clamped(builder_, value, *type_);
      if (context_.inHint)
        entry = builder_.after(builder_.check(abi::HintFault::OutsideType, isWithin(context_, value, *type_)),
                               entry);
    }
    if (isWide_)
      entry = ir::limbOf(builder_, entry, *type_, recurrence_.state.back());
    Expr element = entry->type == ir::Type::Integer ? builder_.unary(Op::FromInteger, entry) : entry;
    return onlyWhereTaken(context_, element, unused());
  }

  void pin(Expr row, Expr entry, Span source) {
    if (context_.inHint)
      return;
    Expr stated = entryAt(row, position_);
    auto element = [&](Expr scalar) { return asElement(context_, {fromExpr(scalar), source}); };
    if (!type_) {
      declareEquation(context_, stated, element(entry), "a state does not follow from the one before", {},
                      span_);
      context_.circuit.assertions.back().checked = false;
      return;
    }
    // The trace is within the type, so only a state that is too can equal it.
    Expr gap = entry->type == ir::Type::Integer || isWide_
                   ? builder_.subtract(stated, asTypeSeesIt(entry))
                   : builder_.lift(builder_.subtract(element(stated), entry),
                                   {0, context_.circuit.field.size() - 1});
    declareCondition(
        context_,
        {.form = ir::Form::Requirement,
         .holds = builder_.binary(Op::Equal, onlyWhereTaken(context_, gap, builder_.integer(0)),
                                  builder_.integer(0)),
         .message = fmt::format("a state of the scan is not in {}", show(*type_)),
         .shown = {{row->op == Op::Constant ? "the start" : "the next state", asTypeSeesIt(entry)}}},
        {}, span_);
  }

  Context& context_;
  const ir::Builder& builder_;
  Operand step_, start_;
  Span span_;
  uint64_t steps_;
  std::optional<ir::Range> type_;
  bool isWide_;
  Dimensions dimensions_;
  /// The variables of a state's entries. The trace of a wide type has one more, for the limbs.
  ir::Exprs position_;
  Recurrence recurrence_;
};

} // namespace

Value callScan(Context& context, const Operands& arguments, Span span) {
  return Scan(context, arguments, span).run();
}

} // namespace spc::elaborate

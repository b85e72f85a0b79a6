#include "compiler/elaborate/lockstep.h"

#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"

#include <algorithm>
#include <span>
#include <unordered_set>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Exprs;
using ir::Op;

/// Stands for the scratch hint until it has its id. A Read of it has the number of a run, and then that run's
/// indices.
constexpr ir::TableId worksheet = outermostHint - limits::evaluationDepth;

/// A table that takes up consecutive slots of each row.
struct Run {
  Exprs variables;
  Expr body = nullptr;
};

class Lockstep {
public:
  Lockstep(Context& context, const Recurrence& recurrence, Span span)
      : context_(context), build_(context.circuit), recurrence_(recurrence), span_(span),
        shared_(ir::concatenate(recurrence.outer, {recurrence.step})) {}

  Expr traceBody() {
    Expr next = translate(recurrence_.next, recurrence_.state, true);
    next = hoistRepeats(next, recurrence_.state);
    order_.push_back(stateRun);
    runs_[stateRun] = {recurrence_.state, next};
    Expr row = recurrence_.row, isLater = build_.binary(Op::Less, build_.integer(0), row);
    if (order_.size() == 1)
      return build_.select(isLater,
                           atRow(next,
                                 [&](Expr at, size_t, const Exprs& indices) {
                                   return build_.read(
                                       recurrence_.trace,
                                       ir::concatenate(ir::concatenate(recurrence_.outer, {at}), indices));
                                 }),
                           recurrence_.start);

    uint64_t slots = 0;
    for (size_t run : order_)
      offsets_[run] = std::exchange(slots, slots + ir::pointCount(ir::axesOf(runs_[run].variables)).get_ui());
    Expr slot = build_.freshVariable({slots});
    ir::TableId id = context_.circuit.tables.size();
    auto read = [&](Expr at, size_t run, const Exprs& indices) {
      return build_.read(id, ir::concatenate(recurrence_.outer, {at, slotOf(run, indices)}));
    };
    Expr first =
        build_.select(build_.binary(Op::Less, slot, build_.integer(offsets_[stateRun])), build_.element(0),
                      atSlot({recurrence_.state, recurrence_.start}, offsets_[stateRun], slot));
    Expr body = build_.select(isLater, atRow(choose(order_, slot), read), first);
    context_.declareBody(ir::Kind::Hint, "steps", ir::concatenate(recurrence_.outer, {row, slot}), body,
                         span_);
    context_.origin(id).isScratch = true;
    return read(row, stateRun, recurrence_.state);
  }

private:
  static constexpr size_t stateRun = 0;

  Expr runAt(size_t run, const Exprs& indices) const {
    return build_.read(worksheet, ir::concatenate({build_.integer(run)}, indices));
  }

  bool followsTrace(ir::TableId id) {
    if (id <= recurrence_.trace)
      return id == recurrence_.trace;
    if (auto [known, isNew] = followsTrace_.try_emplace(id, false); !isNew)
      return known->second;
    bool follows =
        std::ranges::any_of(context_.origin(id).reads, [&](ir::TableId read) { return followsTrace(read); });
    return followsTrace_[id] = follows;
  }

  /// An entry of the trace or of one of the step's tables, as one of its run.
  Expr entryOf(ir::TableId id, const Exprs& indices) {
    if (id == recurrence_.trace)
      return runAt(stateRun, {indices.end() - recurrence_.state.size(), indices.end()});
    const ir::Definition table = context_.circuit.tables[id];
    if (auto [known, isNew] = runOfTable_.try_emplace(id, runs_.size()); isNew) {
      size_t run = known->second;
      runs_.push_back({ir::without(table.indices, shared_)});
      Expr body = translate(table.body, table.indices, table.kind != ir::Kind::Hint);
      body = table.kind == ir::Kind::Hint ? body : hoistRepeats(body, Exprs(runs_[run].variables));
      runs_[run].body = body;
      order_.push_back(run);
    }
    Exprs own;
    for (size_t axis = 0; axis < indices.size(); ++axis)
      if (!ir::contains(shared_, table.indices[axis]))
        own.push_back(indices[axis]);
    return runAt(runOfTable_.at(id), own);
  }

  /// A run is no table, so it is searched and sorted by going through it.
  Expr search(Expr node, Exprs operands) {
    const std::vector<ir::Axis> axes = context_.circuit.tables[node->id].axes;
    Expr last = operands.back(), zero = build_.integer(0);
    operands.pop_back();
    auto anyEntry = [&] {
      Exprs variables;
      for (size_t axis = operands.size(); axis < axes.size(); ++axis)
        variables.push_back(build_.freshVariable(axes[axis]));
      return std::pair(variables,
                       build_.unary(Op::ToInteger, entryOf(node->id, ir::concatenate(operands, variables))));
    };
    auto [variables, spelling] = anyEntry();
    if (node->op == Op::Sorted) { // The greatest entry that has no more than `last` smaller ones.
      auto [others, other] = anyEntry();
      Expr rank = build_.reduce(Op::Sum, others, build_.binary(Op::Less, other, spelling));
      return build_.unary(
          Op::FromInteger,
          build_.reduce(Op::Greatest, variables,
                        build_.select(build_.binary(Op::LessEqual, rank, last), spelling, zero)));
    }
    Expr matches = build_.binary(Op::Equal, spelling, build_.unary(Op::ToInteger, last));
    if (node->op == Op::Count)
      return build_.reduce(Op::Sum, variables, matches);
    Expr count = build_.integer(ir::pointCount(ir::axesOf(variables)));
    Expr fromEnd = build_.reduce(
        Op::Greatest, variables,
        build_.select(matches, build_.subtract(count, ir::rowMajor(build_, variables, variables)), zero));
    return build_.select(fromEnd, build_.subtract(count, fromEnd), build_.integer(-1));
  }

  /// In a formula that is proved, a zero divisor is for its requirement to report, and must not stop the
  /// trace.
  Expr translate(Expr body, const Exprs& variables, bool isProved) {
    context_.nodesOf(body);
    // A sum that needs no state can be computed ahead. The reports of a proved one's faults come first
    // anyway.
    body = hoistReductions(
        context_, ir::concatenate(ir::without(shared_, variables), variables), body, span_, [&](Expr part) {
          return std::ranges::none_of(ir::tablesUsed(part),
                                      [&](ir::TableId id) { return followsTrace(id); }) &&
                 ((isProved && !context_.inHint) || context_.builder.checkOf(part) == nullptr);
        });
    return build_.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
      if (ir::isAccess(node) && followsTrace(node->id))
        return node->op == Op::Read ? entryOf(node->id, operands) : search(node, operands);
      if ((node->op == Op::Divide || node->op == Op::Modulo) && isProved && !context_.inHint &&
          operands[1]->range.holds(0))
        return build_.binary(node->op, operands[0],
                             build_.select(operands[1], operands[1], build_.integer(1)));
      return nullptr;
    });
  }

  /// Gives a run of its own to each part that the entries of a run would otherwise each compute again.
  Expr hoistRepeats(Expr body, const Exprs& variables) {
    if (context_.inHint) // A part may fault where it is not asked for.
      return body;
    Exprs nodes = ir::postOrder(body);
    std::unordered_set<Expr> costly, onState, hoisted;
    auto ownVariables = [&](Expr node) { return ir::without(node->freeVariables, shared_); };
    for (Expr node : nodes) {
      auto inherits = [&](const std::unordered_set<Expr>& set) {
        return std::ranges::any_of(node->operands, [&](Expr operand) { return set.contains(operand); });
      };
      if ((node->op == Op::Read && node->id == worksheet) || inherits(onState))
        onState.insert(node);
      bool isDear = node->op == Op::Multiply || node->op == Op::Divide || node->op == Op::Modulo ||
                    ir::isReduction(node);
      if (onState.contains(node) && (isDear || inherits(costly)))
        costly.insert(node);
    }
    // Going down from the root, a node's *home* is the part within which it is computed once.
    std::unordered_map<Expr, Expr> homes{{body, body}};
    for (size_t at = nodes.size(); at-- > 0;) {
      Expr node = nodes[at];
      bool picksEntry = node->op == Op::Select && !onState.contains(node->operands[0]) &&
                        !ir::among(node->operands[0]->freeVariables, variables).empty();
      for (Expr operand : node->operands) {
        if (!costly.contains(operand))
          continue;
        Expr home = picksEntry ? operand : homes.at(node);
        auto [known, isNew] = homes.try_emplace(operand, home);
        bool isRepeated = known->second != home ||
                          (!picksEntry && !ir::without(ownVariables(node), ownVariables(operand)).empty());
        if (isRepeated && (operand->type == ir::Type::Element || fitsField(context_, operand->range))) {
          known->second = operand;
          hoisted.insert(operand);
        }
      }
    }
    return build_.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
      if (!hoisted.contains(node))
        return nullptr;
      Expr part = build_.rebuild(node, operands);
      bool isInteger = node->type == ir::Type::Integer;
      order_.push_back(runs_.size());
      runs_.push_back({ownVariables(node), isInteger ? build_.unary(Op::FromInteger, part) : part});
      Expr read = runAt(order_.back(), runs_.back().variables);
      return isInteger ? build_.lift(read, node->range) : read;
    });
  }

  /// An index outside its run would read another run's slot, so it is checked as a table's would be.
  Expr slotOf(size_t run, Exprs indices) const {
    const Exprs& variables = runs_[run].variables;
    for (size_t axis = 0; axis < indices.size(); ++axis)
      if (!variables[axis]->range.holds(indices[axis]->range))
        indices[axis] = build_.after(context_.builder.checkIndex(indices[axis], variables[axis]->axis.size),
                                     indices[axis]);
    return build_.add(build_.integer(offsets_.at(run)), ir::rowMajor(build_, variables, indices));
  }

  /// The run's body, with its variables read off the slot.
  Expr atSlot(const Run& run, uint64_t offset, Expr slot) const {
    Exprs indices(run.variables.size());
    Expr rest = build_.subtract(slot, build_.integer(offset));
    for (size_t axis = indices.size(); axis-- > 0;) {
      Expr size = build_.integer(run.variables[axis]->axis.size);
      indices[axis] =
          axis == 0 ? ir::clamped(build_, rest, {0, size->value - 1}) : build_.binary(Op::Modulo, rest, size);
      rest = build_.binary(Op::Divide, rest, size);
    }
    return build_.substitute(run.body, run.variables, indices);
  }

  Expr choose(std::span<const size_t> runs, Expr slot) const {
    if (runs.size() == 1)
      return atSlot(runs_[runs[0]], offsets_.at(runs[0]), slot);
    size_t middle = runs.size() / 2;
    Expr below = choose(runs.first(middle), slot);
    return build_.select(build_.binary(Op::Less, slot, build_.integer(offsets_.at(runs[middle]))), below,
                         choose(runs.subspan(middle), slot));
  }

  /// Row r holds step r - 1, which starts from the state in the row before.
  Expr atRow(Expr body, const std::function<Expr(Expr row, size_t run, const Exprs& indices)>& read) const {
    Expr before =
        build_.binary(Op::Max, build_.subtract(recurrence_.row, build_.integer(1)), build_.integer(0));
    return build_.rewrite(body, [&](Expr node, const Exprs& operands) -> Expr {
      if (node == recurrence_.step)
        return before;
      if (node->op != Op::Read || node->id != worksheet)
        return nullptr;
      size_t run = operands[0]->value.get_ui();
      return read(run == stateRun ? before : recurrence_.row, run, {operands.begin() + 1, operands.end()});
    });
  }

  Context& context_;
  /// The checks in these formulas are already in place.
  const ir::Builder build_;
  const Recurrence& recurrence_;
  Span span_;
  /// The variables that pick a row.
  Exprs shared_;
  std::vector<Run> runs_{1};
  /// The runs, each after those that it reads.
  std::vector<size_t> order_;
  std::map<size_t, uint64_t> offsets_;
  std::map<ir::TableId, size_t> runOfTable_;
  std::map<ir::TableId, bool> followsTrace_;
};

} // namespace

void defineTrace(Context& context, const Recurrence& recurrence, Span span) {
  context.defineLater(recurrence.trace, recurrence.step == nullptr
                                            ? recurrence.start
                                            : Lockstep(context, recurrence, span).traceBody());
}

} // namespace spc::elaborate

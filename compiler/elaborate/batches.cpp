#include "compiler/elaborate/batches.h"

#include "compiler/elaborate/conditions.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {

void requireBatches(Context& context, Span use) {
  if (!context.options.version.has(abi::decisions::batches))
    context.fail(use,
                 fmt::format("proof version {} has no batched circuits and no scans",
                             context.options.version.number()),
                 "leave out --proof-version");
}

ir::Exprs withOuterIndices(Context& context, ir::Expr body, const ir::Exprs& own, Span span) {
  ir::Exprs outer = ir::without(body->freeVariables, own);
  if (!outer.empty())
    requireBatches(context, span);
  if (outer.size() + own.size() > limits::axes)
    context.fail(span, fmt::format("this has more than the limit of {} indices", limits::axes));
  return context.putsBatchLast ? ir::concatenate(own, outer) : ir::concatenate(outer, own);
}

ir::Expr onlyWhereTaken(Context& context, ir::Expr value, ir::Expr otherwise) {
  for (const Branch* branch = context.branch; branch != nullptr; branch = branch->outer) {
    context.spend(1);
    value = context.builder.select(branch->condition, branch->holds ? value : otherwise,
                                   branch->holds ? otherwise : value);
  }
  return value;
}

ir::Expr unusedEntry(const Context& context, const std::optional<ir::Range>& type) {
  return context.builder.element(context.circuit.field.fromInteger(type ? type->low : 0));
}

void assumeUnusedWhereNotTaken(Context& context, ir::TableId hint, ir::Expr otherwise, Span span) {
  if (!context.options.isForAudit || context.branch == nullptr || context.inHint)
    return;
  const ir::Builder& builder = context.builder;
  ir::Exprs indices = context.circuit.tables[hint].indices;
  ir::Expr taken = whereTaken(context);
  // Such an entry is shared, and may be used at another index.
  if (!ir::without(taken->freeVariables, indices).empty())
    return;
  ir::Expr skipped = builder.unary(ir::Op::FromInteger, builder.subtract(builder.integer(1), taken));
  ir::TableId difference = context.declareBody(
      ir::Kind::Vertex, "assert", indices,
      builder.multiply(skipped, builder.subtract(builder.read(hint, indices), otherwise)), span);
  context.origin(difference).leavesFree = true;
  context.circuit.assertions.push_back(
      {.difference = difference, .side = difference, .checked = false, .proved = false, .isAssumed = true});
}

bool readsUnfinishedHint(Context& context, ir::Expr expr, size_t skipped) {
  return std::ranges::any_of(context.nodesOf(expr), [&](ir::Expr node) {
    return ir::isAccess(node) && isBeingDeclared(node->id) &&
           outermostHint - node->id + skipped < context.hintAxes.size();
  });
}

UnrolledLoop::UnrolledLoop(Context& context, const ast::Binder& binder, bool isStatement)
    : context_(context), binder_(binder), isStatement_(isStatement),
      tablesSeen_(context.circuit.tables.size()), warningsAtStart_(context.loopsWarnedOf.size()),
      assignmentsSeen_(context.runTimeAssignments) {}

void UnrolledLoop::endTurn() {
  std::vector<uint64_t> shape;
  for (; tablesSeen_ < context_.circuit.tables.size(); ++tablesSeen_)
    if (const ir::Definition& table = context_.circuit.tables[tablesSeen_];
        table.body != nullptr && table.name != "part")
      shape.insert(shape.end(), {static_cast<uint64_t>(table.kind), ir::pointCount(table.axes).get_ui()});
  uint64_t assignments =
      context_.runTimeAssignments - std::exchange(assignmentsSeen_, context_.runTimeAssignments);
  // Only a loop's own block can carry a value from one turn to the next.
  assignments = isStatement_ ? assignments : 0;
  if (shape.empty() && assignments == 0)
    return;
  shape.push_back(assignments);
  ++turns_[shape];
}

void UnrolledLoop::finish() const {
  // Fewer copies cost little, and a loop over a handful of layers or rounds is what unrolling is for.
  constexpr uint64_t manyCopies = 100;
  auto commonest = std::ranges::max_element(turns_, {}, [](const auto& shape) { return shape.second; });
  if (commonest == turns_.end() || commonest->second < manyCopies ||
      context_.isInLibrary(binder_.name.span) || context_.inHint ||
      context_.loopsWarnedOf.size() != warningsAtStart_ || !context_.loopsWarnedOf.insert(&binder_).second)
    return;
  const std::string& name = binder_.name.text;
  std::string_view range = binder_.range.span.text();
  std::string count = range.starts_with("0..") ? std::string(range.substr(3)) : fmt::format("len({})", range);
  context_.diagnostics.report(
      {.span = binder_.name.span,
       .message = fmt::format(
           "this loop is unrolled into {} copies of one shape, and the build and the proof grow with each",
           commonest->second),
       .help = commonest->first.back() != 0
                   ? fmt::format("write a turn as 'fn step(state, {})', and 'scan(step, start, {})' proves "
                                 "them all as one batch",
                                 name, count)
                   : fmt::format("with '{}: {}' they are one batch", name, count),
       .severity = syntax::Severity::Warning});
}

} // namespace spc::elaborate

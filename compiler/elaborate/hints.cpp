#include "compiler/elaborate/hints.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"

#include <algorithm>
#include <ranges>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

Expr closeSelfReads(Context& context, const ir::Exprs& indices, Expr body, ir::TableId own) {
  ir::TableId id = context.circuit.tables.size();
  return context.builder.rewrite(body, [&](Expr node, const ir::Exprs& operands) -> Expr {
    if (node->op != Op::Read || node->id != own)
      return nullptr;
    auto count = std::ssize(operands);
    return context.builder.read(
        id, context.putsBatchLast ? ir::concatenate(operands, {indices.begin() + count, indices.end()})
                                  : ir::concatenate({indices.begin(), indices.end() - count}, operands));
  });
}

/// Whether a read of a leaf should compute its formula. Tabulating the leaf is vectorised, so it is the
/// faster way unless the leaf is large and few of its entries are read.
bool readsFewEntries(const Context& context, const ir::Exprs& hintIndices, Expr read) {
  constexpr unsigned mostEntriesTabulated = 1 << 16, entriesForOneFormula = 16;
  if (read->op != Op::Read || isBeingDeclared(read->id) ||
      context.circuit.tables[read->id].kind != ir::Kind::Leaf)
    return false;
  mpz_class entries = ir::pointCount(context.circuit.tables[read->id].axes);
  ir::Exprs variables = ir::concatenate(hintIndices, ir::without(read->freeVariables, hintIndices));
  return entries > mostEntriesTabulated &&
         entries > entriesForOneFormula * ir::pointCount(ir::axesOf(variables));
}

Expr formulaAt(Context& context, const ir::Definition& leaf, ir::Exprs positions, Span span) {
  const ir::CheckingBuilder& builder = context.builder;
  ir::Exprs checks;
  for (size_t axis = 0; axis < positions.size(); ++axis) {
    checks.push_back(builder.checkIndex(positions[axis], leaf.axes[axis].size));
    // Clamping changes no position that passes its check, and keeps the formula's integers narrow.
    positions[axis] = ir::clamped(builder, positions[axis], {0, leaf.axes[axis].size - 1});
  }
  Expr formula = builder.substitute(leaf.body, leaf.indices, positions);
  return builder.after(builder.checkAll(checks),
                       context.made(formula, span, context.nodesOf(leaf.body).size()));
}

Expr computeLargeLeaves(Context& context, const ir::Exprs& indices, Expr body, Span span) {
  Setting hinting(context.inHint, true);
  return context.builder.rewrite(body, [&](Expr node, const ir::Exprs& operands) -> Expr {
    if (!readsFewEntries(context, indices, node) ||
        !context.options.version.has(abi::decisions::hintsComputeLeaves))
      return nullptr;
    return formulaAt(context, context.circuit.tables[node->id], operands, span);
  });
}

/// Whether the check reads a table that the value does not. That could keep the table from being removed
/// or make it dense, and so change what is proved. A dense input or witness is there in any case.
bool needsMoreTables(const ir::Circuit& circuit, ir::CheckedExpr body) {
  std::vector<ir::TableId> read = ir::tablesUsed(body.value);
  return std::ranges::any_of(ir::tablesUsed(body.check), [&](ir::TableId id) {
    return !isBeingDeclared(id) && std::ranges::count(read, id) == 0 &&
           (!ir::isSupplied(circuit.tables[id]) || circuit.tables[id].sparse);
  });
}

/// Searches a view that starts at the first entry of a table, without a table of its own. `inTable` is the
/// result for the whole table, and each case keeps its range, so that the same expressions fold.
Expr searchInPlace(Context& context, const View& view, Expr inTable, Span span) {
  const ir::Builder& builder = context.builder;
  Expr searched = ir::splitCheck(inTable).value;
  const std::vector<ir::Axis>& axes = context.circuit.tables[searched->id].axes;
  Expr zero = builder.integer(0), one = builder.integer(1), none = builder.integer(-1);
  mpz_class entries = ir::pointCount(ir::axesOf(view.variables));
  bool cutsRowsOnly = entries < ir::pointCount(axes) &&
                      std::ranges::equal(ir::axesOf(view.variables) | std::views::drop(1),
                                         axes | std::views::drop(1), {}, &ir::Axis::size, &ir::Axis::size);
  if (searched->op == Op::Find && cutsRowsOnly)
    return builder.select(builder.binary(Op::Less, inTable, builder.integer(entries)), inTable, none);

  auto matches = [&](const ir::Exprs& at) {
    Expr entry = asElement(context, {fromExpr(entryOf(context, view, at, span)), span});
    return builder.binary(Op::Equal, builder.unary(Op::ToInteger, entry),
                          builder.unary(Op::ToInteger, searched->operands[0]));
  };
  ir::Exprs at = freshVariables(context, view.dimensions, span);
  if (searched->op == Op::Count)
    return builder.select(inTable, builder.reduce(Op::Sum, at, matches(at)), inTable);

  // The first match is the one that no other comes before.
  ir::Exprs other = freshVariables(context, view.dimensions, span);
  Expr position = ir::rowMajor(builder, at, at);
  Expr earlier =
      builder.reduce(Op::Sum, other,
                     builder.multiply(builder.binary(Op::Less, ir::rowMajor(builder, other, other), position),
                                      matches(other)));
  Expr term = builder.select(matches(at), builder.select(earlier, zero, builder.add(position, one)), zero);
  return builder.binary(Op::Min, builder.subtract(builder.reduce(Op::Sum, at, term), one),
                        builder.integer(std::max(entries, ir::pointCount(axes)) - 1));
}

/// The indices that pick the view out of a declared table, if it is a whole row of one.
std::optional<ir::Exprs> rowIndices(const Context& context, const View& view) {
  Expr access = accessOf(view.entry);
  if (access == nullptr || isBeingDeclared(access->id) || access->operands.size() < view.variables.size())
    return std::nullopt;
  const std::vector<ir::Axis>& axes = context.circuit.tables[access->id].axes;
  ir::Exprs row(access->operands.begin(), access->operands.end() - view.variables.size());
  for (size_t axis = 0; axis < axes.size(); ++axis) {
    Expr index = access->operands[axis];
    if (axis < row.size() ? !ir::among(index->freeVariables, view.variables).empty()
                          : index != view.variables[axis - row.size()] || index->axis.size != axes[axis].size)
      return std::nullopt;
  }
  return row;
}

/// Count and Find search a declared table or a row of one, so any other view becomes a hint first.
Expr searchView(Context& context, Op op, const View& view, Span span, const Operand& element) {
  if (readsUnfinishedHint(context, view.entry))
    context.fail(span, "a hint cannot search itself");
  auto searchIn = [&](ir::TableId id, const ir::Exprs& row) {
    return context.builder.access(op, id, ir::concatenate(row, {asElement(context, element)}));
  };
  bool isBatched = withOuterIndices(context, view.entry, view.variables, span) != view.variables;
  if (std::optional<ir::Exprs> row = isBatched ? rowIndices(context, view) : std::nullopt)
    return searchIn(accessOf(view.entry)->id, *row);
  if (std::optional<ir::TableId> whole = isBatched ? std::nullopt : wholeTable(context, view))
    return searchIn(*whole, {});
  if (!isBatched && isPlainRead(view) && !context.options.version.has(abi::decisions::searchedSlices))
    return searchInPlace(context, view, searchIn(accessOf(view.entry)->id, {}), span);
  Expr body = asElement(context, {fromExpr(view.entry), span});
  Expr read = declareScratch(context, view.name.empty() ? "searched" : view.name, view.variables, body, span);
  return searchIn(read->id, {read->operands.begin(), read->operands.end() - view.variables.size()});
}

} // namespace

Value withCheck(Context& context, Expr check, Value value) {
  if (check == nullptr)
    return value;
  if (const auto* expr = value.as<Expr>())
    return deferCheckOfConstant(context, {context.builder.after(check, *expr)});
  context.deferredChecks.push_back(check);
  return value;
}

Value deferCheckOfConstant(Context& context, Value value) {
  const auto* expr = value.as<Expr>();
  if (expr == nullptr)
    return value;
  ir::CheckedExpr checked = ir::splitCheck(*expr);
  if (checked.check == nullptr || checked.value->op != Op::Constant)
    return value;
  context.deferredChecks.push_back(checked.check);
  return fromExpr(checked.value);
}

Expr finishHintBody(Context& context, const ir::Exprs& indices, Expr body, ir::TableId own, Span span) {
  context.nodesOf(body);
  // Only typed ones move, since a new table would change what earlier programs prove.
  if (body->typing != ir::Typing::None)
    body = hoistReductions(context, indices, body, span, [&](Expr part) {
      return part->typing != ir::Typing::None && !readsUnfinishedHint(context, part) &&
             context.builder.checkOf(part) == nullptr;
    });
  ir::CheckedExpr checked = ir::splitCheck(computeLargeLeaves(context, indices, body, span));
  if (checked.check != nullptr && needsMoreTables(context.circuit, checked) &&
      !context.options.version.has(abi::decisions::checksKeepTheirTables)) {
    context.diagnostics.report(
        {.span = span,
         .message = "in this proof version, the hint does not report the faults of a part that folds away",
         .help = "that part's check would need a table that its proofs do not have",
         .severity = syntax::Severity::Warning});
    checked.check = nullptr;
  }
  return closeSelfReads(context, indices, context.builder.after(checked.check, checked.value), own);
}

Expr hoistReductions(Context& context, const ir::Exprs& indices, Expr body, Span span,
                     const std::function<bool(Expr)>& isMovable) {
  const ir::Builder builder(context.circuit);
  return builder.rewrite(body, [&](Expr node, const ir::Exprs& operands) -> Expr {
    const ir::Exprs& own = node->freeVariables;
    bool isInteger = node->type == ir::Type::Integer;
    if (!ir::isReduction(node) || ir::among(own, indices).size() != own.size() ||
        own.size() == indices.size() || (isInteger && !fitsField(context, node->range)) || !isMovable(node))
      return nullptr;
    Expr part = builder.rebuild(node, operands);
    ir::TableId id = context.declareBody(ir::Kind::Hint, "part", own,
                                         isInteger ? builder.unary(Op::FromInteger, part) : part, span);
    context.origin(id).isScratch = true;
    return isInteger ? builder.lift(builder.read(id, own), node->range) : builder.read(id, own);
  });
}

Expr declareScratch(Context& context, std::string name, const ir::Exprs& variables, Expr body, Span span) {
  if (readsUnfinishedHint(context, body))
    context.fail(span, "a hint cannot search or sort itself");
  ir::Exprs indices = withOuterIndices(context, body, variables, span);
  // One row for each outer index is computed ahead, and must not fail where no branch would ask for it.
  if (Expr guarded = onlyWhereTaken(context, body, context.builder.element(0));
      indices != variables && !readsUnfinishedHint(context, guarded))
    indices = withOuterIndices(context, body = guarded, variables, span);
  body = finishHintBody(context, indices, body, outermostHint, span);
  return context.builder.read(context.declareBody(ir::Kind::Hint, std::move(name), indices, body, span),
                              indices);
}

Expr search(Context& context, Op op, const Operand& table, const Operand& element) {
  View view = asView(context, table);
  // A check of the view as a whole, such as that of the index that chose it, is made beside the search.
  ir::CheckedExpr entry = ir::splitCheck(view.entry);
  Expr check = nullptr;
  if (entry.check != nullptr &&
      (isPlainRead(view) || ir::among(view.variables, entry.check->freeVariables).empty())) {
    check = context.builder.checkEach(view.variables, entry.check);
    view.entry = entry.value;
  }
  return context.builder.after(check, searchView(context, op, view, table.span, element));
}

} // namespace spc::elaborate

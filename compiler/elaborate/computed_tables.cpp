#include "compiler/elaborate/computed_tables.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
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

void checkLeaf(Context& context, ir::TableId leaf, Span body) {
  for (ir::TableId read : context.origin(leaf).reads) {
    const ir::Definition& table = context.circuit.tables[read];
    if (!leafCanRead(table))
      context.fail(
          body,
          fmt::format("a leaf can read only scalar inputs and challenges, and this reads '{}'", table.name),
          "a 'vertex' can read any table", {context.declarationNote(read)});
  }
}

/// A hint's integer outside its type must not wrap into it, so one that is very far off is brought nearer.
Expr keptFromWrapping(Context& context, Expr integer, const ir::Range& type) {
  mpz_class room = (context.circuit.field.size() - type.size()) / 2;
  return ir::clamped(context.builder, integer, {type.low - room, type.high + room});
}

} // namespace

Expr ComputedTable::takeEntry(Context& context, const Operand& entry) {
  std::optional<ir::Range> range = exactRange(context, entry.value);
  hasTypedEntry = hasTypedEntry || entry.value.isTyped();
  hasElementEntry = hasElementEntry || !range;
  if (range)
    entryRange = ir::hull(*range, entryRange.value_or(*range));
  if (type && !fitsField(context, *type)) {
    if (entry.value.isInteger())
      return context.builder.unary(Op::Typed, asScalar(context, entry));
    if (range)
      requireExactSum(context, *range, entry.span, "this");
    Expr element = asElement(context, entry);
    return context.builder.unary(Op::Typed, range ? context.builder.lift(element, *range)
                                                  : integerNear(context, element, *type, entry.span));
  }
  if (context.inHint && type && entry.value.isInteger())
    return asElement(context, {{keptFromWrapping(context, asScalar(context, entry), *type)}, entry.span});
  if (kind != ir::Kind::Hint && hasTypedEntry && entry.value.isInteger())
    return context.builder.unary(Op::Typed, asScalar(context, entry));
  return asElement(context, entry);
}

std::optional<ir::Range> ComputedTable::formulaRange() const {
  // A hint's formula binds nobody, so it says nothing of the range. It only spares the prover a check.
  if (kind == ir::Kind::Hint)
    return type && !hasElementEntry && type->holds(*entryRange) ? type : std::nullopt;
  return hasElementEntry || (!hasTypedEntry && !type) ? std::nullopt : entryRange;
}

View ComputedTable::declare(Context& context, const View& entries) const {
  Expr entry = entries.entry;
  bool isInteger = entry->type == ir::Type::Integer;
  if (isInteger && (!fitsField(context, entry->range) || (type && !fitsField(context, *type)))) {
    entry = context.inHint           ? declareWideInHint(context, entries.variables, entry)
            : kind == ir::Kind::Hint ? declareWideHint(context, entries.variables, entry)
                                     : declareWideVertex(context, entries.variables, entry);
  } else {
    if (std::optional<ir::Range> range = formulaRange();
        range && !fitsField(context, *range) && hasTypedEntry && !(type && context.inHint))
      context.fail(written, fmt::format("the rows of '{}' mix wide integers with plain numbers", name),
                   "give it a wide type");
    entry = isInteger ? context.builder.unary(Op::FromInteger, entry) : entry;
    entry = context.inHint ? declareInHint(context, entries.variables, entry)
                           : declareProved(context, entries.variables, entry);
  }
  View view{.dimensions = entries.dimensions,
            .variables = freshVariables(context, entries.dimensions, declaration)};
  view.entry = context.builder.substitute(entry, entries.variables, view.variables);
  return view;
}

ir::Range ComputedTable::commonRange(Context& context, const ir::Range& range) const {
  ir::Range common{std::max(range.low, type->low), std::min(range.high, type->high)};
  if (common.size() < 1)
    context.fail(written,
                 fmt::format("this is in {}, and so never in the type {}", show(range), show(*type)));
  return common;
}

Expr ComputedTable::declareProved(Context& context, const ir::Exprs& variables, Expr body) const {
  const ir::Builder& builder = context.builder;
  bool isHint = kind == ir::Kind::Hint;
  std::optional<ir::Range> known = formulaRange();
  if (known)
    requireExactSum(context, *known, written, fmt::format("'{}'", name));
  if (isHint)
    body = onlyWhereTaken(context, body, unusedEntry(context, type));
  ir::Exprs indices = withOuterIndices(context, body, variables, declaration);
  if (isHint)
    body = finishHintBody(context, indices, body, context.innermostHint(), written);
  ir::TableId id = context.declareBody(kind, name, indices, body, declaration, known);
  context.circuit.tables[id].owesRange = isHint && known;
  if (isHint) {
    context.refuseChallenge(id, written, "a hint");
    assumeUnusedWhereNotTaken(context, id, unusedEntry(context, type), declaration);
  }
  if (kind == ir::Kind::Leaf)
    checkLeaf(context, id, written);
  Expr read = builder.read(id, indices);
  if (!type || (known && type->holds(*known)))
    return known ? builder.lift(read, *known) : read;

  ir::Range common = commonRange(context, known.value_or(*type));
  read = onlyWhereTaken(context, read, asElement(context, {number(common.low), written}));
  Expr value = known ? builder.lift(read, *known) : integerNear(context, read, *type, written);
  declareTypeCondition(context, {.holds = isWithin(context, value, *type), .shown = {{name, value}}}, name,
                       *type, declaration);
  indices = withOuterIndices(context, read, variables, declaration);
  return builder.lift(
      builder.read(context.declareBody(ir::Kind::Vertex, name, indices, read, declaration, common), indices),
      common);
}

Expr ComputedTable::declareWideVertex(Context& context, const ir::Exprs& variables, Expr integer) const {
  const ir::Builder& builder = context.builder;
  if (type && !type->holds(integer->range)) {
    ir::Range common = commonRange(context, integer->range);
    integer = onlyWhereTaken(context, integer, builder.integer(common.low));
    declareTypeCondition(context, {.holds = isWithin(context, integer, *type), .shown = {{name, integer}}},
                         name, *type, declaration);
    integer = narrowed(context, integer, common);
  }
  ir::Exprs indices = withOuterIndices(context, integer, variables, declaration);
  Expr entry = nullptr;
  if (fitsField(context, integer->range)) {
    ir::TableId id = context.declareBody(kind, name, indices, builder.unary(Op::FromInteger, integer),
                                         declaration, integer->range);
    entry = builder.lift(builder.read(id, indices), integer->range);
  } else {
    entry = storeWide(context, kind, name, indices, integer, declaration).entry;
  }
  if (kind == ir::Kind::Leaf)
    checkLeaf(context, context.circuit.tables.size() - 1, written);
  return entry;
}

Expr ComputedTable::declareWideHint(Context& context, const ir::Exprs& variables, Expr integer) const {
  const ir::Builder& builder = context.builder;
  integer = onlyWhereTaken(context, integer, builder.integer(type->low));
  ir::Exprs indices = withOuterIndices(context, integer, variables, declaration);
  Expr place = freshPlace(context, *type);
  ir::Exprs all = ir::concatenate(indices, {place});
  Expr limb = ir::limbOf(builder, ir::clamped(builder, integer, *type), *type, place);
  Expr body =
      finishHintBody(context, all, builder.unary(Op::FromInteger, limb), context.innermostHint(), written);
  ir::TableId id =
      context.declareBody(kind, name, all, body, declaration, ir::limbRange(context.circuit.field));
  context.circuit.tables[id].owesRange = true;
  context.circuit.tables[id].wideType = type;
  context.refuseChallenge(id, written, "a hint");
  assumeUnusedWhereNotTaken(context, id, builder.element(0), declaration);

  // Limbs cannot hold a value outside the type, so the prover checks the formula itself for that.
  if (!type->holds(integer->range)) {
    Expr holds =
        builder.rewrite(isWithin(context, integer, *type), [&](Expr node, const ir::Exprs& operands) {
          bool readsItself = node->op == Op::Read && node->id == context.innermostHint();
          return readsItself
                     ? builder.read(id, ir::concatenate({all.begin(), all.end() - operands.size()}, operands))
                     : nullptr;
        });
    size_t assertions = context.circuit.assertions.size();
    declareTypeCondition(context, {.holds = holds}, name, *type, declaration);
    if (context.circuit.assertions.size() > assertions) {
      ir::Assertion& assertion = context.circuit.assertions.back();
      assertion.proved = false;
      context.circuit.tables[assertion.difference].kind = ir::Kind::Hint;
      context.origin(assertion.difference).isScratch = true;
    }
  }
  requireWideType(context, id, indices, declaration);
  place = freshPlace(context, *type);
  return ir::fromLimbs(builder, builder.read(id, ir::concatenate(indices, {place})), *type, place);
}

Expr ComputedTable::declareWideInHint(Context& context, const ir::Exprs& variables, Expr integer) const {
  const ir::Builder& builder = context.builder;
  ir::Range range = type.value_or(integer->range);
  integer = builder.after(builder.check(abi::HintFault::OutsideType, isWithin(context, integer, range)),
                          ir::clamped(builder, integer, range));
  Expr place = freshPlace(context, range),
       limb = builder.unary(Op::FromInteger, ir::limbOf(builder, integer, range, place));
  return ir::fromLimbs(builder, scratchInHint(context, ir::concatenate(variables, {place}), limb), range,
                       place);
}

// Nothing of it is proved. It is scratch space if it can be computed before the hint that asks for it.
Expr ComputedTable::declareInHint(Context& context, const ir::Exprs& variables, Expr body) const {
  const ir::Builder& builder = context.builder;
  // Only asserts can use a table that depends on a challenge, so all that is kept of it is that it does.
  for (ir::TableId id : ir::tablesUsed(body))
    if (std::optional<ir::TableId> challenge =
            isBeingDeclared(id) ? std::nullopt : context.origin(id).challenge)
      return builder.read(*challenge,
                          ir::Exprs(context.circuit.tables[*challenge].axes.size(), builder.integer(0)));

  std::optional<ir::Range> range = type ? type : formulaRange();
  if (range)
    requireExactSum(context, *range, written, fmt::format("'{}'", name));
  if (type)
    body = builder.after(builder.check(abi::HintFault::OutsideType,
                                       isWithin(context, integerNear(context, body, *type, written), *type)),
                         body);
  body = scratchInHint(context, variables, body);
  return range ? builder.lift(body, *range) : body;
}

Expr ComputedTable::scratchInHint(Context& context, const ir::Exprs& variables, Expr body) const {
  const ir::Builder& builder = context.builder;
  Expr guarded = onlyWhereTaken(context, body, builder.element(0));
  if (!readsUnfinishedHint(context, guarded, 1)) {
    ir::Exprs indices = withOuterIndices(context, guarded, variables, declaration);
    ir::TableId id = context.declareBody(
        ir::Kind::Hint, name, indices,
        finishHintBody(context, indices, guarded, context.innermostHint(), written), declaration);
    context.origin(id).isScratch = true;
    body = builder.read(id, indices);
  } else if (std::ranges::count(ir::tablesUsed(body), context.innermostHint()) != 0) {
    context.fail(declaration,
                 "a hint that reads itself cannot also read the hint in which its circuit is called",
                 "use 'scan' for the outer recurrence");
  }
  return body;
}

} // namespace spc::elaborate

#include "compiler/elaborate/computed_tables.h"

#include "compiler/elaborate/batches.h"
#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"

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
  if (entry.value.isTyped())
    integers.push_back(*entry.value.as<Expr>());
  if (context.inHint && type && entry.value.isInteger())
    return asElement(context, {{keptFromWrapping(context, asScalar(context, entry), *type)}, entry.span});
  return asElement(context, entry);
}

std::optional<ir::Range> ComputedTable::formulaRange() const {
  // A hint's formula binds nobody, so it says nothing of the range. It only spares the prover a check.
  if (kind == ir::Kind::Hint)
    return type && !hasElementEntry && type->holds(*entryRange) ? type : std::nullopt;
  return hasElementEntry || (!hasTypedEntry && !type) ? std::nullopt : entryRange;
}

View ComputedTable::declare(Context& context, const View& elements) const {
  Expr entry = context.inHint ? declareInHint(context, elements.variables, elements.entry)
                              : declareProved(context, elements.variables, elements.entry);
  View view{.dimensions = elements.dimensions,
            .variables = freshVariables(context, elements.dimensions, declaration)};
  view.entry = context.builder.substitute(entry, elements.variables, view.variables);
  return view;
}

Expr ComputedTable::declareProved(Context& context, const ir::Exprs& variables, Expr body) const {
  const ir::Builder& builder = context.builder;
  bool isHint = kind == ir::Kind::Hint;
  std::optional<ir::Range> known = formulaRange();
  if (known)
    requireFit(context, *known, integers, written, fmt::format("'{}'", name));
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

  ir::Range common =
      known ? ir::Range{std::max(known->low, type->low), std::min(known->high, type->high)} : *type;
  if (common.size() < 1)
    context.fail(written,
                 fmt::format("this is in {}, and so never in the type {}", show(*known), show(*type)));
  read = onlyWhereTaken(context, read, asElement(context, {number(common.low), written}));
  Expr value = known ? builder.lift(read, *known) : integerNear(context, read, *type, written);
  size_t assertions = context.circuit.assertions.size();
  declareCondition(context,
                   {.form = ir::Form::Requirement,
                    .holds = isWithin(context, value, *type),
                    .message = fmt::format("'{}' is not in {}", name, show(*type)),
                    .shown = {{name, value}}},
                   {}, declaration);
  if (context.circuit.assertions.size() > assertions)
    context.origin(context.circuit.assertions.back().difference).leavesFree = true;
  indices = withOuterIndices(context, read, variables, declaration);
  return builder.lift(
      builder.read(context.declareBody(ir::Kind::Vertex, name, indices, read, declaration, common), indices),
      common);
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
    requireFit(context, *range, integers, written, fmt::format("'{}'", name));
  if (type)
    body = builder.after(builder.check(abi::HintFault::OutsideType,
                                       isWithin(context, integerNear(context, body, *type, written), *type)),
                         body);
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
  return range ? builder.lift(body, *range) : body;
}

} // namespace spc::elaborate

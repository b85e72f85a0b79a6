#include "compiler/elaborate/computed_tables.h"

#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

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
  const ir::Builder& builder = context.builder;
  mpz_class room = (context.circuit.field.size() - type.size()) / 2;
  return builder.binary(Op::Min, builder.binary(Op::Max, integer, builder.integer(type.low - room)), builder.integer(type.high + room));
}

} // namespace

Expr ComputedTable::takeEntry(Context& context, const Operand& entry) {
  std::optional<ir::Range> range = exactRange(context, entry.value);
  hasTypedEntry = hasTypedEntry || entry.value.isTyped();
  hasElementEntry = hasElementEntry || !range;
  if (range)
    entryRange = ir::Range{std::min(range->low, entryRange.value_or(*range).low), std::max(range->high, entryRange.value_or(*range).high)};
  if (entry.value.isTyped())
    integers.push_back(*entry.value.as<Expr>());
  if (kind == ir::Kind::Hint && type && entry.value.isInteger())
    return asElement(context, {{keptFromWrapping(context, asScalar(context, entry), *type)}, entry.span});
  return asElement(context, entry);
}

View ComputedTable::declare(Context& context, const View& elements) const {
  const ir::Builder& builder = context.builder;
  bool isHint = kind == ir::Kind::Hint;
  // A hint's formula binds nobody, so it says nothing of the range. It only spares the prover a check.
  std::optional<ir::Range> known = hasElementEntry || (!hasTypedEntry && !type) ? std::nullopt : entryRange;
  if (isHint)
    known = type && known && type->holds(*known) ? type : std::nullopt;
  if (known)
    requireFit(context, *known, integers, written, fmt::format("'{}'", name));

  const ir::Exprs& indices = elements.variables;
  Expr body = isHint ? finishHintBody(context, indices, elements.entry, written) : elements.entry;
  ir::TableId id = context.declareBody(kind, name, indices, body, declaration, known);
  context.circuit.tables[id].owesRange = isHint && known;
  if (isHint)
    context.refuseChallenge(id, written, "a hint");
  if (kind == ir::Kind::Leaf)
    checkLeaf(context, id, written);

  if (type && !(known && type->holds(*known))) {
    ir::Range common = known ? ir::Range{std::max(known->low, type->low), std::min(known->high, type->high)} : *type;
    if (common.size() < 1)
      context.fail(written, fmt::format("this is in {}, and so never in the type {}", show(*known), show(*type)));
    Expr read = builder.read(id, indices), value = known ? builder.lift(read, *known) : integerNear(context, read, *type, written);
    declareCondition(context,
                     {.form = ir::Form::Requirement,
                      .holds = isWithin(context, value, *type),
                      .message = fmt::format("'{}' is not in {}", name, show(*type)),
                      .shown = {{name, value}}},
                     {}, declaration);
    known = common;
    id = context.declareBody(ir::Kind::Vertex, name, indices, read, declaration, known);
  }
  View view = viewOf(context, Op::Read, id, elements.dimensions, declaration);
  if (known)
    view.entry = builder.lift(view.entry, *known);
  return view;
}

} // namespace spc::elaborate

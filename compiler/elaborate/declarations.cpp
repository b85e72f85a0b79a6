#include "compiler/elaborate/interpreter.h"
#include "compiler/elaborate/lists.h"

#include "compiler/elaborate/computed_tables.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/elaborate/wide_tables.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/wide.h"
#include "runtime/base/support/bits.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

Value named(View view, const ast::Name& name) {
  view.name = name.text;
  view.declaration = name.span;
  return fromView(std::move(view));
}

/// A stored table, or the hint that is being declared.
Value storedTable(Context& context, Op access, ir::TableId table, const Dimensions& dimensions,
                  const std::optional<ir::Range>& type, const ast::Name& name) {
  if (type && !fitsField(context, *type)) {
    View view{dimensions, freshVariables(context, dimensions, name.span)};
    Expr place = freshPlace(context, *type),
         limb = context.builder.access(access, table, ir::concatenate(view.variables, {place}));
    view.entry = ir::fromLimbs(context.builder, limb, *type, place);
    return named(std::move(view), name);
  }
  View view = viewOf(context, access, table, dimensions, name.span);
  if (type && access == Op::Read)
    view.entry = context.builder.lift(view.entry, *type);
  return named(std::move(view), name);
}

} // namespace

void Interpreter::claimPublicName(std::map<std::string, Span>& names, const ast::Name& name,
                                  std::string_view what) {
  if (auto [first, isNew] = names.try_emplace(name.text, name.span); !isNew)
    context_.fail(name.span, fmt::format("there is already an {} '{}'", what, name.text), {},
                  {{first->second, "it is declared here"}});
}

void Interpreter::declareStored(const ast::Statement& statement, ir::Kind kind) {
  context_.field(statement.span);
  // Data may be empty, but no table is.
  if ((kind == ir::Kind::Input || kind == ir::Kind::Witness) && !statement.dimensions.empty() &&
      !statement.value) {
    const ast::Expr& rows = statement.dimensions[0];
    if (rows.kind == ast::Expr::Kind::Name && options_.defines.contains(rows.name.text))
      if (Value count = operand(rows).value; count.is<int64_t>() && *count.as<int64_t>() == 0) {
        claimPublicName(inputNames_, statement.name, "input");
        slot(statement.name) = makeList(context_, {}, statement.span);
        return;
      }
  }
  Dimensions dimensions;
  for (const ast::Expr& written : statement.dimensions)
    for (const Dimension& dimension : asDimensions(context_, operand(written)))
      dimensions.push_back(dimension);
  ir::Definition table{.kind = kind,
                       .name = statement.name.text,
                       .axes = ir::axesOf(freshVariables(context_, dimensions, statement.name.span)),
                       .sparse = statement.isSparse};
  if (statement.type) {
    Operand type = operand(*statement.type);
    if (kind == ir::Kind::Input && type.value.isScalar())
      table.indexBound =
          asConstantBetween(context_, type, "an index table's bound", 1, powerOfTwo(limits::storedTableBits));
    else
      table.range = asType(context_, type);
    table.owesRange = kind != ir::Kind::Input;
  }
  if (statement.isSparse && (table.indexBound != 0 || table.axes.empty()))
    context_.fail(statement.name.span,
                  fmt::format("{} cannot be sparse", table.indexBound != 0 ? "an index table" : "a scalar"));
  if (statement.isSparse && table.range && !table.range->holds(0))
    context_.fail(statement.type->span, "the type of a sparse table must hold 0");
  if (table.range && !fitsField(context_, *table.range)) {
    if (statement.isSparse)
      context_.fail(statement.type->span, "the type of a sparse table must fit in the field",
                    "leave out 'sparse'");
    table.wideType = std::exchange(table.range, ir::limbRange(context_.circuit.field));
    table.axes.push_back(ir::limbAxis(context_.circuit.field, table.wideType->size()));
  }
  if (kind != ir::Kind::Challenge) {
    // A table with its data in place is never given by name.
    if (!statement.value)
      claimPublicName(inputNames_, statement.name, "input");
    table.shape = shapeOf(dimensions);
  }
  ir::TableId id = context_.declare(table, statement.name.span);
  if (statement.value)
    giveData(statement, id);
  slot(statement.name) = storedTable(context_, ir::holdsIntegers(table) ? Op::Lookup : Op::Read, id,
                                     dimensions, table.type(), statement.name);
  if (table.wideType && table.owesRange)
    requireWideType(context_, id, freshVariables(context_, dimensions, statement.name.span),
                    statement.name.span);
}

void Interpreter::declareComputed(const ast::Statement& statement, ir::Kind kind) {
  const ast::Name& name = statement.name;
  context_.field(statement.span);
  ComputedTable table{
      .kind = kind, .name = name.text, .declaration = name.span, .written = statement.value->span};
  if (statement.type)
    table.type = asType(context_, operand(*statement.type));
  bool isHint = kind == ir::Kind::Hint;
  // A hint with binders is declared inside their scope, so that it can read itself.
  Setting inner = openScope(statement.binders);
  ast::Name declared = name;
  if (!isHint && !statement.binders.empty() && name.slot.hops != ast::Slot::global)
    ++declared.slot.hops;

  Setting unfinished(context_.hintAxes, context_.hintAxes);
  context_.hintAxes.emplace_back();
  auto entry = [&](const Dimensions& dimensions) {
    if (isHint && !statement.binders.empty()) {
      slot(declared) =
          storedTable(context_, Op::Read, context_.innermostHint(), dimensions, table.type, name);
      context_.hintAxes.back() = ir::axesOf(asView(context_, {slot(declared), name.span}).variables);
    }
    Setting hinting(context_.inHint, isHint || context_.inHint);
    return Value{table.takeEntry(context_, operand(*statement.value))};
  };
  Value tabulated;
  Expr check = checksDeferredBy(
      context_, [&] { tabulated = tabulate(statement.binders, 0, {}, table.written, entry); });
  View view = asView(context_, {tabulated, table.written});
  view.entry = context_.builder.after(check, view.entry);
  slot(declared) = named(table.declare(context_, view), name);
}

void Interpreter::declareOutput(const ast::Statement& statement) {
  const ast::Name& name = statement.name;
  Operand shown = statement.value ? operand(*statement.value) : Operand{valueOf(name), name.span};
  if (statement.value)
    slot(name) = shown.value;
  claimPublicName(outputNames_, name, "output");
  // A number stays exact until it meets the field, however wide it is.
  View view = shown.value.isScalar() && !shown.value.isTyped() ? View{.entry = asElement(context_, shown)}
                                                               : asView(context_, shown);
  std::optional<ir::Range> range;
  if (Value{view.entry}.isTyped())
    range = view.entry->range;
  std::optional<ir::TableId> table =
      isWide(context_, {view.entry})
          ? storeWide(context_, ir::Kind::Vertex, name.text, view.variables, view.entry, name.span).id
          : wholeTable(context_, view);
  if (!table || !ir::isComputed(context_.circuit.tables[*table]))
    table = context_.declareBody(ir::Kind::Vertex, name.text, view.variables,
                                 asElement(context_, {fromExpr(view.entry), shown.span}), name.span, range);
  context_.refuseChallenge(*table, shown.span, "an output");
  context_.circuit.outputs.push_back(
      {name.text, *table, shapeOf(view.dimensions), statement.isSigned, range});
}

} // namespace spc::elaborate

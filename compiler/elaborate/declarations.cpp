#include "compiler/elaborate/interpreter.h"

#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/ir/analysis.h"
#include "runtime/base/support/bits.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

syntax::Note declarationNote(const Context& context, ir::TableId table) {
  return {context.origin(table).declaration,
          fmt::format("'{}' is declared here", context.circuit.tables[table].name)};
}

/// The user's call that led to a place in the standard library, or else the place itself.
Span outsideLibrary(const Context& context, Span span) {
  for (const Activation* call = context.activation; call != nullptr && context.isInLibrary(span);
       call = call->caller)
    span = call->site;
  return span;
}

void refuseChallenge(Context& context, ir::TableId table, Span span, std::string_view what) {
  if (std::optional<ir::TableId> challenge = context.origin(table).challenge)
    context.fail(
        span, fmt::format("{} cannot depend on a challenge", what),
        "challenges are drawn after the hints and the outputs are fixed, so only asserts can use them",
        {declarationNote(context, *challenge)});
}

void checkLeaf(Context& context, ir::TableId leaf, Span body) {
  for (ir::TableId read : context.origin(leaf).reads) {
    const ir::Definition& table = context.circuit.tables[read];
    if (!leafCanRead(table))
      context.fail(
          body,
          fmt::format("a leaf can read only scalar inputs and challenges, and this reads '{}'", table.name),
          "a 'vertex' can read any table", {declarationNote(context, read)});
  }
}

ir::TableId declareBody(Context& context, ir::Kind kind, std::string name, const ir::Exprs& indices,
                        Expr body, Span span) {
  return context.declare(
      {.kind = kind, .name = std::move(name), .axes = ir::axesOf(indices), .indices = indices, .body = body},
      span);
}

Expr elementAt(Context& context, const View& view, const ir::Exprs& positions, Span span) {
  return asElement(context, {fromExpr(entryOf(context, view, positions, span)), span});
}

/// A number stays exact until it meets the field, however wide it is.
View asElementView(Context& context, const Operand& operand) {
  return operand.value.isScalar() ? View{.entry = asElement(context, operand)} : asView(context, operand);
}

} // namespace

void Interpreter::claimPublicName(std::map<std::string, Span>& names, const ast::Name& name,
                                  std::string_view what) {
  if (auto [first, isNew] = names.try_emplace(name.text, name.span); !isNew)
    context_.fail(name.span, fmt::format("there is already an {} '{}'", what, name.text), {},
                  {{first->second, "it is declared here"}});
}

Value Interpreter::declaredTable(Op access, ir::TableId table, const Dimensions& dimensions,
                                 const ast::Name& name) {
  View view = viewOf(context_, access, table, dimensions, name.span);
  view.name = name.text;
  view.declaration = name.span;
  return fromView(std::move(view));
}

void Interpreter::declareStored(const ast::Statement& statement, ir::Kind kind) {
  context_.field(statement.span);
  Dimensions dimensions;
  for (const ast::Expr& written : statement.dimensions)
    for (const Dimension& dimension : asDimensions(context_, operand(written)))
      dimensions.push_back(dimension);
  ir::Definition table{.kind = kind,
                       .name = statement.name.text,
                       .axes = ir::axesOf(freshVariables(context_, dimensions, statement.name.span)),
                       .sparse = statement.isSparse};
  if (statement.value)
    table.indexBound = asConstantBetween(context_, operand(*statement.value), "an index table's bound", 1,
                                         powerOfTwo(limits::storedTableBits));
  if (statement.isSparse && (statement.value || table.axes.empty()))
    context_.fail(statement.name.span,
                  fmt::format("{} cannot be sparse", statement.value ? "an index table" : "a scalar"));
  if (kind != ir::Kind::Challenge) {
    claimPublicName(inputNames_, statement.name, "input");
    table.shape = shapeOf(dimensions);
  }
  ir::TableId id = context_.declare(std::move(table), statement.name.span);
  slot(statement.name) =
      declaredTable(statement.value ? Op::Lookup : Op::Read, id, dimensions, statement.name);
}

void Interpreter::declareComputed(const ast::Statement& statement, ir::Kind kind) {
  const ast::Name& name = statement.name;
  Span written = statement.value->span;
  context_.field(statement.span);
  bool isHint = kind == ir::Kind::Hint;
  // A hint with binders is declared inside their scope, so that it can read itself.
  Setting inner = openScope(statement.binders);
  ast::Name declared = name;
  if (!isHint && !statement.binders.empty() && name.slot.hops != ast::Slot::global)
    ++declared.slot.hops;

  auto entry = [&](const Dimensions& dimensions) {
    if (isHint && !statement.binders.empty()) {
      slot(declared) = declaredTable(Op::Read, hintBeingDeclared, dimensions, name);
      context_.hintAxes = ir::axesOf(asView(context_, {slot(declared), name.span}).variables);
    }
    Setting hinting(context_.inHint, isHint);
    return Value{asElement(context_, operand(*statement.value))};
  };
  Value tabulated;
  Expr check =
      checksDeferredBy(context_, [&] { tabulated = tabulate(statement.binders, 0, {}, written, entry); });
  View view = asView(context_, {tabulated, written});
  Expr body = context_.builder.after(check, view.entry);
  if (isHint)
    body = finishHintBody(context_, view.variables, body, written);
  ir::TableId id = declareBody(context_, kind, name.text, view.variables, body, name.span);
  if (isHint)
    refuseChallenge(context_, id, written, "a hint");
  if (kind == ir::Kind::Leaf)
    checkLeaf(context_, id, written);
  slot(declared) = declaredTable(Op::Read, id, view.dimensions, name);
}

void Interpreter::declareAssertions(const ast::Statement& statement) {
  const ast::Expr& equation = *statement.value;
  if (equation.kind != ast::Expr::Kind::Binary || equation.op != ast::Operator::Equal)
    context_.fail(equation.span, "an assert states an equation, 'left == right'",
                  "to prove anything else, compute a 'hint' and assert equations about it; 'require' checks "
                  "a condition at compile time");
  Setting inner = openScope(statement.binders);
  Bound bound;
  forEachBinding(statement.binders, 0, bound, [&] {
    declareAssertion(statement, bound);
    return true;
  });
}

void Interpreter::declareAssertion(const ast::Statement& statement, Bound bound) {
  const ast::Expr &leftWritten = statement.value->operands[0], &rightWritten = statement.value->operands[1];
  View leftView = asElementView(context_, operand(leftWritten)),
       rightView = asElementView(context_, operand(rightWritten));
  if (leftView.dimensions != rightView.dimensions)
    context_.fail(statement.value->span, fmt::format("the sides have the shapes {} and {}",
                                                     showDimensions(context_, leftView.dimensions),
                                                     showDimensions(context_, rightView.dimensions)));
  ir::Exprs positions = freshVariables(context_, leftView.dimensions, statement.span);
  Expr left = elementAt(context_, leftView, positions, leftWritten.span);
  Expr right = elementAt(context_, rightView, positions, rightWritten.span);
  bound.variables.insert(bound.variables.end(), positions.begin(), positions.end());
  for (size_t position = 0; position < leftView.dimensions.size(); ++position) {
    bound.dimensions.push_back(leftView.dimensions[position]);
    bound.names.push_back(leftView.dimensions.size() == 1 ? "index" : fmt::format("index[{}]", position));
  }

  Span blamed = outsideLibrary(context_, statement.span);
  ir::Assertion assertion{.indexNames = bound.names, .location = context_.location(blamed)};
  if (statement.other)
    assertion.message = asText(context_, operand(*statement.other), "a message").text;
  for (const ast::Binder& binder : statement.binders)
    if (binder.unrolled)
      assertion.message += fmt::format("{}{} = {}", assertion.message.empty() ? "for " : ", for ",
                                       binder.name.text, show(valueOf(binder.name)));
  context_.spend(assertion.message.size());
  assertion.sideIsLeft = context_.nodesOf(left).size() < context_.nodesOf(right).size();
  Expr difference = context_.made(context_.builder.subtract(left, right), statement.value->span);
  assertion.difference =
      declareBody(context_, ir::Kind::Vertex, "assert", bound.variables, difference, statement.span);
  assertion.side = declareBody(context_, ir::Kind::Vertex, "side", bound.variables,
                               assertion.sideIsLeft ? left : right, statement.span);
  assertion.shape = shapeOf(bound.dimensions);
  context_.circuit.assertions.push_back(std::move(assertion));
}

void Interpreter::declareOutput(const ast::Statement& statement) {
  const ast::Name& name = statement.name;
  Operand shown = statement.value ? operand(*statement.value) : Operand{valueOf(name), name.span};
  if (statement.value)
    slot(name) = shown.value;
  claimPublicName(outputNames_, name, "output");
  View view = asElementView(context_, shown);
  std::optional<ir::TableId> table = wholeTable(context_, view);
  if (!table || !ir::isComputed(context_.circuit.tables[*table]))
    table = declareBody(context_, ir::Kind::Vertex, name.text, view.variables,
                        elementAt(context_, view, view.variables, shown.span), name.span);
  refuseChallenge(context_, *table, shown.span, "an output");
  context_.circuit.outputs.push_back({name.text, *table, shapeOf(view.dimensions), statement.isSigned});
}

} // namespace spc::elaborate

#include "compiler/elaborate/tables.h"

#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "runtime/base/support/bits.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

Dimension asDimension(Context& context, const Operand& operand) {
  if (const auto* dimension = operand.value.as<DimensionPtr>())
    return **dimension;
  if (!operand.value.isScalar())
    context.mismatch(operand, "a size or a domain",
                     operand.value.is<ViewPtr>() ? "'len(t)' and 'shape(t)' give a table's sizes"
                     : operand.value.isList()
                         ? "'i: n' runs over 0..n, and 'c in list' unrolls a list or a range"
                         : "");
  return {{static_cast<uint64_t>(
      asConstantBetween(context, operand, "a size", 1, powerOfTwo(limits::storedTableBits)))}};
}

/// Appends the entries of a list of constants that has these dimensions. False if it is not one.
bool gatherConstants(Context& context, const Value& value, std::span<const Dimension> dimensions,
                     std::vector<Value>& entries, Span span) {
  if (dimensions.empty()) {
    growList(context, entries.size() + 1, 2, span);
    entries.push_back(value);
    return value.isConstant();
  }
  if (!value.isList() || lengthOf(value) != dimensions[0].axis.size)
    return false;
  context.spend(1);
  for (uint64_t position = 0; position < dimensions[0].axis.size; ++position)
    if (!gatherConstants(context, itemOf(value, position), dimensions.subspan(1), entries, span))
      return false;
  return true;
}

std::optional<View> constantView(Context& context, const Operand& list) {
  Dimensions dimensions;
  for (Value first = list.value; first.isList() && lengthOf(first) > 0; first = itemOf(first, 0))
    dimensions.push_back({{lengthOf(first)}});
  std::vector<Value> values;
  if (!gatherConstants(context, list.value, dimensions, values, list.span))
    return std::nullopt;

  bool areIntegers = std::ranges::all_of(values, [&](const Value& value) {
    return value.is<int64_t>() ||
           (value.isWholeNumber() && mpz_sizeinbase((*value.as<BigNumber>())->get_num_mpz_t(), 2) <=
                                         (context.circuit.hasTypes ? ir::maxTypedBits : ir::maxIntegerBits));
  });
  std::vector<mpz_class> entries;
  entries.reserve(values.size());
  for (const Value& value : values) {
    if (!areIntegers)
      entries.push_back(asElement(context, {value, list.span})->value);
    else
      entries.push_back(value.is<int64_t>() ? mpz_class(*value.as<int64_t>())
                                            : (*value.as<BigNumber>())->get_num());
    context.spend(mpz_size(entries.back().get_mpz_t()));
  }
  std::string_view written = list.span.text();
  bool isName = std::ranges::all_of(
      written, [](char c) { return std::isalnum(c & 0xff) != 0 || c == '_' || c == '.'; });
  ir::Definition table{.kind = ir::Kind::Constant,
                       .name = isName ? std::string(written.substr(written.rfind('.') + 1)) : "list",
                       .entries = std::make_shared<const std::vector<mpz_class>>(std::move(entries)),
                       .holdsSpellings = !areIntegers};
  for (const Dimension& dimension : dimensions)
    table.axes.push_back(dimension.axis);
  ir::TableId id = context.constantTable(std::move(table), list.span);
  return viewOf(context, areIntegers ? Op::Lookup : Op::Read, id, dimensions, list.span);
}

/// A balanced tree of selections among `entries[begin..end]`.
Value choose(Context& context, Expr position, const ir::Exprs& entries, size_t begin, size_t end, Span span) {
  if (end - begin == 1)
    return fromExpr(entries[begin]);
  size_t middle = (begin + end) / 2;
  Expr isBelow =
      context.made(context.builder.binary(Op::Less, position, context.builder.integer(middle)), span);
  Operand below{choose(context, position, entries, begin, middle, span), span};
  return selectScalar(context, isBelow, below, {choose(context, position, entries, middle, end, span), span},
                      span);
}

/// A table whose rows are a list's items.
View stackedView(Context& context, const Operand& list) {
  std::vector<View> rows;
  for (const Value& item : (*list.value.as<ListPtr>())->items) {
    if (item.is<RecordPtr>())
      context.fail(list.span, "a list of records cannot be read like a table",
                   "list one member: '[r.name for r in records]'");
    if (rows.size() == limits::choices && !context.options.version.has(abi::decisions::longLists))
      context.fail(list.span, fmt::format("to be read like a table, a list of more than {} items must hold "
                                          "only constants, in rows of one length",
                                          limits::choices));
    rows.push_back(asView(context, {item, list.span}));
    if (rows.back().dimensions != rows[0].dimensions)
      context.fail(
          list.span,
          fmt::format("this list cannot be read like a table: item 0 has the shape {}, and item {} has {}",
                      showDimensions(context, rows[0].dimensions), rows.size() - 1,
                      showDimensions(context, rows.back().dimensions)));
  }
  View stacked{.dimensions = {{{rows.size()}}}};
  stacked.dimensions.insert(stacked.dimensions.end(), rows[0].dimensions.begin(), rows[0].dimensions.end());
  stacked.variables = freshVariables(context, stacked.dimensions, list.span);
  ir::Exprs inner(stacked.variables.begin() + 1, stacked.variables.end()), entries;
  for (const View& row : rows)
    entries.push_back(entryOf(context, row, inner, list.span));
  stacked.entry = asScalar(
      context, {choose(context, stacked.variables[0], entries, 0, entries.size(), list.span), list.span});
  return stacked;
}

/// The builder finds the range of a constant list's entry by reading all those that it could be.
void payForScan(Context& context, Expr lookup) {
  const ir::Definition& table = context.circuit.tables[lookup->id];
  if (table.kind != ir::Kind::Constant)
    return;
  mpz_class reached = 1;
  for (Expr index : lookup->operands)
    reached *= index->range.high - index->range.low + 1;
  if (reached < table.entries->size()) // It remembers the range of the whole list.
    context.spend(reached.get_ui());
}

mpz_class entryCount(const ir::Exprs& variables) { return ir::pointCount(ir::axesOf(variables)); }

} // namespace

Dimensions asDimensions(Context& context, const Operand& operand) {
  if (!operand.value.is<ListPtr>())
    return {asDimension(context, operand)};
  Dimensions dimensions;
  for (const Value& item : (*operand.value.as<ListPtr>())->items)
    dimensions.push_back(asDimension(context, {item, operand.span}));
  context.spend(dimensions.size());
  return dimensions;
}

Value fromDimension(const Dimension& dimension) {
  if (dimension.axis.domain == ir::noDomain && !dimension.power)
    return {static_cast<int64_t>(dimension.axis.size)};
  return {std::make_shared<const Dimension>(dimension)};
}

std::string showDimensions(const Context& context, const Dimensions& dimensions) {
  std::vector<std::string> parts;
  for (const auto& [axis, power] : dimensions) {
    parts.push_back(axis.domain != ir::noDomain ? context.circuit.domains[axis.domain].name
                    : power                     ? "bit"
                                                : std::to_string(axis.size));
    if (power)
      parts.back() += fmt::format("^{}", *power);
  }
  return fmt::format("[{}]", fmt::join(parts, ", "));
}

std::vector<uint64_t> shapeOf(const Dimensions& dimensions) {
  std::vector<uint64_t> shape;
  for (const Dimension& dimension : dimensions)
    shape.push_back(dimension.extent().get_ui());
  return shape;
}

ir::Exprs freshVariables(Context& context, const Dimensions& dimensions, Span span) {
  ir::Exprs variables;
  for (const Dimension& dimension : dimensions)
    for (unsigned axis = 0; axis < dimension.axisCount(); ++axis) {
      if (variables.size() == limits::axes)
        context.fail(span, fmt::format("this has more than the limit of {} indices", limits::axes));
      variables.push_back(context.made(context.builder.freshVariable(dimension.axis), span));
    }
  return variables;
}

View viewOf(Context& context, Op access, ir::TableId table, const Dimensions& dimensions, Span span) {
  View view{dimensions, freshVariables(context, dimensions, span)};
  view.entry = context.builder.access(access, table, view.variables);
  return view;
}

Expr accessOf(Expr entry) {
  entry = ir::splitCheck(entry).value;
  if (entry->op == Op::Lift)
    entry = entry->operands[0];
  return entry->op == Op::Read || entry->op == Op::Lookup ? entry : nullptr;
}

bool isPlainRead(const View& view) {
  Expr access = accessOf(view.entry);
  return access != nullptr && access->operands == view.variables;
}

std::optional<ir::TableId> wholeTable(const Context& context, const View& view) {
  if (!isPlainRead(view))
    return std::nullopt;
  ir::TableId id = accessOf(view.entry)->id;
  const std::vector<ir::Axis>& axes =
      isBeingDeclared(id) ? context.hintAxes[outermostHint - id] : context.circuit.tables[id].axes;
  if (!std::ranges::equal(ir::axesOf(view.variables), axes, {}, &ir::Axis::size, &ir::Axis::size))
    return std::nullopt;
  return id;
}

View asView(Context& context, const Operand& operand) {
  const Value& value = operand.value;
  if (const auto* view = value.as<ViewPtr>())
    return **view;
  if (value.isScalar())
    return {.entry = asScalar(context, operand)};
  if (!value.isList())
    context.mismatch(operand, "a table");
  if (lengthOf(value) == 0)
    context.fail(operand.span, "an empty list cannot be read like a table");
  if (const auto* interval = value.as<Interval>()) {
    View view{.dimensions = asDimensions(context, {number(mpz_class(interval->size())), operand.span})};
    view.variables = freshVariables(context, view.dimensions, operand.span);
    view.entry = context.builder.add(view.variables[0], context.builder.integer(interval->begin));
    return view;
  }
  List& list = **value.as<ListPtr>();
  if (list.table == nullptr) {
    std::optional<View> constant = constantView(context, operand);
    list.table =
        std::make_shared<const View>(constant ? std::move(*constant) : stackedView(context, operand));
  }
  return *list.table;
}

Expr entryOf(Context& context, const View& view, const ir::Exprs& positions, Span span) {
  if (positions == view.variables)
    return view.entry;
  bool isPlain = isPlainRead(view) && accessOf(view.entry) == view.entry;
  ir::Exprs nodes = isPlain ? ir::Exprs{view.entry} : context.nodesOf(view.entry);
  Expr entry = isPlain ? context.builder.access(view.entry->op, view.entry->id, positions)
                       : context.builder.substitute(view.entry, view.variables, positions);
  for (Expr node : isPlain ? ir::Exprs{entry} : context.nodesOf(entry))
    if (node->op == Op::Lookup)
      payForScan(context, node);
  entry = context.made(entry, span, nodes.size());
  if (auto sum = context.typed.exactSums.find(view.entry); sum != context.typed.exactSums.end())
    noteExactSum(context, {entry}, [range = sum->second] { return range; });
  auto isTyped = [](Expr part) { return Value{part}.isTyped(); };
  return isTyped(view.entry) || std::ranges::any_of(positions, isTyped)
             ? *typedResult(context, {entry}, span).as<Expr>()
             : entry;
}

Value rowOf(Context& context, const View& view, ir::Exprs positions, size_t dimensions, Span span) {
  View row{.dimensions = {view.dimensions.begin() + dimensions, view.dimensions.end()},
           .name = view.name,
           .declaration = view.declaration};
  row.variables = freshVariables(context, row.dimensions, span);
  positions.insert(positions.end(), row.variables.begin(), row.variables.end());
  row.entry = entryOf(context, view, positions, span);
  return fromView(std::move(row));
}

Value reshape(Context& context, const View& view, const Dimensions& dimensions, Span span) {
  View reshaped{.dimensions = dimensions,
                .variables = freshVariables(context, dimensions, span),
                .name = view.name,
                .declaration = view.declaration};
  if (entryCount(reshaped.variables) != entryCount(view.variables))
    context.fail(span,
                 fmt::format("a table of shape {} cannot take the shape {}: they hold {} and {} entries",
                             showDimensions(context, view.dimensions), showDimensions(context, dimensions),
                             entryCount(view.variables).get_str(), entryCount(reshaped.variables).get_str()));
  // Runs of old and of new axes that hold equally many entries map to each other alone, which
  // keeps the indices simple.
  const ir::Builder& builder = context.builder;
  ir::Exprs positions(view.variables.size(), builder.integer(0));
  for (size_t from = 0, to = 0; from < view.variables.size();) {
    size_t first = from;
    mpz_class oldCount = view.variables[from++]->axis.size, newCount = 1;
    Expr offset = builder.integer(0);
    while (oldCount != newCount) {
      if (oldCount < newCount) {
        oldCount *= view.variables[from++]->axis.size;
        continue;
      }
      Expr variable = reshaped.variables[to++];
      newCount *= variable->axis.size;
      offset = builder.add(builder.multiply(offset, builder.integer(variable->axis.size)), variable);
    }
    for (size_t axis = first; axis < from; ++axis) {
      uint64_t size = view.variables[axis]->axis.size;
      oldCount /= size;
      Expr quotient = builder.binary(Op::Divide, offset, builder.integer(oldCount));
      positions[axis] = context.made(builder.binary(Op::Modulo, quotient, builder.integer(size)), span, 4);
    }
  }
  reshaped.entry = entryOf(context, view, positions, span);
  return fromView(std::move(reshaped));
}

Value select(Context& context, Expr condition, const Operand& ifTrue, const Operand& ifFalse, Span span) {
  if (ifTrue.value.isScalar() && ifFalse.value.isScalar())
    return selectScalar(context, condition, ifTrue, ifFalse, span);
  if (ifTrue.value.isList() && ifFalse.value.isList() && lengthOf(ifTrue.value) == lengthOf(ifFalse.value)) {
    std::vector<Value> items;
    growList(context, lengthOf(ifTrue.value), 0, span);
    items.reserve(lengthOf(ifTrue.value));
    for (uint64_t position = 0; position < lengthOf(ifTrue.value); ++position)
      items.push_back(select(context, condition, {itemOf(ifTrue.value, position), ifTrue.span},
                             {itemOf(ifFalse.value, position), ifFalse.span}, span));
    return makeList(context, std::move(items), span);
  }
  View first = asView(context, ifTrue), second = asView(context, ifFalse);
  if (first.dimensions != second.dimensions)
    context.fail(span, fmt::format("the branches have the shapes {} and {}",
                                   showDimensions(context, first.dimensions),
                                   showDimensions(context, second.dimensions)));
  View selected{first.dimensions, freshVariables(context, first.dimensions, span)};
  Operand a{fromExpr(entryOf(context, first, selected.variables, span)), ifTrue.span};
  Operand b{fromExpr(entryOf(context, second, selected.variables, span)), ifFalse.span};
  selected.entry = asScalar(context, {selectScalar(context, condition, a, b, span), span});
  return fromView(std::move(selected));
}

} // namespace spc::elaborate

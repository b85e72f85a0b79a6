#include "compiler/elaborate/lists.h"

#include "compiler/elaborate/entrywise.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"

#include <fmt/format.h>

namespace spc::elaborate {
namespace {

constexpr uint64_t stepsPerMember = 8;

std::vector<Value> domainElements(Context& context, ir::Axis axis, Span span) {
  std::vector<Value> elements;
  for (const mpz_class& spelling : context.circuit.domains[axis.domain].elements)
    elements.push_back({context.made(context.builder.element(spelling), span)});
  return elements;
}

} // namespace

void growList(Context& context, uint64_t length, uint64_t added, Span span) {
  if (length > limits::listLength)
    context.fail(span, fmt::format("this is longer than the limit of {} items", limits::listLength));
  context.spend(2 * added);
}

void deepen(Context& context, unsigned& nesting, const Value& item, Span span) {
  nesting = std::max(nesting, item.nesting() + 1);
  if (nesting > limits::nesting)
    context.fail(span, fmt::format("this is nested deeper than the limit of {}", limits::nesting));
}

Value makeList(Context& context, std::vector<Value> items, Span span) {
  growList(context, items.size(), items.size() + 4, span);
  auto list = std::make_shared<List>(List{std::move(items)});
  for (const Value& item : list->items)
    deepen(context, list->nesting, item, span);
  return {std::move(list)};
}

Value makeRecord(Context& context, std::map<std::string, Value> members, Span span) {
  context.spend(stepsPerMember);
  auto record = std::make_shared<Record>(Record{std::move(members)});
  for (const auto& [name, member] : record->members) {
    context.spend(stepsPerMember + name.size() / 8);
    deepen(context, record->nesting, member, span);
  }
  return {std::move(record)};
}

uint64_t lengthOf(const Value& list) {
  return list.is<Interval>() ? list.as<Interval>()->size() : (*list.as<ListPtr>())->items.size();
}

Value itemOf(const Value& list, uint64_t position) {
  if (const auto* interval = list.as<Interval>())
    return {static_cast<int64_t>(static_cast<uint64_t>(interval->begin) + position)};
  return (*list.as<ListPtr>())->items[position];
}

Value asSequence(Context& context, const Operand& operand) {
  const Value& value = operand.value;
  if (value.isList())
    return value;
  if (const auto* domain = value.as<DimensionPtr>(); domain != nullptr && !(*domain)->power) {
    ir::Axis axis = (*domain)->axis;
    if (axis.domain == ir::noDomain)
      return {Interval{0, static_cast<int64_t>(axis.size)}};
    return makeList(context, domainElements(context, axis, operand.span), operand.span);
  }
  const auto* view = value.as<ViewPtr>();
  if (view == nullptr || (*view)->dimensions[0].power)
    context.mismatch(operand, "a list",
                     value.isNumber()  ? fmt::format("write the range '0..{}'", operand.span.text())
                     : view != nullptr ? "'flatten(t)' lists its entries"
                                       : "");
  uint64_t length = (*view)->dimensions[0].axis.size;
  growList(context, length, 0, operand.span);
  std::vector<Value> rows;
  rows.reserve(length);
  for (uint64_t row = 0; row < length; ++row)
    rows.push_back(rowOf(context, **view, {context.builder.integer(row)}, 1, operand.span));
  return makeList(context, std::move(rows), operand.span);
}

uint64_t positionIn(Context& context, const Value& list, const Operand& index) {
  if (const auto* small = index.value.as<int64_t>();
      small != nullptr && *small >= 0 && static_cast<uint64_t>(*small) < lengthOf(list))
    return *small;
  asConstantInteger(context, index, "an index");
  context.fail(index.span, fmt::format("index {} is outside a list of {}", show(index.value),
                                       counted(lengthOf(list), "item")));
}

List& ownList(Context& context, Value& list, Span span) {
  if (!list.is<ListPtr>() || list.as<ListPtr>()->use_count() > 1) {
    uint64_t length = lengthOf(list);
    growList(context, length, 0, span);
    std::vector<Value> items;
    items.reserve(length);
    for (uint64_t position = 0; position < length; ++position)
      items.push_back(itemOf(list, position));
    list = makeList(context, std::move(items), span);
  }
  List& owned = **list.as<ListPtr>();
  owned.table = nullptr;
  return owned;
}

Record& ownRecord(Context& context, Value& record) {
  if (record.as<RecordPtr>()->use_count() > 1)
    record = makeRecord(context, (*record.as<RecordPtr>())->members, context.statement);
  return **record.as<RecordPtr>();
}

void append(Context& context, Operand& left, const Operand& right) {
  if (const auto* text = left.value.as<TextPtr>()) {
    if (!right.value.isNumber() && !right.value.is<TextPtr>())
      context.mismatch(right, "a string or a number");
    std::string joined =
        (*text)->text + (right.value.isNumber() ? right.value.rational().get_str() : show(right.value));
    growList(context, joined.size(), joined.size() / 4 + 4, left.span);
    left.value = {std::make_shared<const Text>(Text{std::move(joined), (*text)->origin})};
    return;
  }
  if ((left.value.is<ViewPtr>() || right.value.is<ViewPtr>()) && !left.value.isScalar() &&
      !right.value.isScalar()) {
    auto isEmpty = [](const Value& value) { return value.isList() && lengthOf(value) == 0; };
    if (!isEmpty(right.value))
      left.value = isEmpty(left.value) ? right.value : joinTables(context, left, right, right.span);
    return;
  }
  for (const Operand* operand : {&std::as_const(left), &right})
    if (!operand->value.isList() && !operand->value.is<ViewPtr>())
      context.mismatch(*operand, "a list",
                       operand->value.isScalar() ? "a list of one item is '[x]'"
                                                 : "'++' joins lists, tables and strings");
  List& list = ownList(context, left.value, left.span);
  uint64_t added = lengthOf(right.value);
  growList(context, list.items.size() + std::min(added, limits::listLength + 1), added, right.span);
  list.nesting = std::max(list.nesting, right.value.nesting());
  for (uint64_t position = 0; position < added; ++position)
    list.items.push_back(itemOf(right.value, position));
}

Value& memberOf(Context& context, const Operand& record, const std::string& name, Span span) {
  if (!record.value.is<RecordPtr>())
    context.mismatch(record, "a record");
  std::map<std::string, Value>& members = (*record.value.as<RecordPtr>())->members;
  context.spend(1 + name.size() / 8);
  if (auto found = members.find(name); found != members.end())
    return found->second;
  constexpr size_t mostListed = 12;
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const auto& member : members)
    names.push_back(member.first);
  std::string help = syntax::suggest(name, names);
  if (help.empty() && !names.empty() && names.size() <= mostListed)
    help = fmt::format("it has {}", fmt::join(names, ", "));
  context.fail(span, "this record has no member " + text::quote(name), help);
}

const Text& asText(Context& context, const Operand& operand, std::string_view what) {
  if (!operand.value.is<TextPtr>())
    context.mismatch(operand, fmt::format("a string as {}", what));
  return **operand.value.as<TextPtr>();
}

bool areEqual(Context& context, const Operand& a, const Operand& b) {
  context.spend(2);
  if (a.value.isNumber() && b.value.isNumber())
    return *calculate(context, ir::Op::Equal, a.value, b.value, a.span).as<int64_t>() != 0;
  if (a.value.is<WideRange>() || b.value.is<WideRange>())
    return isRange(a.value) && isRange(b.value) && rangeOf(a.value) == rangeOf(b.value);
  for (const Operand* side : {&a, &b})
    if (!side->value.isNumber() && !side->value.isList() && !side->value.is<TextPtr>() &&
        !side->value.is<DimensionPtr>())
      context.mismatch(*side, "a number, a string, a domain or a list of them",
                       "'assert' compares tables and field elements");
  if (a.value.is<TextPtr>() && b.value.is<TextPtr>()) {
    context.spend((*a.value.as<TextPtr>())->text.size() / 64);
    return (*a.value.as<TextPtr>())->text == (*b.value.as<TextPtr>())->text;
  }
  if (a.value.is<DimensionPtr>() && b.value.is<DimensionPtr>())
    return **a.value.as<DimensionPtr>() == **b.value.as<DimensionPtr>();
  if (!a.value.isList() || !b.value.isList() || lengthOf(a.value) != lengthOf(b.value))
    return false;
  for (uint64_t position = 0; position < lengthOf(a.value); ++position)
    if (!areEqual(context, {itemOf(a.value, position), a.span}, {itemOf(b.value, position), b.span}))
      return false;
  return true;
}

} // namespace spc::elaborate

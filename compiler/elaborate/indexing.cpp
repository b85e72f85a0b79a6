#include "compiler/elaborate/indexing.h"

#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/scalars.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// Replaces the list at `at` by its items.
void spread(Context& context, Operands& indices, size_t at) {
  Operand list = indices[at];
  indices.erase(indices.begin() + at);
  growList(context, 0, lengthOf(list.value) + indices.size(), list.span);
  Operands items;
  for (const Value& item : (*list.value.as<ListPtr>())->items)
    items.push_back({item, list.span});
  indices.insert(indices.begin() + at, items.begin(), items.end());
}

void checkSlice(Context& context, const Operand& slice, uint64_t size) {
  auto [begin, end] = *slice.value.as<Interval>();
  if (begin < 0 || end < begin || static_cast<uint64_t>(end) > size)
    context.fail(slice.span, fmt::format("the slice {} is not within 0..{}", show(slice.value), size));
}

Value sliceList(Context& context, const Value& list, const Operand& slice) {
  checkSlice(context, slice, lengthOf(list));
  auto [begin, end] = *slice.value.as<Interval>();
  if (const auto* interval = list.as<Interval>())
    return {Interval{interval->begin + begin, interval->begin + end}};
  const std::vector<Value>& items = (*list.as<ListPtr>())->items;
  return makeList(context, {items.begin() + begin, items.begin() + end}, slice.span);
}

/// Whether a private position can go straight into the entry. In any other view it would be compared and
/// computed with, at each read, where one lookup in a table of the view's entries will do.
bool takesPrivatePositions(const View& view) {
  auto isAffineInView = [&](Expr integer) {
    return std::ranges::all_of(ir::affineForm(integer).terms, [&](const auto& term) {
      return term.first->op == Op::Variable || ir::among(term.first->freeVariables, view.variables).empty();
    });
  };
  if (Expr access = accessOf(view.entry))
    return std::ranges::all_of(access->operands, isAffineInView);
  return view.entry->type == ir::Type::Integer && isAffineInView(view.entry);
}

class TableIndexer {
public:
  TableIndexer(Context& context, View view, Span span)
      : context_(context), view_(std::move(view)), span_(span) {}

  Value apply(Operands indices) {
    size_t used = 0;
    for (; used < indices.size();) {
      const Value& value = indices[used].value;
      const Dimension* dimension = used < view_.dimensions.size() ? &view_.dimensions[used] : nullptr;
      bool takesVector = dimension != nullptr && dimension->power;
      if (value.is<ListPtr>() && (!takesVector || value.nesting() > 1)) {
        spread(context_, indices, used);
        continue;
      }
      if (dimension == nullptr)
        refuse(span_, fmt::format("{} has {}, but is given {}", subject(),
                                  counted(view_.dimensions.size(), "dimension"),
                                  counted(indices.size(), "index", "indices")));
      if (takesVector)
        addVector(*dimension, indices[used]);
      else if (value.is<Interval>() && dimension->axis.domain == ir::noDomain)
        addSlice(dimension->axis.size, indices[used]);
      else
        positions_.push_back(position(dimension->axis, indices[used]));
      ++used;
    }
    if (!context_.inHint && std::ranges::count(positions_, ir::Typing::Proved, &ir::Node::typing) != 0 &&
        !takesPrivatePositions(view_))
      view_.entry = storedEntry(context_, view_, span_);
    View rest = asView(context_, {rowOf(context_, view_, positions_, used, span_), span_});
    slices_.dimensions.insert(slices_.dimensions.end(), rest.dimensions.begin(), rest.dimensions.end());
    slices_.variables.insert(slices_.variables.end(), rest.variables.begin(), rest.variables.end());
    return fromView(
        {slices_.dimensions, slices_.variables, withChecks(rest.entry), view_.name, view_.declaration});
  }

private:
  /// A view may ignore a position, or use it in one branch only. The position's faults still count.
  Expr withChecks(Expr entry) {
    const ir::CheckingBuilder& builder = context_.builder;
    if (!context_.inHint)
      return entry;
    for (Expr position : positions_)
      if (Expr check = builder.checkOf(position); check != nullptr && !ir::alwaysComputes(entry, position))
        checks_.push_back(check);
    return builder.after(builder.checkAll(checks_), entry);
  }

  /// Sets the index's own check aside.
  Expr withoutCheck(Expr index) {
    ir::CheckedExpr checked = ir::splitCheck(index);
    checks_.push_back(checked.check);
    return checked.value;
  }

  void addVector(const Dimension& dimension, const Operand& index) {
    std::string wanted = fmt::format("a vector of {}", counted(*dimension.power, "element"));
    if (!index.value.isList() && !index.value.is<ViewPtr>())
      context_.mismatch(index, wanted, "write it as a list, as in 't[[a, b]]'");
    Value vector = asSequence(context_, index);
    if (lengthOf(vector) != *dimension.power)
      refuse(index.span, fmt::format("expected {}, found one of {}", wanted, lengthOf(vector)));
    for (unsigned item = *dimension.power; item-- > 0;)
      positions_.push_back(position(dimension.axis, {itemOf(vector, item), index.span}));
  }

  void addSlice(uint64_t size, const Operand& slice) {
    checkSlice(context_, slice, size);
    const Interval& interval = *slice.value.as<Interval>();
    if (interval.size() == 0)
      refuse(slice.span, "a slice of a table cannot be empty");
    slices_.dimensions.push_back({{interval.size()}});
    slices_.variables.push_back(freshVariables(context_, {slices_.dimensions.back()}, slice.span)[0]);
    positions_.push_back(
        context_.builder.add(slices_.variables.back(), context_.builder.integer(interval.begin)));
  }

  Expr position(ir::Axis axis, const Operand& index) {
    if (axis.domain != ir::noDomain)
      return withoutCheck(positionInDomain(axis, withoutCheck(asElement(context_, index)), index.span));
    if (axis.size == 2 && index.value.isElement() && index.value.isConstant()) // An element of `bit`.
      return position(axis, {number((*index.value.as<Expr>())->value), index.span});
    Expr integer = withoutCheck(asInteger(context_, index, "an index"));
    const ir::Range& loose = integer->range;
    if (loose.low >= 0 && loose.high < axis.size)
      return integer;
    if (context_.inHint && (context_.branch != nullptr || (loose.high >= 0 && loose.low < axis.size)))
      return checkedAsItRuns(axis.size, integer, index.span);
    ir::Range range =
        integer->typing == ir::Typing::Proved ? loose : rangeAgainst(context_, integer, 0, axis.size - 1);
    if (range.low >= 0 && range.high < axis.size)
      return integer;
    bool canBeInside = context_.branch != nullptr || (range.high >= 0 && range.low < axis.size);
    bool isTyped = index.value.isTyped() || Value{view_.entry}.isTyped() ||
                   (context_.branch != nullptr && whereTaken(context_)->typing != ir::Typing::None);
    if (Expr required =
            canBeInside && isTyped ? requiredIndex(context_, integer, axis.size, index.span) : nullptr)
      return index.value.isTyped() ? context_.builder.unary(Op::Typed, required) : required;
    std::string reach = show(number(range.low < 0 ? range.low : range.high));
    refuse(index.span,
           fmt::format("this index {} {}, but the dimension runs from 0 to {}",
                       range.low == range.high ? "is" : "can be", reach, axis.size - 1),
           context_.branch != nullptr && !isTyped
               ? "outside hints both branches of an 'if' must be in range; clamp with 'min', 'max' or '%'"
               : "");
  }

  /// A read of a declared table checks its indices against that table. Any other view computes with its
  /// position, which goes through a list of all positions to be checked and to get a narrow range.
  Expr checkedAsItRuns(uint64_t size, Expr integer, Span span) {
    if (isPlainRead(view_)) {
      if (!wholeTable(context_, view_))
        checks_.push_back(context_.builder.checkIndex(integer, size));
      return integer;
    }
    if (size == 1) // The list's one entry is a constant, which no longer depends on the index.
      checks_.push_back(context_.builder.checkIndex(integer, size));
    Value positions{Interval{0, static_cast<int64_t>(size)}};
    ownList(context_, positions, span);
    return withoutCheck(entryOf(context_, asView(context_, {positions, span_}), {integer}, span));
  }

  Expr positionInDomain(ir::Axis axis, Expr element, Span span) {
    const ir::Domain& domain = context_.circuit.domains[axis.domain];
    if (element->op == Op::DomainValue && element->id == axis.domain)
      return element->operands[0];
    if (element->op == Op::Select) {
      Expr first = positionInDomain(axis, element->operands[1], span);
      Expr second = positionInDomain(axis, element->operands[2], span);
      return context_.made(context_.builder.select(element->operands[0], first, second), span);
    }
    if (element->op != Op::Constant)
      refuse(span, fmt::format("this dimension takes a variable of '{}', or a constant", domain.name));
    context_.spend(domain.elements.size() / 4);
    auto found = std::ranges::find(domain.elements, element->value);
    if (found == domain.elements.end())
      refuse(span, fmt::format("{} is not an element of '{}'", element->value.get_str(), domain.name),
             "a constant names an element of the domain, and not a position");
    return context_.builder.integer(found - domain.elements.begin());
  }

  std::string subject() const { return view_.name.empty() ? "this table" : "'" + view_.name + "'"; }

  [[noreturn]] void refuse(Span span, std::string message, std::string help = {}) {
    std::vector<syntax::Note> notes;
    if (!view_.name.empty())
      notes.push_back({view_.declaration, subject() + " is declared here"});
    context_.fail(span, std::move(message), std::move(help), std::move(notes));
  }

  Context& context_;
  View view_;
  Span span_;
  ir::Exprs positions_, checks_;
  /// The dimensions that slices leave, and their variables.
  View slices_;
};

} // namespace

Value index(Context& context, Operand base, Operands indices, Span span) {
  for (size_t next = 0; next < indices.size();) {
    const Operand& first = indices[next];
    bool isLast = next + 1 == indices.size();
    if (base.value.is<DimensionPtr>())
      base.value = asSequence(context, base);
    if (base.value.isList() && first.value.isNumber()) {
      base.value = itemOf(base.value, positionIn(context, base.value, first));
    } else if (base.value.is<RecordPtr>()) {
      base.value = Value(memberOf(context, base, asText(context, first, "a member's name").text, first.span));
    } else if (base.value.isList() && first.value.is<Interval>() && isLast) {
      base.value = sliceList(context, base.value, first);
    } else if (first.value.is<ListPtr>() && !base.value.is<ViewPtr>()) {
      spread(context, indices, next);
      continue;
    } else if (base.value.isList() || base.value.is<ViewPtr>()) {
      indices.erase(indices.begin(), indices.begin() + next);
      return TableIndexer(context, asView(context, base), span).apply(std::move(indices));
    } else {
      context.fail(first.span, fmt::format("{} takes no index", describe(base.value)),
                   base.value.is<ClosurePtr>() ? "call it with '(' and ')'" : "");
    }
    ++next;
  }
  return std::move(base.value);
}

} // namespace spc::elaborate

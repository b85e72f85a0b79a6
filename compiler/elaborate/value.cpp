#include "compiler/elaborate/value.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

void showInto(std::string& shown, const Value& value) {
  constexpr size_t enough = 60;
  if (value.isNumber()) {
    std::string digits = value.rational().get_str();
    shown += digits.size() > 2 * enough ? digits.substr(0, enough) + "..." : digits;
  } else if (value.isConstant()) {
    shown += (*value.as<ir::Expr>())->value.get_str();
  } else if (const auto* text = value.as<TextPtr>()) {
    shown += (*text)->text;
  } else if (const auto* interval = value.as<Interval>()) {
    shown += fmt::format("{}..{}", interval->begin, interval->end);
  } else if (const auto* range = value.as<WideRange>()) {
    shown += show(**range);
  } else if (const auto* list = value.as<ListPtr>()) {
    shown += '[';
    for (const Value& item : (*list)->items) {
      shown += &item == (*list)->items.data() ? "" : ", ";
      if (shown.size() > enough) {
        shown += "...";
        break;
      }
      showInto(shown, item);
    }
    shown += ']';
  } else {
    shown += describe(value);
  }
}

} // namespace

mpz_class Dimension::extent() const {
  mpz_class extent;
  mpz_ui_pow_ui(extent.get_mpz_t(), axis.size, axisCount());
  return extent;
}

mpq_class Value::rational() const { return is<int64_t>() ? mpq_class(*as<int64_t>()) : **as<BigNumber>(); }

bool Value::isTyped() const {
  ir::Expr entry = is<ir::Expr>() ? *as<ir::Expr>() : is<ViewPtr>() ? (*as<ViewPtr>())->entry : nullptr;
  return entry != nullptr && entry->type == ir::Type::Integer && entry->typing != ir::Typing::None;
}

unsigned Value::nesting() const {
  return is<ListPtr>() ? (*as<ListPtr>())->nesting : is<RecordPtr>() ? (*as<RecordPtr>())->nesting : 0;
}

Value number(const mpq_class& rational) {
  if (rational.get_den() == 1 && rational.get_num().fits_slong_p())
    return {rational.get_num().get_si()};
  return {std::make_shared<const mpq_class>(rational)};
}

Value number(const mpz_class& integer) {
  return integer.fits_slong_p() ? Value{integer.get_si()} : Value{std::make_shared<const mpq_class>(integer)};
}

Value fromRange(const ir::Range& range) {
  constexpr int64_t farthest = INT64_MAX / 2;
  mpz_class end = range.high + 1;
  if (abs(range.low) <= farthest && abs(end) <= farthest)
    return {Interval{range.low.get_si(), end.get_si()}};
  return {std::make_shared<const ir::Range>(range)};
}

Value fromExpr(ir::Expr expr) {
  return expr->op == ir::Op::Constant && expr->type == ir::Type::Integer ? number(expr->value) : Value{expr};
}

Value fromView(View view) {
  return view.dimensions.empty() ? fromExpr(view.entry)
                                 : Value{std::make_shared<const View>(std::move(view))};
}

std::string describe(const Value& value) {
  if (value.isNumber())
    return value.isWholeNumber() ? "an integer" : "a fraction";
  if (value.is<ir::Expr>())
    return value.isElement() ? "a field element" : "an integer that is not known at compile time";
  if (const auto* view = value.as<ViewPtr>())
    return "a table with " + counted((*view)->dimensions.size(), "dimension");
  if (const auto* closure = value.as<ClosurePtr>())
    return (*closure)->definition->kind == ast::Statement::Kind::Fn ? "a function" : "a circuit";
  if (const auto* dimension = value.as<DimensionPtr>())
    return (*dimension)->power ? "a power of a domain" : "a domain";
  return value.is<TextPtr>()          ? "a string"
         : value.is<Interval>()       ? "a range"
         : value.is<WideRange>()      ? "a range too long to be a list"
         : value.is<ListPtr>()        ? "a list"
         : value.is<RecordPtr>()      ? "a record"
         : value.is<const Builtin*>() ? "a built-in function"
                                      : "nothing";
}

std::string show(const Value& value) {
  std::string shown;
  showInto(shown, value);
  return shown;
}

std::string show(const ir::Range& range) {
  return show(number(range.low)) + ".." + show(number(mpz_class(range.high + 1)));
}

std::string counted(uint64_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}{}", count, count == 1 || many.empty() ? one : many,
                     count != 1 && many.empty() ? "s" : "");
}

} // namespace spc::elaborate

#include "compiler/elaborate/scalars.h"

#include "compiler/elaborate/numbers.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <span>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// Inverses and powers of constants take a multiplication for each bit.
void payForExponent(Context& context, uint64_t bits) {
  const abi::BaseField& field = context.circuit.field;
  context.spend(bits * (field.isBinary ? 16 * field.bits() : 4));
}

Expr inverseOfConstant(Context& context, const Operand& divisor) {
  const abi::BaseField& field = context.field(divisor.span);
  Expr element = asElement(context, divisor);
  if (element->value == 0)
    context.fail(divisor.span,
                 divisor.value.isNumber() && divisor.value.rational() != 0
                     ? fmt::format("division by {}, which is zero in {}", show(divisor.value), field.name)
                     : "division by zero");
  payForExponent(context, field.bits());
  return context.builder.element(field.inverse(element->value));
}

/// An integer too wide for the circuit can still be computed in the field, which the ring map allows.
/// A hint is promised exact integers, so there it is an error.
template <class Build>
std::optional<Value> tryAsInteger(Context& context, Span span, const Build& build) {
  try {
    return fromExpr(build());
  } catch (const ir::IntegerTooWide& tooWide) {
    constexpr uint64_t stepsPerThrow = 500;
    context.spend(stepsPerThrow);
    if (context.inHint)
      context.fail(span, tooWide.what(), "compute with field elements, or reduce with '%' on the way");
    return std::nullopt;
  }
}

void checkDivisorOrShift(Context& context, Op op, const Operand& right) {
  bool divides = op == Op::Divide || op == Op::Modulo;
  if (!divides && op != Op::ShiftLeft && op != Op::ShiftRight)
    return;
  if (right.value.isNumber()) {
    int64_t sign =
        right.value.is<int64_t>() ? *right.value.as<int64_t>() : sgn(**right.value.as<BigNumber>());
    if (divides ? sign == 0 : sign < 0)
      context.fail(right.span, divides ? "division by zero" : "a shift cannot be negative");
    return;
  }
  Expr amount = *right.value.as<Expr>();
  if (context.inHint || (divides && amount->range.high < 0))
    return;
  ir::Range range = rangeAgainst(context, amount, divides ? 1 : 0, amount->range.high);
  // A divisor may take both signs and still step over zero.
  auto reachesZero = [&] {
    Expr isZero = context.builder.binary(Op::Equal, amount, context.builder.integer(0));
    return range.low <= 0 && range.high >= 0 && rangeAgainst(context, isZero, 0, 0).high != 0;
  };
  if (divides ? reachesZero() : range.low < 0)
    context.fail(right.span, fmt::format("{}: it runs from {} to {}",
                                         divides ? "this divisor can be zero" : "this shift can be negative",
                                         range.low.get_str(), range.high.get_str()));
}

void requireInteger(Context& context, const Operand& operand, std::string_view what) {
  if (operand.value.isInteger())
    return;
  const char* help = "";
  if (operand.value.isNumber() ||
      (operand.value.isElement() && operand.span.text().find('/') != std::string_view::npos))
    help = "'/' is exact; 'div(a, b)' rounds down";
  else if (operand.value.isElement() && context.inHint)
    help = "'int(e)' and 'signed(e)' give an element's integer";
  else if (operand.value.isElement())
    help = "outside hints, integers are constants, indices and entries of index tables, such as 'input "
           "wire[n]: m;'";
  context.mismatch(operand, fmt::format("an integer as {}", what), help);
}

Value foldSpan(Context& context, Op op, std::span<const Operand> terms, Span span) {
  if (terms.size() == 1)
    return terms[0].value;
  size_t middle = (terms.size() + 1) / 2;
  Operand left{foldSpan(context, op, terms.first(middle), span), terms.front().span};
  return applyRing(context, op, left, {foldSpan(context, op, terms.subspan(middle), span), terms.back().span},
                   span);
}

} // namespace

Expr asElement(Context& context, const Operand& operand) {
  const abi::BaseField& field = context.field(operand.span);
  const Value& value = operand.value;
  if (const auto* expr = value.as<Expr>())
    return value.isElement() ? context.longExpressions.shortened(*expr, operand.span)
                             : context.made(context.builder.unary(Op::FromInteger, *expr), operand.span);
  if (!value.isNumber())
    context.mismatch(operand, "a field element");
  mpq_class rational = value.rational();
  context.spend(mpz_size(rational.get_num_mpz_t()));
  mpz_class spelling = field.fromInteger(rational.get_num());
  if (!value.isWholeNumber())
    spelling = field.multiply(spelling,
                              inverseOfConstant(context, {number(rational.get_den()), operand.span})->value);
  return context.made(context.builder.element(spelling), operand.span);
}

Expr asInteger(Context& context, const Operand& operand, std::string_view what) {
  requireInteger(context, operand, what);
  if (const auto* expr = operand.value.as<Expr>())
    return *expr;
  return context.made(context.builder.integer(operand.value.rational().get_num()), operand.span);
}

Expr asScalar(Context& context, const Operand& operand) {
  return operand.value.isInteger() ? asInteger(context, operand, "a value") : asElement(context, operand);
}

ir::Range rangeAgainst(Context& context, Expr integer, const mpz_class& low, const mpz_class& high) {
  if (integer->range.low >= low && integer->range.high <= high)
    return integer->range;
  constexpr uint64_t stepsPerEvaluation = 14;
  uint64_t evaluations = context.nodesOf(integer).size();
  ir::Range range = ir::tightRange(context.circuit, integer, &evaluations);
  context.spend(stepsPerEvaluation * evaluations);
  return range;
}

Value applyRing(Context& context, Op op, const Operand& a, const Operand& b, Span span) {
  if (a.value.isNumber() && b.value.isNumber())
    return calculate(context, op, a.value, b.value, span);
  for (const Operand* operand : {&a, &b})
    if (!operand->value.isScalar())
      context.mismatch(*operand, "a number or a field element",
                       op == Op::Add && (operand->value.isList() || operand->value.is<TextPtr>())
                           ? "'++' joins lists and strings"
                           : "");
  auto onIntegers = [&] {
    Expr left = asScalar(context, a);
    return context.made(context.builder.binary(op, left, asScalar(context, b)), span);
  };
  if (a.value.isInteger() && b.value.isInteger())
    if (std::optional<Value> result = tryAsInteger(context, span, onIntegers))
      return *result;
  Expr left = asElement(context, a), right = asElement(context, b);
  if (op == Op::Multiply && left->op == Op::Constant && right->op == Op::Constant)
    payForExponent(context, 1);
  return {context.made(context.builder.binary(op, left, right), span)};
}

Value applyInteger(Context& context, Op op, const Operand& a, const Operand& b, Span span) {
  bool areNumbers = a.value.isNumber() && b.value.isNumber();
  bool takesFractions = ir::isComparison(op) || op == Op::Min || op == Op::Max;
  if (!areNumbers || !takesFractions)
    for (const Operand* operand : {&a, &b})
      requireInteger(context, *operand, ir::isComparison(op) ? "a side of a comparison" : "an operand");
  checkDivisorOrShift(context, op, b);
  if (areNumbers)
    return calculate(context, op, a.value, b.value, span);
  Expr left = asScalar(context, a);
  return fromExpr(context.made(context.builder.binary(op, left, asScalar(context, b)), span));
}

Value divide(Context& context, const Operand& a, const Operand& b, Span span) {
  if (b.value.is<Expr>() && !b.value.isConstant())
    context.fail(b.span, "a divisor must be a constant",
                 !b.value.isElement() ? "'div(a, b)' divides integers"
                 : context.inHint     ? "multiply by 'inv(e)'"
                                  : "compute 'inv(e)' in a hint, and assert that its product with e is 1");
  if (!b.value.isConstant())
    context.mismatch(b, "a constant as a divisor");
  if (a.value.isNumber() && b.value.isNumber()) {
    checkDivisorOrShift(context, Op::Divide, b);
    return calculate(context, Op::Multiply, a.value, reciprocal(b.value), span);
  }
  Value inverse = b.value.isNumber() && !b.value.isWholeNumber() ? reciprocal(b.value)
                                                                 : Value{inverseOfConstant(context, b)};
  return applyRing(context, Op::Multiply, a, {inverse, b.span}, span);
}

Value power(Context& context, const Operand& base, const Operand& exponent, Span span) {
  if (exponent.value.is<Expr>())
    context.mismatch(exponent, "a compile-time integer as an exponent",
                     exponent.value.isInteger() ? "for a power of 2, write '1 << k'" : "");
  mpz_class times = asConstantInteger(context, exponent, "an exponent");
  uint64_t bits = mpz_sizeinbase(times.get_mpz_t(), 2);
  if (base.value.isNumber()) {
    if (times < 0)
      checkDivisorOrShift(context, Op::Divide, base);
    return raise(context, base.value, times, span);
  }
  if (base.value.isConstant()) {
    Expr constant = times < 0 ? inverseOfConstant(context, base) : *base.value.as<Expr>();
    payForExponent(context, bits);
    return {
        context.made(context.builder.element(context.field(span).power(constant->value, abs(times))), span)};
  }
  Expr varying = asScalar(context, base);
  if (times < 0)
    context.fail(exponent.span, "only a constant has a negative power");
  auto raised = [&] { return context.made(context.builder.power(varying, times), span, 2 * bits); };
  if (base.value.isInteger())
    if (std::optional<Value> result = tryAsInteger(context, span, raised))
      return *result;
  varying = asElement(context, base);
  return {raised()};
}

Value asCondition(Context& context, const Operand& operand) {
  requireInteger(context, operand, "a condition");
  if (operand.value.isNumber())
    return truth(!operand.value.is<int64_t>() || *operand.value.as<int64_t>() != 0);
  const ir::Range& range = (*operand.value.as<Expr>())->range;
  if (range.low >= 0 && range.high <= 1)
    return operand.value;
  Operand zero{truth(false), operand.span};
  return logicalNot(context, {applyInteger(context, Op::Equal, operand, zero, operand.span), operand.span});
}

Value logicalNot(Context& context, const Operand& operand) {
  return applyRing(context, Op::Subtract, {truth(true), operand.span},
                   {asCondition(context, operand), operand.span}, operand.span);
}

Value selectScalar(Context& context, Expr condition, const Operand& ifTrue, const Operand& ifFalse,
                   Span span) {
  auto convert = ifTrue.value.isInteger() && ifFalse.value.isInteger() ? asScalar : asElement;
  Expr first = convert(context, ifTrue);
  return fromExpr(context.made(context.builder.select(condition, first, convert(context, ifFalse)), span));
}

Value fold(Context& context, Op op, const Operands& terms, Span span) {
  if (terms.size() == 1 && !terms[0].value.isScalar())
    context.mismatch(terms[0], "a number or a field element");
  return terms.empty() ? truth(op == Op::Multiply) : foldSpan(context, op, terms, span);
}

Value reduce(Context& context, Op op, const ir::Exprs& variables, const Operand& term, Span span) {
  if (variables.empty())
    return fold(context, op, {term}, span);
  auto over = [&](Expr body) {
    return context.made(context.builder.reduce(op == Op::Add ? Op::Sum : Op::Product, variables, body), span);
  };
  if (context.inHint && term.value.isInteger())
    return *tryAsInteger(context, span, [&] { return over(asScalar(context, term)); });
  return {over(asElement(context, term))};
}

} // namespace spc::elaborate

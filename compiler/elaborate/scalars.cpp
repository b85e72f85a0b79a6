#include "compiler/elaborate/scalars.h"

#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/numbers.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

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
/// A hint and a typed expression are promised exact integers, so there it is an error.
template <class Build>
std::optional<Value> tryAsInteger(Context& context, bool isTyped, Span span, const Build& build) {
  try {
    return isTyped ? typedResult(context, {build()}, span) : fromExpr(build());
  } catch (const ir::IntegerTooWide& tooWide) {
    constexpr uint64_t stepsPerThrow = 500;
    context.spend(stepsPerThrow);
    if (context.inHint || isTyped)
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
  else if (operand.value.isElement() && exactRange(context, operand.value))
    help = "a sum over an index is a field element; over a list, as in 'sum(j in 0..n)', it is an integer";
  else if (operand.value.isElement())
    help = "give the table a type, as in 'witness x[n]: u32;', 'vertex v: 0..100 = e;' or 'scan(step, start, "
           "n, u32)'";
  else if (operand.value.isTyped())
    help = "'all(t)' and 'any(t)' make one condition of a table of them";
  context.mismatch(operand, fmt::format("an integer as {}", what), help);
}

Value applyTyped(Context& context, Op op, const Operand& a, const Operand& b, Span span) {
  Expr left = asScalar(context, a), right = asScalar(context, b);
  bool shifts = op == Op::ShiftLeft || op == Op::ShiftRight;
  if (shifts && right->typing == ir::Typing::Proved && !context.inHint)
    context.fail(b.span, "a shift must be by a constant, an index or a public input",
                 "look the power of two up, as in '[1, 2, 4, 8][k]', and multiply or divide by it");
  if ((op == Op::Divide || op == Op::Modulo) && !context.inHint && !b.value.isNumber())
    right = requiredDivisor(context, right, b.span);
  else
    checkDivisorOrShift(context, op, b);
  return typedResult(context, {context.made(context.builder.binary(op, left, right), span)}, span);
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
    return operand.value.isTyped() ? context.longExpressions.shortened(*expr, operand.span) : *expr;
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
  bool isTyped = a.value.isTyped() || b.value.isTyped();
  Operand first = besideTyped(context, a, b), second = besideTyped(context, b, a);
  for (const Operand* operand : {&a, &b})
    if (isTyped && operand->value.isNumber())
      requireInteger(context, *operand, "the partner of a typed integer");
  auto onIntegers = [&] {
    Expr left = asScalar(context, first);
    return context.made(context.builder.binary(op, left, asScalar(context, second)), span);
  };
  if (first.value.isInteger() && second.value.isInteger())
    if (std::optional<Value> result = tryAsInteger(context, isTyped, span, onIntegers))
      return *result;
  Expr left = asElement(context, a), right = asElement(context, b);
  if (op == Op::Multiply && left->op == Op::Constant && right->op == Op::Constant)
    payForExponent(context, 1);
  Value result{context.made(context.builder.binary(op, left, right), span)};
  if (!context.typed.exactSums.empty())
    if (auto x = exactRange(context, a.value), y = exactRange(context, b.value); x && y)
      noteExactSum(context, result, [&] { return *ir::binaryRange(op, *x, *y); });
  return result;
}

Value applyInteger(Context& context, Op op, const Operand& first, const Operand& second, Span span) {
  Operand a = besideTyped(context, first, second), b = besideTyped(context, second, first);
  bool areNumbers = a.value.isNumber() && b.value.isNumber();
  bool takesFractions = ir::isComparison(op) || op == Op::Min || op == Op::Max;
  if (!areNumbers || !takesFractions)
    for (const Operand* operand : {&a, &b})
      requireInteger(context, *operand, ir::isComparison(op) ? "a side of a comparison" : "an operand");
  if (a.value.isTyped() || b.value.isTyped())
    return applyTyped(context, op, a, b, span);
  checkDivisorOrShift(context, op, b);
  if (areNumbers)
    return calculate(context, op, a.value, b.value, span);
  Expr left = asScalar(context, a);
  return fromExpr(context.made(context.builder.binary(op, left, asScalar(context, b)), span));
}

Value divide(Context& context, const Operand& a, const Operand& b, Span span) {
  if (a.value.isTyped() && !b.value.isElement())
    context.fail(span, "'/' does not apply to typed integers",
                 "'div(a, b)' divides and rounds down; 'element(a) / b' divides in the field");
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
    context.mismatch(
        exponent, "a compile-time integer as an exponent",
        exponent.value.isTyped()
            ? "'^' is a power, and 'xor(a, b)' an exclusive or; look a power up, as in '[1, 2, 4, 8][k]'"
        : exponent.value.isInteger() ? "for a power of 2, write '1 << k'; for others, index a list of them"
                                     : "");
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
    if (std::optional<Value> result = tryAsInteger(context, base.value.isTyped(), span, raised))
      return *result;
  varying = asElement(context, base);
  Value result{raised()};
  if (std::optional<ir::Range> range = exactRange(context, base.value);
      range && base.value.isElement() && times > 0)
    noteExactSum(context, result, [&] { return ir::reductionRange(Op::Product, times, *range); });
  return result;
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
  Operand choice{{condition}, span};
  auto exact = [&](const Operand& branch, const Operand& other) {
    return besideTyped(context, branch,
                       other.value.isTyped() || !exactRange(context, other.value) ? other : choice);
  };
  Operand a = exact(ifTrue, ifFalse), b = exact(ifFalse, ifTrue);
  auto convert = a.value.isInteger() && b.value.isInteger() ? asScalar : asElement;
  Expr first = convert(context, a);
  Value result = fromExpr(context.made(context.builder.select(condition, first, convert(context, b)), span));
  if (result.isElement())
    if (auto x = exactRange(context, a.value), y = exactRange(context, b.value); x && y)
      noteExactSum(context, result, [&] { return ir::hull(*x, *y); });
  return choice.value.isTyped() || a.value.isTyped() || b.value.isTyped() ? typedResult(context, result, span)
                                                                          : result;
}

Value fold(Context& context, Op op, const Operands& terms, Span span) {
  if (terms.size() == 1 && !terms[0].value.isScalar())
    context.mismatch(terms[0], "a number or a field element");
  return terms.empty() ? truth(op == Op::Multiply) : foldSpan(context, op, terms, span);
}

Value reduce(Context& context, Op op, const ir::Exprs& variables, const Operand& term, Span span) {
  if (variables.empty())
    return fold(context, op, {term}, span);
  Op reduction = op == Op::Add ? Op::Sum : Op::Product;
  auto over = [&](Expr body) {
    return context.made(context.builder.reduce(reduction, variables, body), span);
  };
  if (term.value.isInteger() && (context.inHint || term.value.isTyped()))
    return *tryAsInteger(context, term.value.isTyped(), span, [&] { return over(asScalar(context, term)); });
  Value result{over(asElement(context, term))};
  if (std::optional<ir::Range> range = exactRange(context, term.value))
    noteExactSum(context, result, [&] {
      return ir::reductionRange(reduction, ir::pointCount(ir::axesOf(variables)), *range);
    });
  return result;
}

} // namespace spc::elaborate

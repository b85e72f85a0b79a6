#include "compiler/integers/gadgets.h"

#include "compiler/ir/range.h"

#include <algorithm>

// For b > 0, the quotient and the remainder of a by b are the only integers with
//
//   a = q b + r,   0 <= r < b.
//
// The prover states q, and r is defined as a - q b in the field. The equation holds between the integers too
// if q is bounded so tightly that q b + r - a cannot reach a multiple of p other than zero.
namespace spc::integers {
namespace {

bool cannotWrap(const Range& dividends, const Range& divisors, const Range& quotients,
                const mpz_class& characteristic) {
  Range products = *ir::binaryRange(Op::Multiply, {quotients.low, quotients.high + 1}, divisors);
  return quotients.size() <= characteristic && products.high - 1 - dividends.low < characteristic &&
         dividends.high - products.low < characteristic;
}

/// The honest quotients and as many more as cannot wrap either, up to a power of two of them in all.
Range toleratedQuotients(const Range& dividends, const Range& divisors, Range quotients,
                         const mpz_class& characteristic) {
  for (unsigned width = bitsToCount(quotients.size());; ++width) {
    Range more{quotients.low, quotients.low + twoTo(width) - 1};
    if (!cannotWrap(dividends, divisors, more, characteristic))
      return quotients;
    quotients = more;
  }
}

} // namespace

Division Gadgets::divide(const Integer& dividend, const Integer& divisor) {
  if (divisor.range == Range{0, 0}) // Its requirement makes the statement false.
    return {emit.constant(0), emit.constant(0)};
  Integers results = emit.shared("divide", {dividend, divisor}, [&](const Integers& own) {
    // Negating both operands keeps the quotient, and negates the remainder.
    const Range& range = divisor.range;
    Integer isFlipped = range.high <= 0 ? emit.constant(1) : isNegative(own[1]);
    Integer sign = emit.subtract(emit.constant(1), emit.multiply(emit.constant(2), isFlipped));
    Integer a = emit.settled("dividend", emit.multiply(own[0], sign)), b = emit.multiply(own[1], sign);
    b = emit.settled("divisor", {b.image, {std::max<mpz_class>(b.range.low, 0), b.range.high}});
    emit.requireFit(a.range, "a division");
    Division division = ir::isSingle(b.range)
                            ? divideByConstant(a, b.range.low)
                            : divideByNatural(a, b, *ir::binaryRange(Op::Divide, dividend.range, range));
    if (!ir::isSingle(b.range)) // Only a bound on b - 1 - r shows anything of b.
      divisors_.insert(emit.canonical(own[1].image));
    return Integers{division.quotient, emit.settled("remainder", emit.multiply(division.remainder, sign))};
  });
  return {{results[0].image, *ir::binaryRange(Op::Divide, dividend.range, divisor.range)},
          {results[1].image, *ir::binaryRange(Op::Modulo, dividend.range, divisor.range)}};
}

Division Gadgets::divideByConstant(const Integer& dividend, const mpz_class& divisor) {
  const ir::Builder& build = emit.build;
  Integer b = emit.constant(divisor);
  Range quotients = *ir::binaryRange(Op::Divide, dividend.range, b.range), remainders{0, divisor - 1};
  if (divisor == 1)
    return {dividend, emit.constant(0)};
  auto withRemainder = [&](const Integer& quotient) {
    return Division{quotient, {emit.subtract(dividend, emit.multiply(quotient, b)).image, remainders}};
  };
  // With two quotients and a divisor far above the dividend's range, one comparison is shorter than a
  // remainder.
  bool fits = cannotWrap(dividend.range, b.range, quotients, emit.characteristic());
  if (quotients.size() == 1 || (quotients.size() == 2 && (!fits || dividend.range.size() <= divisor)))
    return withRemainder(emit.subtract(emit.constant(quotients.high),
                                       isLess(dividend, emit.constant(quotients.high * divisor))));
  if (!fits)
    emit.refuseWrapping("a division by " + divisor.get_str());
  Division division = withRemainder(
      boundedHint("quotient", Emitter::layoutOf({dividend.image}),
                  build.binary(Op::Divide, emit.valueOf(dividend), build.integer(divisor)), quotients,
                  toleratedQuotients(dividend.range, b.range, quotients, emit.characteristic())));
  bounds.requireExactly(division.remainder.image, remainders);
  return division;
}

Division Gadgets::divideByNatural(const Integer& dividend, const Integer& divisor, const Range& quotients) {
  const ir::Builder& build = emit.build;
  mpz_class half = emit.characteristic() / 2;
  if (divisor.range.high > half)
    emit.refuseWrapping("a division by up to " + divisor.range.high.get_str());
  Range remainders{0, divisor.range.high - 1};

  if (!cannotWrap(dividend.range, divisor.range, quotients, emit.characteristic())) {
    // Long division, with digits so short that one of them times the divisor cannot wrap.
    Integer base = emit.constant(twoTo(bitsToCount(emit.characteristic() / divisor.range.high + 1) - 1));
    if (Range{-1, 0}.holds(dividend.range) || base.range.low < 2)
      emit.refuseWrapping("a division by up to " + divisor.range.high.get_str());
    Division digits = divideByConstant(dividend, base.range.low);
    Division upper = divideByNatural(digits.quotient, divisor,
                                     *ir::binaryRange(Op::Divide, digits.quotient.range, divisor.range));
    Integer carried = emit.add(emit.multiply(upper.remainder, base), digits.remainder);
    Division lower = divideByNatural(carried, divisor, {0, base.range.low - 1});
    return {emit.add(emit.multiply(upper.quotient, base), lower.quotient), lower.remainder};
  }

  Expr stated = build.binary(Op::Divide, emit.valueOf(dividend),
                             build.binary(Op::Max, emit.valueOf(divisor), build.integer(1)));
  Integer quotient =
      boundedHint("quotient", Emitter::layoutOf({dividend.image, divisor.image}), stated, quotients,
                  toleratedQuotients(dividend.range, divisor.range, quotients, emit.characteristic()));
  Integer remainder = emit.settled(
      "remainder", {emit.subtract(dividend, emit.multiply(quotient, divisor)).image, remainders});
  // r and b - 1 - r are each below p / 2, so their sum is b - 1 as an integer.
  bounds.require(remainder.image, remainders, {0, half - 1});
  bounds.require(emit.subtract(emit.subtract(divisor, remainder), emit.constant(1)).image, remainders,
                 {0, half - 1});
  return {quotient, remainder};
}

} // namespace spc::integers

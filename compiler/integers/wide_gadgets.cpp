#include "compiler/integers/wide_gadgets.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"

#include <algorithm>
#include <numeric>

namespace spc::integers {
namespace {

mpz_class magnitudeBound(const Range& range) { return std::max<mpz_class>(-range.low, range.high + 1); }

} // namespace

// As for an integer that fits: with -S <= v < S, only the right sign s gives 0 <= v + s S < S.
Integer WideGadgets::isNegative(const Wide& value) {
  if (value.range.low >= 0 || value.range.high < 0)
    return emit_.constant(value.range.high < 0 ? 1 : 0);
  Wide sign = polynomials.shared("negative", {value}, [&](const Wides& own) {
    Expr stated = build_.binary(Op::Less, own[0].value, build_.integer(0));
    Wide bit = polynomials.ofNarrow(
        gadgets_.boundedHint("sign", Emitter::layoutOf({stated}), stated, {0, 1}, {0, 1}));
    uint64_t count = polynomials.limbsToCount(magnitudeBound(value.range));
    polynomials.spelt(
        polynomials.add(own[0],
                        polynomials.multiply(bit, polynomials.constant(twoTo(polynomials.limbBits * count)))),
        count);
    return Wides{bit};
  })[0];
  return {sign.image, {0, 1}};
}

std::pair<Expr, Integer> WideGadgets::limbDifferences(const Wide& a, const Wide& b) {
  Wide first = polynomials.alignedWith(a, b), second = polynomials.alignedWith(b, first);
  if (first.limbs == nullptr || second.limbs == nullptr || first.offset != second.offset)
    return {};
  Expr place = polynomials.placeAmong(std::max(limbCountOf(first), limbCountOf(second)));
  return {place, emit_.subtract(polynomials.limbAt(first, place), polynomials.limbAt(second, place))};
}

// A sum of squares, or of natural numbers, is zero only if each is.
Integer WideGadgets::discrepancy(const Wide& a, const Wide& b) {
  auto [place, difference] = limbDifferences(a, b);
  if (place == nullptr) {
    Wide gap = polynomials.subtract(a, b);
    if (!gap.range.holds(0))
      return emit_.constant(1);
    std::tie(place, difference) = limbDifferences(polynomials.carried(gap), polynomials.constant(0));
  }
  if (place == nullptr) // The limbs cannot reach down to zero.
    return emit_.constant(1);
  Integer term = difference.range.low >= 0 ? difference : emit_.multiply(difference, difference);
  return emit_.settled(
      "discrepancy", {build_.reduce(Op::Sum, {place}, term.image), {0, term.range.high * place->axis.size}});
}

void WideGadgets::assertEqual(const Wide& a, const Wide& b) {
  if (auto [place, difference] = limbDifferences(a, b); place != nullptr)
    emit_.assertZero(difference.image);
  else
    polynomials.assertZero(polynomials.subtract(a, b));
}

// a = q b + r and 0 <= r < b, once both operands have been negated if b is negative.
WideDivision WideGadgets::divide(const Wide& dividend, const Wide& divisor) {
  Wide zero = polynomials.constant(0), one = polynomials.constant(1);
  if (divisor.range == Range{0, 0}) // Its requirement makes the statement false.
    return {zero, zero};
  Wides results = polynomials.shared("divide", {dividend, divisor}, [&](const Wides& own) {
    Integer isFlipped = divisor.range.high <= 0 ? emit_.constant(1) : isNegative(own[1]);
    auto oriented = [&](const Wide& integer) {
      return isFlipped.range.high == 0
                 ? integer
                 : polynomials.select(isFlipped, polynomials.subtract(zero, integer), integer);
    };
    Wide a = oriented(own[0]), b = oriented(own[1]);
    Expr natural = build_.binary(Op::Max, b.value, build_.integer(1));
    Wide quotient = polynomials.stated("quotient", build_.binary(Op::Divide, a.value, natural),
                                       *ir::binaryRange(Op::Divide, dividend.range, divisor.range));
    Wide remainder =
        polynomials.stated("remainder", build_.binary(Op::Modulo, a.value, natural), {0, b.range.high - 1});
    polynomials.assertZero(
        polynomials.subtract(polynomials.subtract(a, polynomials.multiply(quotient, b)), remainder));
    polynomials.assertNotNegative(polynomials.subtract(polynomials.subtract(b, one), remainder));
    return Wides{quotient, oriented(remainder)};
  });
  results[0].range = *ir::binaryRange(Op::Divide, dividend.range, divisor.range);
  results[1].range = *ir::binaryRange(Op::Modulo, dividend.range, divisor.range);
  return {results[0], results[1]};
}

void WideGadgets::assertMultiple(const Wide& dividend, const Wide& divisor) {
  if (divisor.range == Range{0, 0})
    return;
  polynomials.shared("multiple", {dividend, divisor}, [&](const Wides& own) {
    Expr stated =
        build_.binary(Op::Divide, own[0].value, build_.select(own[1].value, own[1].value, build_.integer(1)));
    Wide quotient =
        polynomials.stated("quotient", stated, *ir::binaryRange(Op::Divide, dividend.range, divisor.range));
    polynomials.assertZero(polynomials.subtract(own[0], polynomials.multiply(quotient, own[1])));
    return Wides{};
  });
}

// Adding a multiple of 2^(B count) changes none of them. The result may have further limbs.
Wide WideGadgets::lowLimbs(const Wide& value, uint64_t count) {
  mp_bitcnt_t bits = polynomials.limbBits * count;
  mpz_class below = std::min<mpz_class>(value.range.low, 0) >> bits << bits;
  Wide natural = below == 0 ? value : polynomials.add(value, polynomials.constant(-below));
  return polynomials.spelt(natural, polynomials.limbsToCount(natural.range.high + 1));
}

// Limb by limb. If both can be negative, the result is below its limbs by 2^(B count) where both are.
Wide WideGadgets::bitwiseAnd(const Wide& a, const Wide& b) {
  Range range = *ir::binaryRange(Op::And, a.range, b.range);
  if (ir::isSingle(range))
    return polynomials.constant(range.low);
  uint64_t count = polynomials.limbsToCount(magnitudeBound(range));
  Expr place = polynomials.placeAmong(count);
  auto limbOf = [&](const Wide& value) {
    return emit_.settled("limb", polynomials.limbAt(lowLimbs(value, count), place));
  };
  Integer left = limbOf(a), right = limbOf(b);
  Wide result = polynomials.ofCoefficients(place, gadgets_.bitwiseAnd(left, right));
  if (range.low < 0) {
    Integer first = isNegative(a), both = emit_.multiply(first, isNegative(b));
    result = polynomials.subtract(
        result, polynomials.multiply(polynomials.ofNarrow(both),
                                     polynomials.constant(twoTo(polynomials.limbBits * count))));
  }
  result.range = range;
  return result;
}

Expr WideGadgets::digitsOf(const Wide& limbs, unsigned digitBits, Expr place) {
  unsigned perLimb = polynomials.limbBits / digitBits;
  Range digitRange{0, twoTo(digitBits) - 1};
  Expr first =
      polynomials
          .shared("digits " + std::to_string(digitBits), {limbs},
                  [&](const Wides& own) {
                    Expr at = build_.freshVariable({limbCountOf(limbs) * perLimb}),
                         limb = polynomials.placeAmong(limbCountOf(limbs));
                    Expr digit = gadgets_
                                     .boundedHint("digit",
                                                  ir::concatenate(
                                                      Emitter::layoutOf({own[0].limbs, own[0].value}), {at}),
                                                  ir::digitOf(build_, own[0].value, at, digitBits, digitBits),
                                                  digitRange, digitRange)
                                     .image;
                    Expr part = build_.freshVariable({perLimb}),
                         weight = build_.binary(Op::ShiftLeft, build_.integer(1),
                                                build_.multiply(part, build_.integer(digitBits)));
                    Expr inLimb = build_.substitute(
                        digit, {at}, {build_.add(build_.multiply(limb, build_.integer(perLimb)), part)});
                    emit_.assertZero(build_.subtract(
                        polynomials.limbAt(own[0], limb).image,
                        build_.reduce(Op::Sum, {part},
                                      build_.multiply(build_.unary(Op::FromInteger, weight), inLimb))));
                    return Wides{
                        polynomials.ofNarrow({build_.substitute(digit, {at}, {build_.integer(0)}), {0, 1}})};
                  })[0]
          .image;
  Exprs indices = first->operands;
  indices.back() = place;
  return build_.read(first->id, indices);
}

// The limbs are cut into the longest digits on whose ends every shift and the width fall.
Integer WideGadgets::bitsAt(const Wide& value, Expr shift, unsigned width) {
  ir::AffineForm form = ir::affineForm(shift);
  mpz_class common = gcd(form.constant, std::gcd(width, polynomials.limbBits));
  for (const auto& [term, coefficient] : form.terms)
    common = gcd(common, coefficient);
  auto digitBits = static_cast<unsigned>(common.get_ui());
  Expr first = build_.integer(form.constant / common);
  for (const auto& [term, coefficient] : form.terms)
    first = build_.add(first, build_.multiply(term, build_.integer(coefficient / common)));

  Wide limbs = lowLimbs(value, (shift->range.high.get_ui() + width) / polynomials.limbBits + 1);
  uint64_t count = limbCountOf(limbs) * (polynomials.limbBits / digitBits);
  Expr sum = emit_.image(0);
  for (unsigned part = 0; part < width / digitBits; ++part) {
    Expr place = build_.add(first, build_.integer(part));
    Expr digit = digitBits == polynomials.limbBits
                     ? polynomials.limbAt(limbs, place).image
                     : build_.select(build_.binary(Op::Less, place, build_.integer(count)),
                                     digitsOf(limbs, digitBits, ir::clamped(build_, place, {0, count - 1})),
                                     emit_.image(0));
    sum = build_.add(sum, build_.multiply(emit_.image(twoTo(part * digitBits)), digit));
  }
  return {sum, {0, twoTo(width) - 1}};
}

// The prover states the greatest entry m. Each m - t[i] has limbs, and those of one are all zero.
Wide WideGadgets::greatest(const Exprs& variables, const Wide& entry) {
  Exprs over = ir::among(variables, ir::unite(entry.atPoint->freeVariables, entry.value->freeVariables));
  if (over.empty() || ir::isSingle(entry.range))
    return ir::isSingle(entry.range) ? polynomials.constant(entry.range.low) : entry;
  Wide stated = polynomials.stated("greatest", build_.reduce(Op::Greatest, over, entry.value), entry.range);
  Wide gap =
      polynomials.spelt(polynomials.subtract(stated, entry), polynomials.limbsToCount(entry.range.size()));
  Expr place = polynomials.placeAmong(limbCountOf(gap));
  emit_.requireFit({0, polynomials.limbRange.high * place->axis.size}, "a sum of limbs");
  emit_.assertZero(build_.reduce(
      Op::Product, over,
      emit_.vertex("gap", build_.reduce(Op::Sum, {place}, polynomials.limbAt(gap, place).image))));
  stated.range = entry.range;
  return stated;
}

} // namespace spc::integers

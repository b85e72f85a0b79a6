#include "compiler/integers/gadgets.h"

#include "compiler/ir/range.h"

#include <algorithm>

namespace spc::integers {

// The prover states the sign as a bit s. For any S with -S <= v < S and 2 S <= p,
//
//   0 <= v + s S < S
//
// holds for the right s alone: the wrong one gives an integer in -S..0 or S..2 S, which has another image.
Integer Gadgets::isNegative(const Integer& value) {
  const ir::Builder& build = emit.build;
  const Range& range = value.range;
  if (range.low >= 0 || range.high < 0)
    return emit.constant(range.high < 0 ? 1 : 0);
  if (range == Range{-1, 0})
    return emit.subtract(emit.constant(0), value);
  emit.requireFit(range, "a comparison");
  return emit.shared("negative", {value}, [&](const Integers& own) {
    Expr element = own[0].image, stated = build.binary(Op::Less, emit.valueOf(own[0]), build.integer(0));
    Integer sign = boundedHint("negative", Emitter::layoutOf({element}), stated, {0, 1}, {0, 1});
    mpz_class least = std::max<mpz_class>(-range.low, range.high + 1), most = emit.characteristic() / 2;
    if (least <= most) {
      bounds.requireWithBorrow(element, sign.image, least, most);
    } else { // The range takes up so much of the field that each sign needs a check of its own.
      bounds.requireExactly(build.multiply(sign.image, build.subtract(emit.image(-1), element)),
                            {0, -range.low - 1});
      bounds.requireExactly(build.multiply(build.subtract(emit.image(1), sign.image), element),
                            {0, range.high});
    }
    return Integers{sign};
  })[0];
}

void Gadgets::requireZeroTest(const Range& range) const {
  if (std::max<mpz_class>(-range.low, range.high) >= emit.circuit().field.size())
    emit.requireFit(range, "a test for equality");
}

// z = 1 - v w is 1 where v is zero, whatever the prover states as w. Elsewhere v z = 0 makes it 0.
Integer Gadgets::isZero(const Integer& value) {
  const ir::Builder& build = emit.build;
  const Range& range = value.range;
  if (!range.holds(0) || ir::isSingle(range))
    return emit.constant(range.holds(0) ? 1 : 0);
  if (Range{-1, 1}.holds(range)) {
    Expr magnitude =
        build.multiply(value.image, range.size() == 3 ? value.image : emit.image(range.low + range.high));
    return emit.settled("zero", {build.subtract(emit.image(1), magnitude), {0, 1}});
  }
  requireZeroTest(range);
  return emit.shared("zero", {value}, [&](const Integers& own) {
    Expr element = own[0].image;
    Expr inverse = emit.hint("inverse", Emitter::layoutOf({element}), build.unary(Op::Inverse, element), {});
    Expr zero =
        emit.vertex("zero", build.subtract(emit.image(1), build.multiply(element, inverse)), Range{0, 1});
    emit.assertZero(build.multiply(element, zero));
    return Integers{{zero, {0, 1}}};
  })[0];
}

Integer Gadgets::extreme(Op op, const Integer& a, const Integer& b) {
  Integer gap = emit.subtract(a, b), shortfall = emit.multiply(isNegative(gap), gap);
  Integer result = op == Op::Min ? emit.add(b, shortfall) : emit.subtract(a, shortfall);
  return emit.settled(op == Op::Min ? "least" : "greatest",
                      {result.image, *ir::binaryRange(op, a.range, b.range)});
}

// A negative integer of the range has the image of one from p + low up, so the check may go on until there.
void Gadgets::assertNotNegative(const Integer& value) {
  const Range& range = value.range;
  if (range.high < 0)
    return emit.assertZero(emit.image(1));
  if (range.low >= 0)
    return;
  emit.requireFit(range, "a comparison");
  bounds.require(value.image, {0, range.high}, {0, emit.characteristic() + range.low - 1});
}

void Gadgets::assertZero(const Integer& value) {
  requireZeroTest(value.range);
  emit.assertZero(value.range.holds(0) ? value.image : emit.image(1));
}

void Gadgets::assertNotZero(const Integer& value) {
  if (!value.range.holds(0))
    return;
  requireZeroTest(value.range);
  notZero_.emplace_back(emit.canonical(value.image), emit.payer);
}

} // namespace spc::integers

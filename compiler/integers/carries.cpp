#include "compiler/integers/polynomials.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"

#include <algorithm>

// What the prover states about wide integers, and the identity of polynomials that checks it.
namespace spc::integers {

// As 2^B c[k] = e[k] + c[k - 1], an honest carry is a coefficient divided by 2^B - 1 at most. A bound may go
// on for as long as e[k] + c[k - 1] - 2^B c[k] stays strictly between -p and p.
std::optional<Polynomials::Carries> Polynomials::carriesFor(const Range& coefficients) const {
  Range honest{coefficients.low / limbRange.high, coefficients.high / limbRange.high};
  mpz_class most = emit_.characteristic() - 1;
  mpz_class highest = std::min<mpz_class>(most - coefficients.high + (honest.low << limbBits),
                                          (most + coefficients.low + honest.low) >> limbBits);
  if (highest < honest.high)
    return std::nullopt;
  return Carries{honest, {honest.low, highest}};
}

// Carrying subtracts limbs and a constant, and a comparison adds a power of two.
bool Polynomials::hasRoom(const Range& coefficients) const {
  return carriesFor({coefficients.low - 2 * limbRange.high, coefficients.high + limbRange.high}).has_value();
}

void Polynomials::refuse() const { emit_.refuseWrapping("arithmetic on wide integers"); }

Wide Polynomials::stated(const std::string& name, Expr value, const Range& range) {
  if (ir::isSingle(range))
    return constant(range.low);
  Expr place = build_.freshVariable({limbsToCount(range.size())});
  Integer limb = gadgets_.boundedHint(name, ir::concatenate(Emitter::layoutOf({value}), {place}),
                                      ir::limbOf(build_, value, range, place), limbRange, limbRange);
  return withOffset(ofCoefficients(place, limb), range.low);
}

Wide Polynomials::spelt(const Wide& integer, uint64_t count) {
  Range all{0, twoTo(limbBits * count) - 1};
  if (integer.limbs != nullptr && integer.offset == 0 && isCarried(integer) && limbCountOf(integer) <= count)
    return integer;
  if (ir::isSingle(integer.range) && all.holds(integer.range)) {
    Expr place = placeAmong(count), known = build_.integer(integer.range.low);
    return ofCoefficients(place,
                          {build_.unary(Op::FromInteger, ir::limbOf(build_, known, all, place)), limbRange});
  }
  return shared("limbs " + std::to_string(count), {integer}, [&](const Wides& own) {
    Wide limbs = stated("limb", own[0].value, all);
    assertZero(combined(Op::Subtract, own[0], limbs));
    return Wides{limbs};
  })[0];
}

Wide Polynomials::carried(const Wide& integer) {
  const Range& range = integer.range;
  Wide result;
  if (integer.limbs != nullptr) {
    Expr place = placeAmong(limbCountOf(integer));
    result = isCarried(integer) ? integer
                                : withOffset(ofCoefficients(place, limbAt(integer, place)), integer.offset);
  } else if (integer.length == 1 && !ir::isSingle(range)) {
    result = split({emit_.settled("operand", {integer.image, range}).image, range});
  } else {
    mpz_class offset =
        range.low > 0 && limbsToCount(range.high + 1) == limbsToCount(range.size()) ? 0 : range.low;
    result = withOffset(spelt(withOffset(integer, -offset), limbsToCount(range.high - offset + 1)), offset);
  }
  result.range = range;
  return result;
}

// The prover finds all the carries with one division, at the point where coefficients do not overlap.
void Polynomials::assertZero(const Wide& integer) {
  if (std::max<mpz_class>(-integer.range.low, integer.range.high) < emit_.characteristic())
    return emit_.assertZero(integer.image);
  std::optional<Carries> carries = carriesFor(integer.coefficients);
  if (!carries)
    refuse();
  if (integer.length == 1 || ir::isSingle(carries->honest))
    return emit_.assertZero(integer.atPoint);
  shared("zero", {integer}, [&](const Wides& own) {
    Expr place = build_.freshVariable({integer.length - 1}), least = build_.integer(carries->honest.low);
    Expr all = build_.binary(Op::Divide, own[0].spread, build_.integer(twoTo(limbBits) - twoTo(spreadBits_)));
    all = build_.subtract(all,
                          build_.integer(least->value * ir::Join{place, least, spreadBits_}.totalWeight()));
    Expr each =
        build_.add(ir::digitOf(build_, all, place, spreadBits_, bitsToCount(carries->honest.size())), least);
    Integer carry = gadgets_.boundedHint(
        "carry", ir::concatenate(Emitter::layoutOf({own[0].atPoint, own[0].spread}), {place}), each,
        carries->honest, carries->tolerated);
    Expr root = build_.subtract(emit_.image(twoTo(limbBits)), point());
    emit_.assertZero(build_.subtract(own[0].atPoint, build_.multiply(root, atPoint(place, carry.image))));
    return Wides{};
  });
}

void Polynomials::assertNotNegative(const Wide& integer) {
  if (integer.range.high < 0)
    emit_.assertZero(emit_.image(1));
  else if (integer.range.low < 0)
    spelt(integer, limbsToCount(integer.range.high + 1));
}

} // namespace spc::integers

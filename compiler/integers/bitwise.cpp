#include "compiler/integers/gadgets.h"

#include "compiler/integers/costs.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"

#include <algorithm>

namespace spc::integers {
namespace {

/// The least w with -2^w <= v < 2^w for every v in the range.
unsigned magnitudeBits(const Range& range) {
  return bitsToCount(std::max<mpz_class>(-range.low, range.high + 1));
}

} // namespace

Integer Gadgets::lowBits(const Integer& value, unsigned width) {
  return Range{0, twoTo(width) - 1}.holds(value.range) ? value
                                                       : divide(value, emit.constant(twoTo(width))).remainder;
}

Expr Gadgets::bitsOf(const Integer& value, unsigned width, Expr place) {
  const ir::Builder& build = emit.build;
  auto bitAt = [&](const Integer& integer, Expr at) {
    return build.binary(Op::And, build.binary(Op::ShiftRight, emit.valueOf(integer), at), build.integer(1));
  };
  if (ir::isSingle(value.range))
    return build.unary(Op::FromInteger, bitAt(value, place));
  if (width == 1)
    return value.image;
  Range spelt{0, twoTo(width) - 1};
  emit.requireFit(spelt, "taking an integer's bits");
  Expr first =
      emit.shared("bits", {{value.image, spelt}},
                  [&](const Integers& own) {
                    Exprs variables = Emitter::layoutOf({own[0].image});
                    Expr at = build.freshVariable({width}),
                         weight =
                             build.unary(Op::FromInteger, build.binary(Op::ShiftLeft, build.integer(1), at));
                    Integer bit = boundedHint("bit", ir::concatenate(variables, {at}),
                                              bitAt({own[0].image, value.range}, at), {0, 1}, {0, 1});
                    emit.assertZero(build.subtract(
                        own[0].image, build.reduce(Op::Sum, {at}, build.multiply(weight, bit.image))));
                    bounds.noteShown(own[0].image, spelt);
                    return Integers{{build.substitute(bit.image, {at}, {build.integer(0)}), {}}};
                  })[0]
          .image;
  Exprs indices = first->operands;
  indices.back() = place;
  return build.read(first->id, indices);
}

Integer Gadgets::andByBits(const Integer& a, const Integer& b, unsigned width) {
  const ir::Builder& build = emit.build;
  Expr place = build.freshVariable({width}),
       weight = build.unary(Op::FromInteger, build.binary(Op::ShiftLeft, build.integer(1), place));
  Expr left = bitsOf(a, width, place), both = build.multiply(left, bitsOf(b, width, place));
  return {width == 1 ? both : build.reduce(Op::Sum, {place}, build.multiply(weight, both)), {}};
}

// Each pair of limbs is looked up in the table of x & y, which also shows that they are limbs.
Integer Gadgets::andByLimbs(const Integer& a, const Integer& b, unsigned limbs, unsigned limbBits) {
  const ir::Builder& build = emit.build;
  Range limbRange{0, twoTo(limbBits) - 1};
  auto limbsOf = [&](const Integer& value) {
    return emit.shared(
        "limbs of " + std::to_string(limbBits), {{value.image, {0, twoTo(limbs * limbBits) - 1}}},
        [&](const Integers& own) {
          Integers parts{{own[0].image, limbRange}};
          for (unsigned place = 1; place < limbs; ++place) {
            Expr shifted = build.binary(Op::ShiftRight, emit.valueOf({own[0].image, value.range}),
                                        build.integer(place * limbBits));
            Expr stated = build.binary(Op::And, shifted, build.integer(limbRange.high));
            Expr limb = ir::isSingle(value.range)
                            ? build.unary(Op::FromInteger, stated)
                            : emit.hint("limb", Emitter::layoutOf({own[0].image}), stated, limbRange);
            parts[0].image =
                build.subtract(parts[0].image, build.multiply(emit.image(twoTo(place * limbBits)), limb));
            parts.push_back({limb, limbRange});
          }
          bounds.noteShown(own[0].image, own[0].range);
          return parts;
        });
  };
  Offer table{.axes = {build.freshVariable({limbRange.size().get_ui()}),
                       build.freshVariable({limbRange.size().get_ui()})}};
  table.entry = build.unary(Op::FromInteger, build.binary(Op::And, table.axes[0], table.axes[1]));
  Integers left = limbsOf(a), right = limbsOf(b);
  Expr sum = emit.image(0);
  for (unsigned place = 0; place < limbs; ++place) {
    Integers keys{left[place], right[place]};
    bool looksUp = canLookUp(table, Emitter::layoutOf({keys[0].image, keys[1].image}));
    sum = build.add(sum, build.multiply(emit.image(twoTo(place * limbBits)),
                                        looksUp ? lookUp(table, keys) : pick(table, keys)));
  }
  return {sum, {}};
}

Integer Gadgets::bitwiseAnd(const Integer& a, const Integer& b) {
  Range range = *ir::binaryRange(Op::And, a.range, b.range);
  if (ir::isSingle(range))
    return emit.constant(range.low);
  if (a.range.low < 0 && b.range.low < 0) {
    // Each is its low bits minus 2^width times its sign.
    Integer top = emit.constant(twoTo(std::max(magnitudeBits(a.range), magnitudeBits(b.range))));
    Division left = divide(a, top), right = divide(b, top);
    Integer signs = emit.multiply(top, emit.multiply(left.quotient, right.quotient));
    return emit.settled("and",
                        {emit.subtract(bitwiseAnd(left.remainder, right.remainder), signs).image, range});
  }
  unsigned width = magnitudeBits(range);
  Integer left = lowBits(a, width), right = lowBits(b, width);
  for (auto [mask, other] : {std::pair(&left, &right), std::pair(&right, &left)})
    if (mask->range.low == twoTo(width) - 1)
      return {other->image, range};

  constexpr unsigned widestLimb = 8;
  double entries = pointsOf(Emitter::layoutOf({left.image, right.image})),
         leastCost = entries * 2 * width * costs::bit;
  unsigned bestLimbs = 0;
  for (unsigned limbs = (width + widestLimb - 1) / widestLimb; 2 * limbs <= width; ++limbs) {
    unsigned limbBits = (width + limbs - 1) / limbs;
    double cost = limbs * (entries * (3 + costs::key) + costs::tally) +
                  costs::tableEntry * twoTo(2 * limbBits).get_d() + costOfOneMoreBalance();
    bool isWanted = emit.options.limbBits ? limbBits == *emit.options.limbBits : cost < leastCost;
    if (isWanted && twoTo(limbs * limbBits) <= emit.characteristic()) {
      bestLimbs = limbs;
      leastCost = cost;
    }
  }
  Integer both = emit.shared("and", {left, right}, [&](const Integers& own) {
    Integer result = bestLimbs == 0
                         ? andByBits(own[0], own[1], width)
                         : andByLimbs(own[0], own[1], bestLimbs, (width + bestLimbs - 1) / bestLimbs);
    return Integers{emit.settled("and", {result.image, *ir::binaryRange(Op::And, left.range, right.range)})};
  })[0];
  return {both.image, range};
}

// With v = low - 2^w sign, the sign is worth -2^(w - k) after a shift by k <= w, and -1 after a longer one.
Integer Gadgets::shiftRight(const Integer& value, Expr amount) {
  const ir::Builder& build = emit.build;
  if (ir::isSingle(amount->range))
    return divide(value, emit.constant(twoTo(
                             std::min<mpz_class>(amount->range.low, magnitudeBits(value.range)).get_ui())))
        .quotient;
  unsigned width = std::max(magnitudeBits(value.range), 1U);
  Division parts = divide(value, emit.constant(twoTo(width)));
  auto shifted = [&](Expr place) {
    return build.binary(Op::ShiftRight, build.binary(Op::ShiftLeft, build.integer(1), place), amount);
  };
  Expr place = build.freshVariable({width});
  Expr low = build.reduce(
      Op::Sum, {place},
      build.multiply(build.unary(Op::FromInteger, shifted(place)), bitsOf(parts.remainder, width, place)));
  Expr signWeight =
      build.unary(Op::FromInteger, build.binary(Op::Max, shifted(build.integer(width)), build.integer(1)));
  return emit.settled("shifted", {build.add(low, build.multiply(signWeight, parts.quotient.image)),
                                  *ir::binaryRange(Op::ShiftRight, value.range, amount->range)});
}

Integer Gadgets::bitOf(const Integer& value, Expr place) {
  const ir::Builder& build = emit.build;
  unsigned width = std::max(magnitudeBits(value.range), 1U);
  Division parts = divide(value, emit.constant(twoTo(width)));
  Expr inside = ir::clamped(build, place, {0, width - 1});
  Expr bit = bitsOf(parts.remainder, width, inside),
       sign = build.subtract(emit.image(0), parts.quotient.image);
  return {build.select(build.binary(Op::Less, place, build.integer(width)), bit, sign), {0, 1}};
}

} // namespace spc::integers

#include "compiler/integers/polynomials.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"
#include "runtime/abi/limbs.h"

#include <algorithm>

namespace spc::integers {
namespace {

Range withZero(const Range& range) { return ir::hull(range, {0, 0}); }

Range coefficientsOf(Op op, const Wide& a, const Wide& b) {
  Range each = *ir::binaryRange(op, a.coefficients, b.coefficients);
  return op == Op::Multiply ? ir::reductionRange(Op::Sum, std::min(a.length, b.length), each) : each;
}

} // namespace

Polynomials::Polynomials(Gadgets& gadgets)
    : limbBits(abi::limbBitsOf(gadgets.emit.circuit().field)),
      limbRange(ir::limbRange(gadgets.emit.circuit().field)), gadgets_(gadgets), emit_(gadgets.emit),
      build_(emit_.build), spreadBits_(emit_.circuit().field.bits()) {}

uint64_t Polynomials::limbsToCount(const mpz_class& count) const {
  return abi::limbsToCount(emit_.circuit().field, count);
}

Expr Polynomials::placeAmong(uint64_t count) {
  Expr& place = places_[count];
  return place = place != nullptr ? place : build_.freshVariable({count});
}

Expr Polynomials::point() { return point_ = point_ != nullptr ? point_ : emit_.challenge("point", {}); }

// The k-th power of the point is the product of its repeated squares, at the bits of k.
Expr Polynomials::atPoint(Expr place, Expr coefficient) {
  uint64_t count = place->axis.size;
  if (count == 1)
    return build_.substitute(coefficient, {place}, {build_.integer(0)});
  Expr& powers = powers_[count];
  if (powers == nullptr) {
    Exprs factors;
    Expr square = point(), one = emit_.image(1);
    for (unsigned bit = 0; bit < bitsToCount(count); ++bit, square = build_.multiply(square, square)) {
      Expr isSet = build_.binary(Op::Modulo, build_.binary(Op::Divide, place, build_.integer(twoTo(bit))),
                                 build_.integer(2));
      factors.push_back(build_.add(
          one, build_.multiply(build_.unary(Op::FromInteger, isSet), build_.subtract(square, one))));
    }
    powers = emit_.vertex("powers", build_.fold(Op::Multiply, factors));
  }
  return emit_.vertex(
      "evaluation",
      build_.reduce(Op::Sum, {place}, build_.multiply(coefficient, build_.read(powers->id, {place}))));
}

Wide Polynomials::small(const Integer& integer) const {
  Expr value = emit_.valueOf(integer);
  return {.range = integer.range,
          .coefficients = withZero(integer.range),
          .atPoint = integer.image,
          .image = integer.image,
          .value = value,
          .spread = value};
}

Wide Polynomials::constant(const mpz_class& value) {
  if (abs(value) <= limbRange.high)
    return small(emit_.constant(value));
  if (auto known = constants_.find(value); known != constants_.end())
    return known->second;
  std::vector<mpz_class> digits;
  mpz_class spread;
  for (mpz_class rest = abs(value); rest != 0; rest >>= limbBits) {
    digits.emplace_back(sgn(value) * (rest & limbRange.high));
    spread += digits.back() << spreadBits_ * (digits.size() - 1);
  }
  Expr place = placeAmong(digits.size());
  auto [least, greatest] = std::ranges::minmax(digits);
  return constants_[value] = {.range = {value, value},
                              .length = digits.size(),
                              .coefficients = withZero({least, greatest}),
                              .atPoint = atPoint(place, emit_.constantTable("limbs", {place}, digits)),
                              .image = emit_.image(value),
                              .value = build_.integer(value),
                              .spread = build_.integer(spread)};
}

Wide Polynomials::ofCoefficients(Expr place, const Integer& coefficient) {
  uint64_t count = place->axis.size;
  Expr own = placeAmong(count), each = build_.substitute(coefficient.image, {place}, {own}),
       value = emit_.valueOf({each, coefficient.range});
  Expr& weights = weights_[count];
  if (weights == nullptr) {
    std::vector<mpz_class> images{1};
    while (images.size() < count)
      images.emplace_back((images.back() << limbBits) % emit_.characteristic());
    weights = emit_.constantTable("weights", {own}, images);
  }
  ir::Join join{own, value, limbBits};
  Expr limbs = build_.reduce(Op::Sum, {own}, each);
  return {.range = ir::reductionRange(Op::Sum, join.totalWeight(), coefficient.range),
          .length = count,
          .coefficients = withZero(coefficient.range),
          .atPoint = atPoint(own, each),
          .image = build_.reduce(Op::Sum, {own}, build_.multiply(each, weights)),
          .value = join.sum(build_),
          .spread = ir::Join{own, value, spreadBits_}.sum(build_),
          .limbs = limbRange.holds(coefficient.range) ? limbs : nullptr};
}

Integer Polynomials::limbAt(const Wide& integer, Expr place) const {
  if (integer.limbs->op != Op::Sum) // They are all zero.
    return emit_.constant(0);
  Expr own = integer.limbs->operands[0];
  Expr limb = build_.substitute(integer.limbs->operands[1], {own}, {ir::clamped(build_, place, own->range)});
  return {build_.select(build_.binary(Op::Less, place, build_.integer(own->axis.size)), limb, emit_.image(0)),
          limbRange};
}

Wide Polynomials::alignedWith(const Wide& integer, const Wide& other) {
  mpz_class distance = integer.range.low - other.offset;
  if (!ir::isSingle(integer.range) || other.limbs == nullptr || distance < 0)
    return integer;
  return withOffset(spelt(constant(distance), limbsToCount(distance + 1)), other.offset);
}

Wide Polynomials::withOffset(const Wide& limbs, const mpz_class& offset) {
  return offset == 0 ? limbs : combined(Op::Add, limbs, constant(offset));
}

Wide Polynomials::ofPublic(Expr integer) {
  const Range& range = integer->range;
  if (ir::isSingle(range))
    return constant(range.low);
  if (range.size() <= limbRange.size())
    return ofNarrow({build_.unary(Op::FromInteger, integer), range});
  Range written{std::min<mpz_class>(range.low, 0), range.high};
  Expr place = placeAmong(limbsToCount(written.size()));
  Wide result = withOffset(
      ofCoefficients(place,
                     {build_.unary(Op::FromInteger, ir::limbOf(build_, integer, written, place)), limbRange}),
      written.low);
  result.range = range;
  result.value = integer;
  return result;
}

// One coefficient may be as large as a product of two limbs. A larger one would make every carry long.
Wide Polynomials::ofNarrow(const Integer& integer) {
  const Range& range = integer.range;
  if (ir::isSingle(range))
    return constant(range.low);
  auto isSmall = [&](const Range& own) { return own.size() <= twoTo(2 * limbBits) && hasRoom(own); };
  if (isSmall(withZero(range)))
    return small(integer);
  Integer distance = emit_.subtract(integer, emit_.constant(range.low));
  return isSmall(distance.range) ? add(small(distance), constant(range.low)) : split(integer);
}

// Two integers below p are equal if their images are. So the limbs must be kept below p too.
Wide Polynomials::split(const Integer& integer) {
  Integer distance = emit_.subtract(integer, emit_.constant(integer.range.low));
  Wide limbs = shared("split", {small(distance)}, [&](const Wides& own) {
    Wide digits = stated("limb", own[0].value, distance.range);
    emit_.assertZero(build_.subtract(digits.image, own[0].image));
    if (digits.range.size() <= emit_.characteristic())
      return Wides{digits};
    uint64_t belowTop = limbBits * (digits.length - 1);
    Range honest{0, distance.range.high >> belowTop}, tolerated{0, (emit_.characteristic() >> belowTop) - 1};
    if (tolerated.holds(honest))
      gadgets_.bounds.require(limbAt(digits, build_.integer(digits.length - 1)).image, honest, tolerated);
    else
      assertNotNegative(combined(Op::Subtract, constant(distance.range.high), digits));
    return Wides{digits};
  })[0];
  limbs.range = distance.range;
  return withOffset(limbs, integer.range.low);
}

Wide Polynomials::combined(Op op, const Wide& a, const Wide& b) const {
  Wide result{.range = *ir::binaryRange(op, a.range, b.range),
              .length = op == Op::Multiply ? a.length + b.length - 1 : std::max(a.length, b.length),
              .coefficients = coefficientsOf(op, a, b),
              .atPoint = build_.binary(op, a.atPoint, b.atPoint),
              .image = build_.binary(op, a.image, b.image),
              .value = build_.binary(op, a.value, b.value),
              .spread = build_.binary(op, a.spread, b.spread)};
  if (op != Op::Multiply && a.limbs != nullptr && ir::isSingle(b.range)) {
    result.limbs = a.limbs;
    result.offset = *ir::applyInteger(op, a.offset, b.range.low);
  }
  return result;
}

bool Polynomials::isCarried(const Wide& integer) const {
  return Range{-limbRange.high, 2 * limbRange.high}.holds(integer.coefficients);
}

void Polynomials::makeRoom(Wide& a, Wide& b) {
  Wide& larger = isCarried(b) || (!isCarried(a) && a.coefficients.size() >= b.coefficients.size()) ? a : b;
  if (isCarried(larger))
    refuse();
  larger = carried(larger);
}

Wide Polynomials::ring(Op op, Wide a, Wide b) {
  if (op == Op::Add && ir::isSingle(a.range))
    std::swap(a, b);
  while (!hasRoom(coefficientsOf(op, a, b)))
    makeRoom(a, b);
  return combined(op, a, b);
}

Wide Polynomials::select(const Integer& bit, const Wide& ifTrue, const Wide& ifFalse) {
  if (ir::isSingle(bit.range))
    return bit.range.low != 0 ? ifTrue : ifFalse;
  Wide a = ifTrue, b = ifFalse;
  while (!hasRoom(ir::hull(a.coefficients, b.coefficients)))
    makeRoom(a, b);
  auto element = [&](Expr x, Expr y) {
    return build_.add(y, build_.multiply(bit.image, build_.subtract(x, y)));
  };
  Expr isSet = emit_.valueOf(bit), limbs = nullptr;
  Wide first = alignedWith(a, b), second = alignedWith(b, a);
  if (first.limbs != nullptr && second.limbs != nullptr && first.offset == second.offset) {
    Expr place = placeAmong(std::max(limbCountOf(first), limbCountOf(second)));
    limbs = build_.reduce(Op::Sum, {place}, element(limbAt(first, place).image, limbAt(second, place).image));
  }
  return {.range = ir::hull(a.range, b.range),
          .length = std::max(a.length, b.length),
          .coefficients = ir::hull(a.coefficients, b.coefficients),
          .atPoint =
              emit_.settled("chosen", {element(a.atPoint, b.atPoint), {0, emit_.characteristic()}}).image,
          .image = element(a.image, b.image),
          .value = build_.select(isSet, a.value, b.value),
          .spread = build_.select(isSet, a.spread, b.spread),
          .limbs = limbs,
          .offset = first.offset};
}

Wide Polynomials::onlyWhere(Expr condition, const Wide& integer, long otherwise) {
  return select({build_.unary(Op::FromInteger, condition), condition->range}, integer, constant(otherwise));
}

Wide Polynomials::summed(const Exprs& variables, const Wide& term) const {
  mpz_class count = ir::pointCount(ir::axesOf(variables));
  auto sum = [&](Expr each) { return build_.reduce(Op::Sum, variables, each); };
  return {.range = ir::reductionRange(Op::Sum, count, term.range),
          .length = term.length,
          .coefficients = ir::reductionRange(Op::Sum, count, term.coefficients),
          .atPoint = sum(term.atPoint),
          .image = sum(term.image),
          .value = sum(term.value),
          .spread = sum(term.spread)};
}

// A sum that is too long for its coefficients is cut into runs, and each run is carried.
Wide Polynomials::sumAlong(Expr variable, Wide term) {
  constexpr uint64_t shortestWorthwhileRun = 4;
  uint64_t count = variable->axis.size, run = 1;
  auto takes = [&](uint64_t terms) { return hasRoom(ir::reductionRange(Op::Sum, terms, term.coefficients)); };
  if (takes(count))
    return summed({variable}, term);
  while (takes(2 * run))
    run *= 2;
  if (run < shortestWorthwhileRun && !isCarried(term))
    return sumAlong(variable, carried(term));
  if (run == 1)
    refuse();
  Expr outer = build_.freshVariable({(count + run - 1) / run}), inner = build_.freshVariable({run});
  Expr position = build_.add(build_.multiply(outer, build_.integer(run)), inner), end = build_.integer(count);
  term = renamed(term, {variable}, {build_.binary(Op::Modulo, position, end)});
  return sumAlong(outer,
                  carried(summed({inner}, onlyWhere(build_.binary(Op::Less, position, end), term, 0))));
}

// Neighbours are multiplied in pairs, until one factor is left.
Wide Polynomials::productAlong(Expr variable, const Wide& factor) {
  uint64_t count = variable->axis.size;
  if (count == 1)
    return renamed(factor, {variable}, {build_.integer(0)});
  Expr pair = build_.freshVariable({(count + 1) / 2}), end = build_.integer(count);
  Expr even = build_.multiply(pair, build_.integer(2)), odd = build_.add(even, build_.integer(1));
  Wide second = onlyWhere(build_.binary(Op::Less, odd, end),
                          renamed(factor, {variable}, {build_.binary(Op::Modulo, odd, end)}), 1);
  return productAlong(pair, multiply(renamed(factor, {variable}, {even}), second));
}

// The result is carried, or each hint that reads it would go through all the terms again.
Wide Polynomials::reduce(Op op, const Exprs& variables, Wide term) {
  for (size_t at = variables.size(); at-- > 0;)
    term = op == Op::Sum ? sumAlong(variables[at], term) : productAlong(variables[at], term);
  return carried(term);
}

Wide Polynomials::renamed(const Wide& integer, const Exprs& variables, const Exprs& values) const {
  Wide result = integer;
  for (Expr* part : {&result.atPoint, &result.image, &result.value, &result.spread, &result.limbs})
    *part = *part != nullptr ? build_.substitute(*part, variables, values) : nullptr;
  return result;
}

// Emitter::shared takes expressions, each with two numbers, so a Wide goes in as five of those.
Wides Polynomials::shared(const std::string& operation, const Wides& operands,
                          const std::function<Wides(const Wides&)>& make) {
  auto takeApart = [&](const Wides& wides) {
    Integers parts;
    for (const Wide& wide : wides)
      parts.insert(parts.end(), {{wide.atPoint, wide.range},
                                 {wide.image, wide.coefficients},
                                 {wide.value, {wide.length, wide.offset}},
                                 {wide.spread, {}},
                                 {wide.limbs != nullptr ? wide.limbs : build_.integer(0), {}}});
    return parts;
  };
  auto putTogether = [](const Integers& parts) {
    Wides wides;
    for (auto part = parts.begin(); part != parts.end(); part += 5)
      wides.push_back({.range = part[0].range,
                       .length = part[2].range.low.get_ui(),
                       .coefficients = part[1].range,
                       .atPoint = part[0].image,
                       .image = part[1].image,
                       .value = part[2].image,
                       .spread = part[3].image,
                       .limbs = part[4].image->type == ir::Type::Element ? part[4].image : nullptr,
                       .offset = part[2].range.high});
    return wides;
  };
  return putTogether(emit_.shared("wide " + operation, takeApart(operands),
                                  [&](const Integers& own) { return takeApart(make(putTogether(own))); }));
}

} // namespace spc::integers

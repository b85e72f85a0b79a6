#include "compiler/integers/wide_expressions.h"

#include "compiler/integers/expressions.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/positions.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"

#include <algorithm>

namespace spc::integers {
namespace {

/// The w of the constant 2^w - `less`, or else 0.
unsigned exponentOf(Expr constant, int less) {
  mpz_class power = constant->value + less;
  return constant->op == Op::Constant && power > 0 && mpz_popcount(power.get_mpz_t()) == 1
             ? bitsToCount(power)
             : 0;
}

} // namespace

unsigned WideLowerer::windowWidth(Expr operation) const {
  if ((operation->op != Op::And && operation->op != Op::Modulo) ||
      operation->operands[0]->op != Op::ShiftRight)
    return 0;
  Expr value = operation->operands[0]->operands[0], amount = operation->operands[0]->operands[1];
  unsigned width = exponentOf(operation->operands[1], operation->op == Op::And ? 1 : 0);
  // One shift costs less as a division than all the digits do, unless it takes whole limbs.
  bool isWorthwhile = amount->op != Op::Constant ||
                      (amount->value % polynomials_.limbBits == 0 && width % polynomials_.limbBits == 0);
  return isWorthwhile && !fits(value->range) && fits({0, twoTo(width) - 1}) &&
                 amount->range.high <= ir::maxTypedBits && amount->range.high >= 0 && narrow_.isPublic(amount)
             ? width
             : 0;
}

bool WideLowerer::isNeededFor(Expr operation) const {
  const Exprs& operands = operation->operands;
  if (operation->op == Op::Greatest)
    return !fits(*ir::binaryRange(Op::Subtract, operation->range, operation->range));
  if (!ir::isComparison(operation->op) && operation->op != Op::Min && operation->op != Op::Max)
    return !fits(operands[0]->range) || !fits(operands[1]->range) || windowWidth(operation) != 0;
  Range difference = *ir::binaryRange(Op::Subtract, operands[0]->range, operands[1]->range);
  // To test for zero, it is enough that no other multiple of the characteristic is in range.
  return !fits(difference) &&
         (operation->op != Op::Equal ||
          std::max<mpz_class>(-difference.low, difference.high) >= emit_.characteristic());
}

Expr WideLowerer::applyGadget(Expr operation) {
  emit_.circuit().hasTypes = true;
  const Exprs& operands = operation->operands;
  if (ir::isComparison(operation->op))
    return compare(operation).image;
  if (unsigned width = windowWidth(operation))
    return wide_.bitsAt(wide(operands[0]->operands[0]), operands[0]->operands[1], width).image;
  return (fits(operation->range) && operation->op != Op::Greatest ? operate(operation) : wide(operation))
      .image;
}

Wide WideLowerer::wide(Expr integer) {
  Exprs variables = Emitter::layoutOf({integer}), stock = emit_.stockFor(variables);
  Expr canonical = build_.substitute(integer, variables, stock);
  if (!lowered_.contains(canonical)) {
    Wide result = lower(canonical);
    // Both ranges hold, and the node's may know more, as of a square.
    result.range = {std::clamp(result.range.low, integer->range.low, integer->range.high),
                    std::clamp(result.range.high, integer->range.low, integer->range.high)};
    lowered_.emplace(canonical, std::move(result));
  }
  return polynomials_.renamed(lowered_.at(canonical), stock, variables);
}

Wide WideLowerer::lower(Expr integer) {
  const Exprs& operands = integer->operands;
  if (narrow_.isPublic(integer))
    return polynomials_.ofPublic(integer);
  if (integer->op == Op::Within)
    return wide(operands[0]);
  bool isGadget = integer->op == Op::Greatest ||
                  (integer->op >= Op::Divide && integer->op <= Op::Max && integer->op != Op::ShiftLeft);
  // What a wide gadget gives has its limbs already.
  if (fits(integer->range) &&
      (!isGadget || ir::isComparison(integer->op) || !isNeededFor(integer) || windowWidth(integer) != 0))
    return polynomials_.ofNarrow(narrow_.integer(integer));
  return operate(integer);
}

Wide WideLowerer::operate(Expr operation) {
  const Exprs& operands = operation->operands;
  switch (operation->op) {
  case Op::Lookup:
    return constantEntry(operation);
  case Op::Select: {
    Expr isTrue =
        Range{0, 1}.holds(operands[0]->range)
            ? operands[0]
            : build_.subtract(build_.integer(1), build_.binary(Op::Equal, operands[0], build_.integer(0)));
    Integer bit = narrow_.integer(isTrue);
    Wide ifTrue = wide(operands[1]);
    return polynomials_.select(bit, ifTrue, wide(operands[2]));
  }
  case Op::Sum:
    return sum(ir::boundVariables(operation), operands.back());
  case Op::Product:
    return polynomials_.reduce(Op::Product, ir::boundVariables(operation), wide(operands.back()));
  case Op::Greatest:
    return wide_.greatest(ir::boundVariables(operation), wide(operands.back()));
  case Op::ShiftLeft:
  case Op::ShiftRight:
    return shift(operation);
  default:
    break;
  }
  Wide a = wide(operands[0]), b = wide(operands[1]);
  switch (operation->op) {
  case Op::Divide:
    return wide_.divide(a, b).quotient;
  case Op::Modulo:
    return wide_.divide(a, b).remainder;
  case Op::Min:
  case Op::Max: {
    Integer isLess = wide_.isNegative(polynomials_.subtract(a, b));
    return operation->op == Op::Min ? polynomials_.select(isLess, a, b) : polynomials_.select(isLess, b, a);
  }
  case Op::And:
    if (exponentOf(operands[1], 1) != 0)
      return wide_.divide(a, polynomials_.constant(operands[1]->value + 1)).remainder;
    return wide_.bitwiseAnd(a, b);
  case Op::Or:
  case Op::Xor: { // a + b counts each common bit twice.
    Wide common = wide_.bitwiseAnd(a, b), either = polynomials_.subtract(polynomials_.add(a, b), common);
    return operation->op == Op::Or ? either : polynomials_.subtract(either, common);
  }
  default:
    return polynomials_.ring(operation->op, a, b);
  }
}

Wide WideLowerer::shift(Expr shift) {
  Expr amount = shift->operands[1];
  if (!narrow_.isPublic(amount))
    throw ir::CircuitError(emit_.account().location,
                           "a shift must be by a constant, an index or a public input");
  Wide value = wide(shift->operands[0]);
  // A longer shift to the right leaves only the sign, as this one does.
  mpz_class longest = shift->op == Op::ShiftLeft
                          ? amount->range.high
                          : bitsToCount(std::max<mpz_class>(-value.range.low, value.range.high + 1));
  Wide power = polynomials_.ofPublic(
      build_.binary(Op::ShiftLeft, build_.integer(1), ir::clamped(build_, amount, {0, longest})));
  return shift->op == Op::ShiftLeft ? polynomials_.multiply(value, power)
                                    : wide_.divide(value, power).quotient;
}

// A list of wide constants, at a private position. Its limbs become a table, whose rows are looked up.
Wide WideLowerer::constantEntry(Expr lookup) {
  if (!constantLimbs_.contains(lookup->id)) {
    const ir::Definition list = emit_.circuit().tables[lookup->id];
    auto [least, greatest] = std::ranges::minmax(*list.entries);
    Range written{std::min<mpz_class>(least, 0), greatest};
    Exprs variables;
    for (ir::Axis axis : list.axes)
      variables.push_back(build_.freshVariable(axis));
    variables.push_back(polynomials_.placeAmong(polynomials_.limbsToCount(written.size())));
    std::vector<mpz_class> limbs;
    for (const mpz_class& entry : *list.entries)
      for (uint64_t place = 0; place < variables.back()->axis.size; ++place)
        limbs.emplace_back(((entry - written.low) >> place * polynomials_.limbBits) &
                           polynomials_.limbRange.high);
    constantLimbs_[lookup->id] = {emit_.constantTable(list.name, variables, limbs)->id, written};
  }
  const auto& [table, written] = constantLimbs_.at(lookup->id);
  Expr place = build_.freshVariable(emit_.circuit().tables[table].axes.back());
  Wide limbs = polynomials_.ofCoefficients(
      place, narrow_.integer(build_.access(Op::Lookup, table, ir::concatenate(lookup->operands, {place}))));
  return written.low == 0 ? limbs : polynomials_.add(limbs, polynomials_.constant(written.low));
}

// A term that is limbs times conditions is summed limb by limb, as integers that fit. That is also what lets
// a sum by key take time for the entries plus the groups.
Wide WideLowerer::sum(const Exprs& variables, Expr term) {
  if (std::optional<ir::Join> join = ir::asJoin(variables, term);
      join && join->bits == polynomials_.limbBits &&
      polynomials_.hasRoom(ir::hull(join->limb->range, {0, 0})))
    return polynomials_.ofCoefficients(join->place, narrow_.integer(join->limb));
  if (term->op == Op::Sum && ir::among(ir::boundVariables(term), variables).empty() &&
      !ir::asJoin(ir::boundVariables(term), term->operands.back()))
    return sum(ir::concatenate(variables, ir::boundVariables(term)), term->operands.back());

  Expr counts = build_.integer(1), rest = counts;
  for (Expr factor : factorsAcrossTypes(term)) {
    Expr& side = Range{0, 1}.holds(factor->range) ? counts : rest;
    side = build_.multiply(side, factor);
  }
  mpz_class terms = ir::pointCount(ir::axesOf(variables));
  Wide each = wide(rest);
  if ((each.limbs == nullptr && !narrow_.isKeyed(term)) ||
      !polynomials_.hasRoom({0, terms * polynomials_.limbRange.high}))
    return polynomials_.reduce(Op::Sum, variables, polynomials_.multiply(wide(counts), each));
  each = polynomials_.carried(each);
  auto total = [&](Expr integer) {
    return build_.reduce(Op::Sum, variables, build_.multiply(counts, integer));
  };
  Expr place = build_.freshVariable({limbCountOf(each)});
  Expr limb = build_.lift(polynomials_.limbAt(each, place).image, polynomials_.limbRange);
  Wide limbs = polynomials_.ofCoefficients(place, narrow_.integer(total(limb)));
  if (each.offset == 0)
    return limbs;
  return polynomials_.add(
      limbs, polynomials_.multiply(wide(total(build_.integer(1))), polynomials_.constant(each.offset)));
}

std::pair<Expr, Expr> WideLowerer::sidesOf(Expr equality) {
  Expr left = equality->operands[0], right = equality->operands[1];
  if (ir::isConstant(left, 0))
    std::swap(left, right);
  return left->op == Op::Subtract && ir::isConstant(right, 0)
             ? std::pair(left->operands[0], left->operands[1])
             : std::pair(left, right);
}

Integer WideLowerer::compare(Expr comparison) {
  auto [left, right] = comparison->op == Op::Equal
                           ? sidesOf(comparison)
                           : std::pair(comparison->operands[0], comparison->operands[1]);
  Wide a = wide(left), b = wide(right);
  if (comparison->op == Op::Equal)
    return gadgets_.isZero(wide_.discrepancy(a, b));
  if (comparison->op == Op::Less)
    return wide_.isNegative(polynomials_.subtract(a, b));
  return emit_.subtract(emit_.constant(1), wide_.isNegative(polynomials_.subtract(b, a)));
}

Expr WideLowerer::assertComparison(Expr comparison, bool truth) {
  emit_.circuit().hasTypes = true;
  Expr zero = build_.integer(0), one = build_.integer(1);
  auto [left, right] = comparison->op == Op::Equal
                           ? sidesOf(comparison)
                           : std::pair(comparison->operands[0], comparison->operands[1]);
  if (truth && isMultipleTest(comparison)) {
    Wide a = wide(left->operands[0]), b = wide(left->operands[1]);
    wide_.assertMultiple(a, b);
    return build_.binary(Op::Equal, build_.binary(Op::Modulo, a.value, build_.select(b.value, b.value, one)),
                         zero);
  }
  Wide a = wide(left), b = wide(right);
  if (comparison->op == Op::Equal && truth) {
    wide_.assertEqual(a, b);
  } else if (comparison->op == Op::Equal) {
    gadgets_.assertNotZero(wide_.discrepancy(a, b));
  } else {
    // a < b is b - a - 1 >= 0, and its opposite is a - b >= 0.
    Wide margin = truth ? polynomials_.subtract(b, a) : polynomials_.subtract(a, b);
    bool isStrict = (comparison->op == Op::Less) == truth;
    polynomials_.assertNotNegative(isStrict ? polynomials_.subtract(margin, polynomials_.constant(1))
                                            : margin);
  }
  Expr holds = build_.binary(comparison->op, a.value, b.value);
  return truth ? holds : build_.subtract(one, holds);
}

bool WideLowerer::isMultipleTest(Expr comparison) const {
  auto [left, right] = sidesOf(comparison);
  return comparison->op == Op::Equal && left->op == Op::Modulo && ir::isConstant(right, 0) &&
         isNeededFor(left);
}

} // namespace spc::integers

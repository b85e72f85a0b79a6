#include "compiler/integers/balances.h"
#include "compiler/integers/costs.h"
#include "compiler/integers/digits.h"
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"

#include <algorithm>
#include <utility>

// A bound is proved by writing its element's distance from one end in digits. If the digits write only
// integers that the bound tolerates, their sum is one of those, and the element is its image.
namespace spc::integers {
namespace {

constexpr unsigned widestLimb = 16;

/// A bound, counted from the end that leaves more room.
struct Distance {
  Bound bound;
  Exprs variables;
  bool isDownward = false;
  mpz_class least, most;

  explicit Distance(const Bound& from)
      : bound(from), variables(Emitter::layoutOf(from.borrow != nullptr ? Exprs{from.element, from.borrow}
                                                                        : Exprs{from.element})),
        least(from.honest.size()) {
    mpz_class above = from.tolerated.high - from.honest.high, below = from.honest.low - from.tolerated.low;
    isDownward = below > above;
    most = least + std::max(above, below);
  }

  /// A test that asks for limbs gets them however few the entries are.
  Digits digits(unsigned limbBits, const Options& options) const {
    constexpr double many = 1 << 30;
    return cheapestDigits(least, most, limbBits, options.limbBits ? many : pointsOf(variables));
  }
};

/// The width for which all the checks and their table cost least, or 0 if bits cost less still.
unsigned cheapestLimbBits(const Emitter& emit, const std::vector<Distance>& distances, bool hasBalances) {
  unsigned best = 0;
  double leastCost = 0;
  // The second lookup of a top limb adds up to 2^L to it, and that must not wrap.
  for (unsigned width = 0; width <= widestLimb && twoTo(width + 1) <= emit.characteristic(); ++width) {
    double cost =
        width == 0 ? 0
                   : costs::tableEntry * twoTo(width).get_d() + (hasBalances ? 0 : emit.options.balancesCost);
    mpz_class lookups;
    for (const Distance& distance : distances) {
      Digits digits = distance.digits(width, emit.options);
      cost += digits.cost(pointsOf(distance.variables));
      lookups += digits.lookups() * ir::pointCount(ir::axesOf(distance.variables));
    }
    if (width == 0 || (lookups < emit.characteristic() &&
                       (emit.options.limbBits ? width == *emit.options.limbBits : cost < leastCost))) {
      best = width;
      leastCost = cost;
    }
  }
  return best;
}

class DigitWriter {
public:
  DigitWriter(Emitter& emit, const Distance& distance, const Digits& digits, LookupTable& limbTable)
      : emit_(emit), build_(emit.build), distance_(distance), variables_(distance.variables), digits_(digits),
        limbTable_(limbTable) {}

  void write() {
    const Bound& bound = distance_.bound;
    if (digits_.limbs + digits_.bits == 1) {
      Expr digit = distanceOf(bound.element);
      return digits_.bits == 1 ? assertBit(digit) : lookUp(digit, true);
    }
    // Only the digits of a private table are committed, and the table becomes their sum.
    Expr element =
        bound.table ? build_.read(moveAside(*bound.table), bound.element->operands) : bound.element;
    Expr distance = distanceOf(element);
    // Otherwise the element is there already, and the lowest limb is what the other digits leave of it.
    bool derivesLimb = !bound.table && digits_.limbs != 0;
    Expr value = emit_.valueOf({distance, {0, digits_.count() - 1}});
    if (element->op != Op::Read && digits_.limbs + digits_.bits > 2)
      value = build_.lift(emit_.scratch("distance", variables_, value, value->range), value->range);
    Expr sum = commitDigits(value, derivesLimb ? 1 : 0);
    if (derivesLimb)
      lookUp(build_.subtract(distance, sum), digits_.limbs == 1);
    else if (bound.table)
      defineAsSum(*bound.table, sum);
    else
      emit_.assertZero(build_.subtract(distance, sum));
  }

private:
  Expr distanceOf(Expr element) const {
    const Bound& bound = distance_.bound;
    if (bound.borrow != nullptr)
      return build_.add(element, build_.multiply(emit_.image(digits_.count()), bound.borrow));
    return distance_.isDownward ? build_.subtract(emit_.image(bound.honest.high), element)
                                : build_.subtract(element, emit_.image(bound.honest.low));
  }

  void assertBit(Expr bit) { emit_.assertZero(build_.multiply(bit, build_.subtract(bit, emit_.image(1)))); }

  void lookUp(Expr limb, bool isTop) {
    mpz_class size = twoTo(digits_.limbBits);
    auto ask = [&](Expr key) {
      limbTable_.ask(emit_, variables_, key, {emit_.valueOf({key, {0, size - 1}})});
    };
    ask(limb);
    if (isTop && digits_.topLimbCount < size)
      ask(build_.add(limb, emit_.image(size - digits_.topLimbCount)));
  }

  /// Gives their weighted sum.
  Expr commitDigits(Expr value, unsigned firstLimb) {
    auto digitOf = [&](Expr integer, Expr shift, unsigned width) {
      return build_.binary(Op::And, build_.binary(Op::ShiftRight, integer, shift),
                           build_.integer(twoTo(width) - 1));
    };
    Expr sum = emit_.image(0), rest = value;
    if (unsigned bits = digits_.bits; bits != 0) {
      unsigned below = bitsToCount(digits_.limbCount());
      Expr last = build_.binary(Op::LessEqual, build_.integer(twoTo(below + bits - 1)), value);
      rest = build_.subtract(value, build_.multiply(last, build_.integer(digits_.lastWeight)));
      Expr place = build_.freshVariable({bits});
      Expr other = digitOf(rest, build_.add(place, build_.integer(below)), 1);
      Expr bit = emit_.hint(
          "bit", ir::concatenate(variables_, {place}),
          build_.select(build_.binary(Op::Less, place, build_.integer(bits - 1)), other, last), Range{0, 1});
      assertBit(bit);
      sum = build_.reduce(Op::Sum, {place}, build_.multiply(weightOfBit(place, below), bit));
    }
    for (unsigned place = firstLimb; place < digits_.limbs; ++place) {
      bool isTop = place + 1 == digits_.limbs;
      unsigned shift = place * digits_.limbBits,
               width = isTop ? bitsToCount(digits_.topLimbCount) : digits_.limbBits;
      Expr limb = emit_.hint("limb", variables_, digitOf(rest, build_.integer(shift), width),
                             Range{0, twoTo(width) - 1});
      lookUp(limb, isTop);
      sum = build_.add(sum, build_.multiply(emit_.image(twoTo(shift)), limb));
    }
    return sum;
  }

  Expr weightOfBit(Expr place, unsigned below) const {
    Expr weight = build_.binary(Op::ShiftLeft, build_.integer(twoTo(below)), place);
    if (digits_.lastWeight != twoTo(below + digits_.bits - 1))
      weight = build_.select(build_.binary(Op::Less, place, build_.integer(digits_.bits - 1)), weight,
                             build_.integer(digits_.lastWeight));
    return build_.unary(Op::FromInteger, weight);
  }

  /// Gives the table a second id, which only the digits' hints will read.
  ir::TableId moveAside(ir::TableId id) {
    ir::Definition table = emit_.circuit().tables[id];
    ir::TableId aside = emit_.scratch(table.name, variables_, emit_.image(0))->id;
    if (table.body != nullptr)
      table.body = build_.rewrite(table.body, [&](Expr node, const Exprs& operands) {
        return node->op == Op::Read && node->id == id ? build_.read(aside, operands) : nullptr;
      });
    emit_.circuit().tables[aside] = std::move(table);
    return aside;
  }

  void defineAsSum(ir::TableId id, Expr digitSum) {
    const Bound& bound = distance_.bound;
    Expr body = distance_.isDownward ? build_.subtract(emit_.image(bound.honest.high), digitSum)
                                     : build_.add(digitSum, emit_.image(bound.honest.low));
    ir::Definition& table = emit_.circuit().tables[id];
    table = {.kind = ir::Kind::Vertex,
             .name = table.name,
             .location = table.location,
             .axes = table.axes,
             .indices = bound.element->operands,
             .body = body,
             .range = table.range};
    emit_.account().committedEntries -= ir::pointCount(table.axes).get_ui();
  }

  Emitter& emit_;
  const ir::Builder& build_;
  const Distance& distance_;
  const Exprs& variables_;
  const Digits& digits_;
  LookupTable& limbTable_;
};

} // namespace

void lowerBounds(ir::Circuit& circuit, Obligations& obligations, const Options& options) {
  Emitter emit(circuit, options);
  std::vector<Distance> distances;
  for (const Bound& bound : std::exchange(obligations.bounds, {})) {
    emit.payer = bound.payer;
    if (bound.honest.size() == 1 && bound.borrow == nullptr)
      emit.assertZero(emit.build.subtract(bound.element, emit.image(bound.honest.low)));
    else
      distances.emplace_back(bound);
  }
  if (distances.empty())
    return;

  unsigned limbBits = cheapestLimbBits(emit, distances, !obligations.balances.empty());
  Expr limb = emit.build.freshVariable({twoTo(limbBits).get_ui()});
  auto hasLimbs = [&](const Distance& distance) { return distance.digits(limbBits, options).limbs != 0; };
  auto first = std::ranges::find_if(distances, hasLimbs);
  if (first != distances.end())
    emit.openAccount({.name = "the table of limbs",
                      .location = circuit.typedValues[first->bound.payer].location,
                      .range = limb->range});
  LookupTable limbTable({limb}, emit.build.unary(Op::FromInteger, limb), emit.payer);
  for (const Distance& distance : distances) {
    emit.payer = distance.bound.payer;
    DigitWriter(emit, distance, distance.digits(limbBits, options), limbTable).write();
  }
  if (first != distances.end())
    obligations.balances.push_back(limbTable.balance(emit));
}

} // namespace spc::integers

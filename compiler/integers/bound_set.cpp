#include "compiler/integers/bound_set.h"

#include <algorithm>

namespace spc::integers {
namespace {

Range moved(const Range& range, const mpz_class& by) { return {range.low + by, range.high + by}; }
Range commonPart(const Range& a, const Range& b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

} // namespace

void BoundSet::require(Expr element, const Range& honest, const Range& tolerated) {
  add(normalised({.element = element, .honest = honest, .tolerated = tolerated}));
}

void BoundSet::requireOfTable(Expr read, const Range& honest, const Range& tolerated) {
  add(normalised({.element = read, .honest = honest, .tolerated = tolerated, .table = read->id}));
}

void BoundSet::requireWithBorrow(Expr element, Expr borrow, const mpz_class& honestCount,
                                 const mpz_class& toleratedCount) {
  bounds_.push_back({.element = element,
                     .honest = {0, honestCount - 1},
                     .tolerated = {0, toleratedCount - 1},
                     .borrow = borrow,
                     .payer = emit_.payer});
}

void BoundSet::noteShown(Expr element, const Range& range) {
  Bound fact = normalised({.element = element, .honest = range, .tolerated = range});
  shown_.emplace(fact.element, fact.honest);
}

Bound BoundSet::normalised(Bound bound) {
  const abi::BaseField& field = emit_.circuit().field;
  for (Expr sum = bound.element; sum->op == Op::Add || sum->op == Op::Subtract; sum = bound.element) {
    bool constantIsFirst = sum->operands[0]->op == Op::Constant;
    Expr constant = sum->operands[constantIsFirst ? 0 : 1];
    if (constant->op != Op::Constant)
      break;
    bound.element = sum->operands[constantIsFirst ? 1 : 0];
    mpz_class value = field.toSigned(constant->value);
    for (Range* range : {&bound.honest, &bound.tolerated})
      *range = sum->op == Op::Add ? moved(*range, -value)
               : constantIsFirst  ? Range{value - range->high, value - range->low}
                                  : moved(*range, value);
  }
  bound.element = emit_.canonical(bound.element);
  bound.payer = emit_.payer;
  return bound;
}

std::optional<mpz_class> BoundSet::shiftToMeet(const Range& range, const Range& other) const {
  // The least shift that brings the range's end up to the other's start.
  mpz_class multiples, gap = other.low - range.high;
  mpz_cdiv_q(multiples.get_mpz_t(), gap.get_mpz_t(), emit_.characteristic().get_mpz_t());
  mpz_class shift = multiples * emit_.characteristic();
  return range.low + shift <= other.high ? std::optional(shift) : std::nullopt;
}

// A range within both tolerated ones serves both bounds. It must hold the honest integer, which is in both
// honest ranges if those lie so near each other that they cannot hold one element as two different integers.
void BoundSet::add(const Bound& bound) {
  for (auto [known, end] = positions_.equal_range(bound.element); known != end; ++known) {
    Bound& other = bounds_[known->second];
    std::optional<mpz_class> shift = shiftToMeet(bound.honest, other.honest);
    if (!shift)
      continue;
    Range honest = moved(bound.honest, *shift), common = commonPart(honest, other.honest);
    if (honest.size() + other.honest.size() - common.size() > emit_.characteristic())
      continue;
    // If the statement is false, a table may now hold more than the bound allows.
    other.table = bound.table && common == honest ? bound.table
                  : common == other.honest        ? other.table
                                                  : std::nullopt;
    other.honest = common;
    other.tolerated = commonPart(moved(bound.tolerated, *shift), other.tolerated);
    return;
  }
  positions_.emplace(bound.element, bounds_.size());
  bounds_.push_back(bound);
}

std::vector<Bound> BoundSet::remaining() const {
  std::vector<Bound> kept = bounds_;
  std::erase_if(kept, [&](const Bound& bound) {
    if (bound.borrow != nullptr)
      return false;
    auto implies = [&](const Range& shown) {
      std::optional<mpz_class> shift = shiftToMeet(shown, bound.tolerated);
      return shift && bound.tolerated.holds(moved(shown, *shift));
    };
    auto [begin, end] = shown_.equal_range(bound.element);
    return bound.tolerated.size() >= emit_.characteristic() ||
           (bound.element->op == Op::Constant && implies({bound.element->value, bound.element->value})) ||
           std::any_of(begin, end, [&](const auto& fact) { return implies(fact.second); });
  });
  return kept;
}

} // namespace spc::integers

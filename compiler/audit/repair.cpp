#include "compiler/audit/repair.h"

#include <algorithm>

namespace spc::audit {
namespace {

/// An inverse takes about as long as this many gates.
constexpr uint64_t inverseWork = 8;

} // namespace

bool Repairer::attempt(const Move& move, GateId aim) {
  size_t mark = assignment_.mark();
  assignment_.make(move);
  if (!budget_.isSpent() && !assignment_.violated().contains(aim) && repair())
    return true;
  assignment_.takeBack(mark);
  return false;
}

GateId Repairer::narrowestViolated() {
  std::pair<size_t, GateId> narrowest{SIZE_MAX, noGate};
  budget_.spend(assignment_.violated().size());
  for (GateId constraint : assignment_.violated())
    if (!system_.network[constraint].isRandom() && !budget_.isSpent())
      narrowest = std::min(narrowest, {calculus_.coneOf(constraint).hints.size(), constraint});
  return narrowest.second;
}

bool Repairer::repair() {
  if (assignment_.violated().empty())
    return true;
  GateId constraint = narrowestViolated();
  if (constraint == noGate)
    return false;
  Sparse slopes = calculus_.gradient(constraint);
  std::erase_if(slopes, [&](const auto& slope) { return assignment_.isHeld(slope.first); });
  mpz_class excess = system_.element(constraint, system_.network[constraint].operation.givesElement);

  for (size_t at = slopes.size(); at-- > 0 && !budget_.isSpent();)
    if (auto value = solveFor(slopes[at].first, slopes[at].second, excess))
      if (attempt({{slopes[at].first, *value}}, constraint))
        return true;
  std::map<uint32_t, Sparse> byTable;
  for (auto& [hint, slope] : slopes)
    byTable[system_.hints.at(hint).owner].emplace_back(hint, std::move(slope));
  return std::ranges::any_of(byTable, [&](const auto& table) {
    std::optional<Move> move = budget_.isSpent() ? std::nullopt : respell(table.second, excess);
    return move && attempt(*move, constraint);
  });
}

std::optional<mpz_class> Repairer::solveFor(GateId hint, const mpz_class& slope,
                                            const mpz_class& excess) const {
  const abi::BaseField& field = system_.circuit.field;
  const mpz_class& value = system_.network.value(hint).number;
  uint64_t cost = system_.arithmetic().baseCost();
  if (auto leeway = leeways_.find(hint); leeway != leeways_.end() && leeway->second.other) {
    budget_.spend(2 * cost);
    const std::optional<mpz_class>& other = leeway->second.other;
    return field.multiply(slope, field.subtract(value, *other)) == excess ? other : std::nullopt;
  }
  budget_.spend(inverseWork * cost * cost);
  return field.subtract(value, system_.arithmetic().quotient(excess, slope));
}

std::optional<Move> Repairer::respell(const Sparse& slopes, const mpz_class& excess) const {
  const abi::BaseField& field = system_.circuit.field;
  if (slopes.size() < 2 || field.isBinary)
    return std::nullopt;
  budget_.spend(2 * inverseWork + 6 * slopes.size());
  // The lightest digit is the first or the last, whichever gives the other the smaller weight.
  mpz_class first = field.inverse(slopes.front().second), last = field.inverse(slopes.back().second);
  bool rises = field.multiply(first, slopes.back().second) <= field.multiply(last, slopes.front().second);
  const mpz_class& scale = rises ? first : last;

  std::vector<std::pair<mpz_class, GateId>> weights;
  mpz_class number = -excess * scale;
  for (const auto& [hint, slope] : slopes) {
    weights.emplace_back(field.multiply(slope, scale), hint);
    number += weights.back().first * system_.network.value(hint).number;
  }
  number = field.fromInteger(number);
  std::ranges::sort(weights, std::greater());
  Move move;
  for (const auto& [weight, hint] : weights) {
    move.emplace_back(hint, number / weight);
    number %= weight;
  }
  return move;
}

} // namespace spc::audit

#include "compiler/audit/first_moves.h"

#include "compiler/audit/directions.h"

#include <algorithm>

namespace spc::audit {
namespace {

/// The d of a fraction n / d that is this element modulo p, with |n| and d below sqrt(p / 2); or else 1.
/// Euclid's algorithm on p and the element keeps remainder = cofactor * element (mod p), and is stopped half
/// way.
mpz_class smallDenominator(const mpz_class& element, const mpz_class& p) {
  mpz_class bound = sqrt(p / 2), previous = p, remainder = element, previousCofactor = 0, cofactor = 1;
  while (remainder > bound) {
    mpz_class quotient = previous / remainder;
    previous -= quotient * remainder;
    previousCofactor -= quotient * cofactor;
    std::swap(previous, remainder);
    std::swap(previousCofactor, cofactor);
  }
  return abs(cofactor) <= bound ? mpz_class(abs(cofactor)) : 1;
}

} // namespace

FirstMoves::FirstMoves(const System& system, const Assignment& assignment, Calculus& calculus,
                       const std::unordered_map<GateId, Leeway>& leeways, Budget& budget)
    : system_(system), field_(system.circuit.field), assignment_(assignment), calculus_(calculus),
      leeways_(leeways), budget_(budget) {
  constexpr size_t mostNearby = 4, largestCone = 256;
  for (GateId constraint : system.constraints) {
    if (system.network[constraint].isRandom() || budget.isSpent())
      continue;
    const Calculus::Cone& cone = calculus.coneOf(constraint);
    for (GateId hint : cone.hints)
      if (cone.gates.size() <= largestCone && !assignment.isHeld(hint) && nearby_[hint].size() < mostNearby)
        nearby_[hint].push_back(constraint);
  }
}

std::vector<Move> FirstMoves::along(const Sparse& direction) const {
  // A direction of many different fractions has no small multiple, so a few entries settle it.
  constexpr size_t examined = 8, euclidWork = 40;
  mpz_class scale = 1;
  for (size_t at = 0; at < std::min(direction.size(), examined) && !field_.isBinary; ++at) {
    budget_.spend(euclidWork);
    scale = field_.multiply(scale,
                            smallDenominator(field_.multiply(scale, direction[at].second), field_.modulus));
  }
  std::vector<Move> moves;
  for (const mpz_class& length : {scale, field_.subtract(0, scale)}) {
    Move& move = moves.emplace_back();
    for (const auto& [hint, step] : direction)
      move.emplace_back(hint, field_.add(system_.network.value(hint).number, field_.multiply(length, step)));
    budget_.spend(2 * direction.size());
    // Along a curve, the other entries must be solved for, or follow their formulas.
    if (move.size() > 1)
      moves.push_back({move[0]});
  }
  return moves;
}

std::set<mpz_class> FirstMoves::otherValues(GateId hint) const {
  if (auto leeway = leeways_.find(hint); leeway != leeways_.end() && leeway->second.other)
    return {*leeway->second.other};
  const mpz_class& honest = system_.network.value(hint).number;
  std::set<mpz_class> values{field_.add(honest, 1), field_.subtract(honest, 1), 0,
                             field_.subtract(0, honest)};
  if (const ir::Definition& table = system_.tableOf(hint); table.owesRange)
    values.insert({field_.fromInteger(table.range->low), field_.fromInteger(table.range->high)});
  if (auto constraints = nearby_.find(hint); constraints != nearby_.end())
    for (GateId constraint : constraints->second)
      if (std::optional<mpz_class> step = calculus_.stepToOtherRoot(constraint, hint))
        values.insert(field_.add(honest, *step));
  values.erase(honest);
  return values;
}

void FirstMoves::addExchanges(GateId hint, std::vector<Move>& moves) const {
  auto [table, position] = system_.hints.at(hint);
  const std::vector<GateId>& entries = system_.hintTables.at(table);
  uint64_t stride = entries.size();
  for (const ir::Axis& axis : system_.circuit.tables[table].axes) {
    uint64_t block = stride;
    stride /= axis.size;
    if (position % block / stride + 1 == axis.size)
      continue;
    auto addExchange = [&](const std::vector<uint64_t>& positions) {
      Move move;
      for (uint64_t at : positions) {
        GateId one = entries[at], next = entries[at + stride];
        if (system_.network.value(one) == system_.network.value(next))
          continue;
        if (assignment_.isHeld(one) || assignment_.isHeld(next))
          return;
        move.emplace_back(one, system_.network.value(next).number);
        move.emplace_back(next, system_.network.value(one).number);
      }
      if (!move.empty())
        moves.push_back(std::move(move));
    };
    addExchange({position});
    // The first entry of a slice across this axis stands for all of it.
    if (position >= block || position % stride != 0 || axis.size == entries.size())
      continue;
    std::vector<uint64_t> slice;
    for (uint64_t start = position; start < entries.size(); start += block)
      for (uint64_t at = start; at < start + stride; ++at)
        slice.push_back(at);
    budget_.spend(slice.size());
    addExchange(slice);
  }
}

std::vector<Move> FirstMoves::of(GateId hint) const {
  std::vector<Move> moves;
  for (const mpz_class& value : otherValues(hint))
    moves.push_back({{hint, value}});
  addExchanges(hint, moves);
  return moves;
}

std::vector<Move> movesToOtherRoots(const System& system, const Assignment& assignment, Calculus& calculus,
                                    Budget& budget) {
  auto varies = [&](GateId hint) { return !assignment.isHeld(hint); };
  std::set<GateId> quadratics;
  std::unordered_map<GateId, GateId> quadraticOf;
  for (GateId constraint : system.constraints) {
    if (system.network[constraint].isRandom() || budget.isSpent())
      continue;
    const std::vector<GateId>& hints = calculus.coneOf(constraint).hints;
    if (std::ranges::count_if(hints, varies) < 2 || calculus.degree(constraint, varies) != 2)
      continue;
    quadratics.insert(constraint);
    for (GateId hint : hints)
      quadraticOf.try_emplace(hint, constraint);
  }
  std::vector<Move> moves;
  if (quadratics.empty())
    return moves;
  const abi::BaseField& field = system.circuit.field;
  for (const Sparse& direction : findFreeDirections(system, assignment, calculus, budget, quadratics)) {
    auto entry =
        std::ranges::find_if(direction, [&](const auto& each) { return quadraticOf.contains(each.first); });
    // Along one entry, it is among that entry's own moves.
    if (direction.size() == 1 || entry == direction.end() || budget.isSpent())
      continue;
    std::optional<mpz_class> length = calculus.stepToOtherRoot(quadraticOf.at(entry->first), direction);
    if (!length || *length == 0)
      continue;
    Move& move = moves.emplace_back();
    for (const auto& [hint, step] : direction)
      move.emplace_back(hint, field.add(system.network.value(hint).number, field.multiply(*length, step)));
  }
  return moves;
}

} // namespace spc::audit

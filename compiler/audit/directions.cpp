#include "compiler/audit/directions.h"

#include "compiler/audit/echelon.h"

#include <algorithm>

namespace spc::audit {
namespace {

/// Each draw gives one equation for each such constraint, so a lookup of n values needs about n draws, and
/// dense elimination. Before that, a few draws show the commonest freedoms: a direction that has no slope at
/// all, and two whose slopes are in one ratio at every draw.
class ChallengeSieve {
public:
  ChallengeSieve(const System& system, Assignment& assignment, Calculus& calculus, Budget& budget,
                 std::vector<Sparse> directions)
      : system_(system), arithmetic_(system.arithmetic()), assignment_(assignment), calculus_(calculus),
        budget_(budget), directions_(std::move(directions)) {
    for (uint32_t index = 0; index < directions_.size(); ++index)
      for (const auto& [hint, step] : directions_[index])
        stepsOf_[hint].emplace_back(index, step);
  }

  std::vector<Sparse> run() {
    std::set<uint32_t> distinct = takeLoneAndPairedDirections();
    Echelon echelon(arithmetic_, budget_);
    for (bool hasGrown = !distinct.empty(); hasGrown && !budget_.isSpent();) {
      hasGrown = false;
      for (Sparse& equation : drawEquations()) {
        std::erase_if(equation, [&](const auto& slope) { return !distinct.contains(slope.first); });
        hasGrown |= echelon.add(equation);
      }
    }
    for (uint32_t index : distinct)
      if (echelon.isFree(index) && !budget_.isSpent())
        keep(echelon.solution(index));
    return std::move(free_);
  }

private:
  /// The slopes along each direction. An equation in the extension gives one for each coordinate.
  std::vector<Sparse> drawEquations() {
    assignment_.redrawChallenges();
    std::vector<Sparse> equations;
    for (GateId constraint : system_.constraints) {
      if (!system_.network[constraint].isRandom() || budget_.isSpent())
        continue;
      Accumulator slopes;
      for (const auto& [hint, slope] : calculus_.gradient(constraint))
        addMultiple(arithmetic_, slopes, slope, stepsOf_[hint], budget_);
      std::map<size_t, Sparse> byCoordinate;
      for (const auto& [index, slope] : slopes) {
        std::vector<mpz_class> coordinates = arithmetic_.coordinates(slope);
        for (size_t at = 0; at < coordinates.size(); ++at)
          if (coordinates[at] != 0)
            byCoordinate[at].emplace_back(index, std::move(coordinates[at]));
      }
      budget_.spend(2 * slopes.size());
      for (auto& [at, equation] : byCoordinate)
        equations.push_back(std::move(equation));
    }
    return equations;
  }

  /// Gives the others, and one of each set whose slopes are in a ratio.
  std::set<uint32_t> takeLoneAndPairedDirections() {
    // One draw fixes the ratio, and the others test it.
    constexpr unsigned draws = 3;
    std::vector<Sparse> slopes(directions_.size());
    for (uint32_t draw = 0, row = 0; draw < draws; ++draw)
      for (const Sparse& equation : drawEquations()) {
        for (const auto& [index, slope] : equation)
          slopes[index].emplace_back(row, slope);
        ++row;
      }
    std::set<uint32_t> distinct;
    // By the slopes, scaled so that the first is 1: the direction, and that scale.
    std::map<Sparse, std::pair<uint32_t, mpz_class>> firstWith;
    for (uint32_t index = 0; index < directions_.size(); ++index) {
      if (slopes[index].empty()) {
        keep({{index, 1}});
        continue;
      }
      mpz_class scale = arithmetic_.base().inverse(slopes[index][0].second);
      for (auto& [row, slope] : slopes[index])
        arithmetic_.multiply(slope, slope, scale);
      auto [first, isNew] = firstWith.try_emplace(slopes[index], index, scale);
      if (isNew)
        distinct.insert(index);
      else
        keep({{first->second.first, 1},
              {index, arithmetic_.negated(arithmetic_.quotient(scale, first->second.second))}});
    }
    return distinct;
  }

  void keep(const Sparse& combination) {
    Accumulator total;
    for (const auto& [index, factor] : combination)
      addMultiple(arithmetic_, total, factor, directions_[index], budget_);
    free_.push_back(withoutZeros(std::move(total)));
  }

  const System& system_;
  const gates::Arithmetic& arithmetic_;
  Assignment& assignment_;
  Calculus& calculus_;
  Budget& budget_;
  std::vector<Sparse> directions_, free_;
  /// For each hint, its step in each direction.
  std::unordered_map<GateId, Sparse> stepsOf_;
};

} // namespace

std::vector<Sparse> findFreeDirections(const System& system, const Assignment& assignment, Calculus& calculus,
                                       Budget& budget, const std::set<GateId>& ignored) {
  auto isHeld = [&](GateId hint) { return assignment.isHeld(hint); };
  // By length. Short equations go first, as they fill in least.
  std::multimap<size_t, Sparse> equations;
  for (GateId constraint : system.constraints) {
    if (system.network[constraint].isRandom() || budget.isSpent() || ignored.contains(constraint) ||
        std::ranges::all_of(calculus.coneOf(constraint).hints, isHeld))
      continue;
    Sparse slopes = calculus.gradient(constraint);
    std::erase_if(slopes, [&](const auto& slope) { return isHeld(slope.first); });
    size_t length = slopes.size();
    equations.emplace(length, std::move(slopes));
  }
  Echelon echelon(system.arithmetic(), budget);
  for (const auto& [length, equation] : equations)
    echelon.add(equation);
  std::vector<Sparse> directions;
  for (const auto& [hint, entry] : system.hints)
    if (!isHeld(hint) && echelon.isFree(hint) && !budget.isSpent())
      directions.push_back(echelon.solution(hint));
  return directions;
}

std::vector<Sparse> sieveByChallenges(std::vector<Sparse> directions, const System& system,
                                      Assignment& assignment, Calculus& calculus, Budget& budget) {
  auto isRandom = [&](GateId constraint) { return system.network[constraint].isRandom(); };
  if (directions.empty() || std::ranges::none_of(system.constraints, isRandom))
    return directions;
  return ChallengeSieve(system, assignment, calculus, budget, std::move(directions)).run();
}

} // namespace spc::audit

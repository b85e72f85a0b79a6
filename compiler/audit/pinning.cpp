#include "compiler/audit/pinning.h"

#include "compiler/ir/analysis.h"

#include <algorithm>

// Two rules, applied until neither finds more. An entry is *open* until it is pinned.
//
// 1. A constraint of degree 1 or 2 in its only open entry leaves it one value or two.
// 2. A linear constraint on entries with leeways says that sum w_i t_i = 0 in the field. If the greatest that
//    sum |w_i t_i| can be is below p, this holds in the integers. The t of the heaviest weight is then 0 if
//    the lighter terms together cannot reach that weight, and so on down. This is why digits are unique.
namespace spc::audit {
namespace {

class Pinner {
public:
  Pinner(const System& system, Calculus& calculus, Budget& budget)
      : system_(system), field_(system.circuit.field), calculus_(calculus), budget_(budget) {}

  std::unordered_map<GateId, Leeway> run() {
    for (const auto& [hint, entry] : system_.hints)
      if (const ir::Definition& table = system_.tableOf(hint); table.owesRange)
        leeways_[hint] = leewayIn(*table.range, system_.network.value(hint).number);
    for (GateId constraint : system_.constraints) {
      if (system_.network[constraint].isRandom() || budget_.isSpent())
        continue;
      for (GateId hint : calculus_.coneOf(constraint).hints)
        constraintsOn_[hint].push_back(constraint);
      revisit(constraint);
    }
    while (!pending_.empty() && !budget_.isSpent())
      examine(pending_.extract(pending_.begin()).value().second);
    return std::move(leeways_);
  }

private:
  Leeway leewayIn(const ir::Range& range, const mpz_class& spelling) const {
    mpz_class honest = ir::lifted(field_, spelling, range);
    Leeway leeway{1, std::max<mpz_class>(honest - range.low, range.high - honest)};
    if (range.size() == 2)
      leeway.other = field_.fromInteger(range.low + range.high - honest);
    return leeway;
  }

  bool isOpen(GateId hint) const {
    auto known = leeways_.find(hint);
    return known == leeways_.end() || !known->second.isPinned();
  }

  /// Small constraints go first, so that a wide one is not examined again for each entry that they pin.
  void revisit(GateId constraint) { pending_.emplace(calculus_.coneOf(constraint).gates.size(), constraint); }

  void narrow(GateId hint, Leeway leeway) {
    leeways_[hint] = std::move(leeway);
    budget_.spend(constraintsOn_[hint].size());
    for (GateId constraint : constraintsOn_[hint])
      revisit(constraint);
  }

  void examine(GateId constraint) {
    std::vector<GateId> open = calculus_.coneOf(constraint).hints;
    budget_.spend(1 + open.size());
    std::erase_if(open, [&](GateId hint) { return !isOpen(hint); });
    if (open.size() == 1)
      solve(constraint, open[0]);
    else if (!open.empty() && calculus_.degree(constraint, [&](GateId hint) { return isOpen(hint); }) == 1)
      pinDigits(calculus_.gradient(constraint));
  }

  void solve(GateId constraint, GateId hint) {
    std::optional<mpz_class> step = calculus_.stepToOtherRoot(constraint, hint);
    if (!step)
      return;
    mpz_class other = field_.add(system_.network.value(hint).number, *step);
    auto known = leeways_.find(hint);
    bool hadTwo = known != leeways_.end() && known->second.other;
    if (*step == 0 || (hadTwo && known->second.other != other))
      narrow(hint, {});
    else if (!hadTwo)
      narrow(hint, {*step, 1, other});
  }

  void pinDigits(Sparse slopes) {
    std::erase_if(slopes, [&](const auto& slope) { return !isOpen(slope.first); });
    if (slopes.size() == 1)
      return narrow(slopes[0].first, {});
    if (slopes.empty() || field_.isBinary ||
        !std::ranges::all_of(slopes, [&](const auto& slope) { return leeways_.contains(slope.first); }))
      return;
    // The equation may have been scaled. The lightest digit is likely to be the first or the last.
    for (const mpz_class& scale :
         {mpz_class(1), field_.inverse(slopes.front().second), field_.inverse(slopes.back().second)}) {
      std::vector<std::pair<mpz_class, GateId>> weights;
      mpz_class total;
      for (const auto& [hint, slope] : slopes) {
        const Leeway& leeway = leeways_.at(hint);
        weights.emplace_back(abs(field_.toSigned(field_.fromInteger(scale * slope * leeway.step))), hint);
        total += weights.back().first * leeway.reach;
      }
      budget_.spend(4 * slopes.size());
      if (total >= field_.modulus)
        continue;
      std::ranges::sort(weights, std::greater());
      for (const auto& [weight, hint] : weights) {
        total -= weight * leeways_.at(hint).reach;
        if (weight <= total)
          break;
        narrow(hint, {});
      }
      return;
    }
  }

  const System& system_;
  const abi::BaseField& field_;
  Calculus& calculus_;
  Budget& budget_;
  std::unordered_map<GateId, Leeway> leeways_;
  std::unordered_map<GateId, std::vector<GateId>> constraintsOn_;
  /// Constraints, after the sizes of their cones.
  std::set<std::pair<size_t, GateId>> pending_;
};

} // namespace

std::unordered_map<GateId, Leeway> findLeeways(const System& system, Calculus& calculus, Budget& budget) {
  return Pinner(system, calculus, budget).run();
}

} // namespace spc::audit

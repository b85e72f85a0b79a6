#include "runtime/abi/opening_plan.h"

#include "runtime/base/support/bits.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace spc::abi {
namespace {

constexpr unsigned mostGrindingBits = 17, mostQueries = 1024, digestBytes = 32;

/// Minimises proof bytes plus the prover's work, at a rate of exchange under which doubling the work
/// must save about 200 kB.
class OpeningSearch {
public:
  OpeningSearch(const OpeningGoal& goal, uint64_t committedBytes)
      : goal_(goal), wordBytes_(goal.field.wordBytes()), elementBytes_(wordBytes_ * goal.degree),
        twoAdicity_(std::min(goal.field.twoAdicity(), mostCodeBits)),
        bytesPerWork_(200e3 / (2.0 * static_cast<double>(committedBytes) + 2e6)),
        // Grinding costs a small share of hashing the codeword.
        grindingBits_(std::min(
            {std::max(ceilLog2(committedBytes), 17U) - 11, mostGrindingBits, goal.securityBits / 4})) {}

  struct Choice {
    OpeningPlan plan;
    double cost = 0;
  };
  using Best = std::optional<Choice>;

  /// Tries every code for a level of the given rows and columns.
  void tryCodes(Best& best, Level level, uint64_t openings, unsigned entryBytes, bool mayRecurse) {
    unsigned first = ceilLog2(level.columns) + 1, tried = 0;
    for (unsigned codeBits = first; codeBits <= twoAdicity_ && tried < 5; ++codeBits) {
      level.codeBits = codeBits;
      if (chooseQueries(level, openings)) {
        ++tried;
        consider(best, level, entryBytes, mayRecurse);
      }
    }
  }

  /// The fewest queries that reach the goal, with blinders for `openings` sets of them. With no
  /// openings the blinders stay as they are.
  bool chooseQueries(Level& level, uint64_t openings) const {
    level.grindingBits = grindingBits_;
    for (level.queries = 1; level.queries <= std::min<uint64_t>(mostQueries, level.codeLength() / 2);) {
      if (openings != 0)
        level.blinders = openings * level.queries;
      if (level.messageLength() >= level.codeLength() || level.blinders > mostBlinders)
        return false;
      double reached = level.querySecurity();
      if (reached >= goal_.securityBits)
        return true;
      double needed = level.queries * (goal_.securityBits - grindingBits_) / (reached - grindingBits_);
      level.queries = std::max<uint32_t>(level.queries + 1, std::min<double>(needed, mostQueries + 1));
    }
    return false;
  }

  void consider(Best& best, const Level& level, unsigned entryBytes, bool mayRecurse) {
    double columnBytes = level.rows() * entryBytes + (level.blinders != 0 ? elementBytes_ + saltBytes : 0);
    double pathDigests = level.codeBits - std::log2(level.queries) + 1;
    double bytes = 2 * digestBytes + 8 + level.queries * (columnBytes + pathDigests * digestBytes) +
                   static_cast<double>((level.blinders + 2 * level.rowBits + 2) * elementBytes_);
    // Each column has a leaf and a node to hash, and short ones leave vector lanes idle.
    double work = static_cast<double>(level.codeLength()) * (columnBytes + 256);
    Choice choice{{{level}}, bytes + work * bytesPerWork_};

    auto wholeBytes = static_cast<double>(level.columns * elementBytes_);
    const Best& next = mayRecurse ? recursion(ceilLog2(level.columns)) : none_;
    bool recurses = next && next->cost < wholeBytes;
    if (recurses)
      choice.plan.levels.insert(choice.plan.levels.end(), next->plan.levels.begin(), next->plan.levels.end());
    choice.cost += recurses ? next->cost : wholeBytes;
    choice.plan.bytes = std::ceil(bytes + (recurses ? static_cast<double>(next->plan.bytes) : wholeBytes));
    if (!best || choice.cost < best->cost)
      best = choice;
  }

private:
  const Best& recursion(unsigned bits) {
    if (auto known = recursions_.find(bits); known != recursions_.end())
      return known->second;
    Best best;
    for (unsigned rowBits = 2; rowBits <= std::min(bits, mostRowBits); ++rowBits)
      tryCodes(best, {static_cast<uint8_t>(rowBits), powerOfTwo(bits - rowBits)}, 0, elementBytes_, true);
    return recursions_[bits] = best;
  }

  const OpeningGoal& goal_;
  unsigned wordBytes_, elementBytes_, twoAdicity_;
  double bytesPerWork_;
  unsigned grindingBits_;
  std::map<unsigned, Best> recursions_;
  const Best none_;
};

std::optional<OpeningPlan> planOf(const OpeningSearch::Best& best) {
  return best ? std::optional(best->plan) : std::nullopt;
}

} // namespace

double Level::querySecurity() const {
  double rate = static_cast<double>(messageLength()) / static_cast<double>(codeLength());
  return grindingBits - queries * std::log2((1 + rate) / 2);
}

double Level::foldSecurity(double log2FieldSize) const {
  // n / |E| for the fold and 2 / |E| for its round. The mask's coefficient errs with chance
  // (n + 1) / (|E| - 1), which is less.
  return log2FieldSize - std::log2(static_cast<double>(codeLength() + 2));
}

double OpeningPlan::security(double log2FieldSize) const {
  double bits = log2FieldSize;
  for (const Level& level : levels)
    bits = std::min({bits, level.querySecurity(), level.foldSecurity(log2FieldSize)});
  return bits;
}

std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, unsigned bits, uint64_t openings) {
  OpeningSearch search(goal, powerOfTwo(bits) * goal.field.wordBytes());
  OpeningSearch::Best best;
  for (unsigned rowBits = 0; rowBits <= std::min(bits, mostRowBits); ++rowBits)
    search.tryCodes(best, {static_cast<uint8_t>(rowBits), powerOfTwo(bits - rowBits)},
                    goal.isHiding ? openings : 0, goal.field.wordBytes(), true);
  return planOf(best);
}

std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, Level first) {
  OpeningSearch search(goal, first.rows() * first.columns * goal.field.wordBytes());
  OpeningSearch::Best best;
  if (search.chooseQueries(first, 0) && first.queries <= first.blinders)
    search.consider(best, first, goal.field.wordBytes(), true);
  return planOf(best);
}

std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size) {
  unsigned elementBytes = goal.field.wordBytes() * goal.degree;
  OpeningSearch search(goal, size * elementBytes);
  OpeningSearch::Best best;
  search.tryCodes(best, {0, size}, 1, elementBytes, false);
  return planOf(best);
}

} // namespace spc::abi

#include "runtime/abi/first_opening_search.h"

#include "runtime/base/support/bits.h"

#include <algorithm>
#include <map>

namespace spc::abi::version1 {
namespace {

constexpr unsigned digestBytes = 32, nonceBytes = 8;
/// Longer codes need fewer queries, but past this many lengths the saving no longer pays for the work.
constexpr unsigned codesTried = 5;
/// With fewer rows than 2^this, a further level would not shrink the vector enough to pay for its queries.
constexpr unsigned leastRecursiveRowBits = 2;

// The rate of exchange between size and time. Work counts the bytes that the prover hashes. The usual work
// is a codeword twice as long as the data, plus a fixed part, and doubling it must save this much proof.
constexpr uint64_t bytesWorthADoubling = 200'000, fixedWork = 2'000'000;
/// Each column has a leaf and a node to hash, and short ones leave vector lanes idle.
constexpr uint64_t workPerColumn = 256;

/// Proof of work should cost a small share of hashing the codeword: one hash for every 2^11 bytes committed.
/// It never gives more than a quarter of the level.
unsigned grindingBitsFor(uint64_t committedBytes, unsigned securityBits) {
  constexpr unsigned bytesPerHashBits = 11, leastBits = 6, mostBits = 17;
  unsigned affordable = std::max(ceilLog2(committedBytes), bytesPerHashBits + leastBits) - bytesPerHashBits;
  return std::min({affordable, mostBits, securityBits / 4});
}

/// -log2 of (1 + rate) / 2, which is (n + k) / 2n.
FixedBits securityOfOneQuery(const Level& level) {
  return (level.codeBits + 1) * oneBit - log2Above(level.codeLength() + level.messageLength());
}

/// Bytes of proof, times `oneBit`: the length of a shared Merkle path is no whole number.
using FixedBytes = __int128_t;

FixedBytes fixed(FixedBytes bytes) { return bytes * oneBit; }

/// Minimises the proof's bytes plus the prover's work, at the rate of exchange above.
class OpeningSearch {
public:
  OpeningSearch(const OpeningGoal& goal, uint64_t committedBytes)
      : goal_(goal), elementBytes_(goal.field.wordBytes() * goal.degree),
        twoAdicity_(std::min(goal.field.twoAdicity(), mostCodeBits)),
        usualWork_(2 * committedBytes + fixedWork),
        grindingBits_(grindingBitsFor(committedBytes, goal.securityBits)) {}

  struct Choice {
    OpeningPlan plan;
    FixedBytes cost = 0;
  };
  using Best = std::optional<Choice>;

  /// Tries the shortest codes that can serve a level of the given rows and columns.
  void tryCodes(Best& best, Level level, uint64_t openings, unsigned entryBytes, bool mayRecurse) {
    unsigned first = ceilLog2(level.columns) + 1, tried = 0;
    for (unsigned codeBits = first; codeBits <= twoAdicity_ && tried < codesTried; ++codeBits) {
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
    FixedBits wanted = (goal_.securityBits - grindingBits_) * oneBit;
    for (level.queries = 1; level.queries <= std::min<uint64_t>(mostQueries, level.codeLength() / 2);) {
      if (openings != 0)
        level.blinders = openings * level.queries;
      if (level.messageLength() >= level.codeLength() || level.blinders > mostBlinders)
        return false;
      FixedBits each = securityOfOneQuery(level);
      if (level.queries * each >= wanted)
        return true;
      // More blinders only weaken each query, so no count below this quotient can do.
      level.queries =
          std::max<uint32_t>(level.queries + 1, std::min<int64_t>(wanted / each, mostQueries + 1));
    }
    return false;
  }

  /// Prices a level, with the cheaper way to fix its u, and keeps it if it is the best so far.
  void consider(Best& best, const Level& level, unsigned entryBytes, bool mayRecurse) {
    uint64_t columnBytes = level.rows() * entryBytes + (level.blinders != 0 ? elementBytes_ + saltBytes : 0);
    // The paths of t queries share their top log2(t) nodes or so.
    FixedBytes pathDigests = (level.codeBits + 1) * oneBit - log2Below(level.queries);
    // The tail of u, two coefficients for each row bit, the mask's value and the inner product.
    uint64_t elements = level.blinders + 2 * level.rowBits + 2;
    FixedBytes bytes = fixed(2 * digestBytes + nonceBytes + elements * elementBytes_) +
                       level.queries * (fixed(columnBytes) + pathDigests * digestBytes);
    FixedBytes work = fixed(level.codeLength()) * (columnBytes + workPerColumn);
    Choice choice{.plan = {.levels = {level}}, .cost = bytes + work * bytesWorthADoubling / usualWork_};

    FixedBytes wholeBytes = fixed(level.columns * elementBytes_);
    const Best& next = mayRecurse ? recursion(ceilLog2(level.columns)) : none_;
    bool recurses = next && next->cost < wholeBytes;
    if (recurses)
      choice.plan.levels.insert(choice.plan.levels.end(), next->plan.levels.begin(), next->plan.levels.end());
    choice.cost += recurses ? next->cost : wholeBytes;
    if (!best || choice.cost < best->cost)
      best = choice;
  }

private:
  /// The best way to commit to a u of 2^bits entries as a further level.
  const Best& recursion(unsigned bits) {
    if (auto known = recursions_.find(bits); known != recursions_.end())
      return known->second;
    Best best;
    for (unsigned rowBits = leastRecursiveRowBits; rowBits <= std::min(bits, mostRowBits); ++rowBits)
      tryCodes(best, {static_cast<uint8_t>(rowBits), powerOfTwo(bits - rowBits)}, 0, elementBytes_, true);
    return recursions_[bits] = best;
  }

  const OpeningGoal& goal_;
  unsigned elementBytes_, twoAdicity_;
  uint64_t usualWork_;
  unsigned grindingBits_;
  std::map<unsigned, Best> recursions_;
  const Best none_;
};

OpeningSearch searchAround(const OpeningGoal& goal, const Level& first) {
  return {goal, first.rows() * first.columns * goal.field.wordBytes()};
}

std::optional<OpeningPlan> planOf(const OpeningSearch::Best& best) {
  return best ? std::optional(best->plan) : std::nullopt;
}

} // namespace

std::optional<OpeningPlan> planOpening(const OpeningGoal& goal, unsigned bits, uint64_t openings) {
  OpeningSearch search(goal, powerOfTwo(bits) * goal.field.wordBytes());
  OpeningSearch::Best best;
  for (unsigned rowBits = 0; rowBits <= std::min(bits, mostRowBits); ++rowBits)
    search.tryCodes(best, {static_cast<uint8_t>(rowBits), powerOfTwo(bits - rowBits)}, openings,
                    goal.field.wordBytes(), true);
  return planOf(best);
}

bool choosePublishedQueries(const OpeningGoal& goal, Level& first, uint64_t openings) {
  return searchAround(goal, first).chooseQueries(first, openings) && first.queries <= first.blinders;
}

std::optional<OpeningPlan> planPublishedOpening(const OpeningGoal& goal, Level first) {
  OpeningSearch::Best best;
  if (choosePublishedQueries(goal, first, 0))
    searchAround(goal, first).consider(best, first, goal.field.wordBytes(), true);
  return planOf(best);
}

std::optional<OpeningPlan> planPadOpening(const OpeningGoal& goal, uint64_t size) {
  unsigned elementBytes = goal.field.wordBytes() * goal.degree;
  OpeningSearch search(goal, size * elementBytes);
  OpeningSearch::Best best;
  search.tryCodes(best, {0, size}, 1, elementBytes, false);
  return planOf(best);
}

} // namespace spc::abi::version1

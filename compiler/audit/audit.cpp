#include "compiler/audit/audit.h"

#include "compiler/audit/directions.h"
#include "compiler/audit/findings.h"
#include "compiler/audit/first_moves.h"
#include "compiler/audit/repair.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::audit {
namespace {

// What each stage may spend. A unit takes about 50 ns in the programs of bench/audit.py.
constexpr uint64_t pinningWork = 20'000'000, linearWork = 30'000'000, sieveWork = 10'000'000;
constexpr uint64_t otherRootsWork = 3'000'000;
constexpr uint64_t leastSearchWork = 10'000'000, searchWorkPerEntry = 4'000;
/// What each first move may use at first. Those that need more go again, with `growth` times as much.
constexpr uint64_t firstAllowance = 1'000, growth = 16;
/// A repair along a direction has to visit all its entries, so it gets this much more for each.
constexpr uint64_t allowancePerStep = 200;

/// Where the search starts: from a free direction, or else from one entry.
struct Start {
  GateId hint = noGate;
  const Sparse* direction = nullptr;
};

class Search {
public:
  explicit Search(System& system)
      : system_(system), assignment_(system, budget_), calculus_(system, budget_), findings_(system) {}

  Result run() {
    Result result{.hintEntries = system_.hints.size()};
    budget_.allow(pinningWork);
    leeways_ = findLeeways(system_, calculus_, budget_);
    for (const auto& [hint, leeway] : leeways_)
      if (leeway.isPinned()) {
        assignment_.hold(hint);
        ++result.pinnedEntries;
      }
    if (result.pinnedEntries == result.hintEntries)
      return result;

    budget_.allow(linearWork);
    std::vector<Sparse> directions = findFreeDirections(system_, assignment_, calculus_, budget_);
    result.wasCutShort = budget_.isSpent();
    budget_.allow(sieveWork);
    directions = sieveByChallenges(std::move(directions), system_, assignment_, calculus_, budget_);
    result.wasCutShort |= budget_.isSpent();
    result.freeDirections = directions.size();

    tryScratchEntries();
    result.wasCutShort |= !tryAll(startsInTurn(directions));
    result.wasCutShort |= !tryOtherRoots();
    result.findings = findings_.worstFirst();
    return result;
  }

private:
  /// The declarations take turns, and each goes from both ends of its tables inward. So a search that is cut
  /// short has still seen every declaration, and the edges at which loops go wrong.
  std::vector<Start> startsInTurn(const std::vector<Sparse>& directions) const {
    std::map<std::pair<bool, size_t>, std::vector<Start>> queues;
    for (const Sparse& direction : directions)
      queues[{false, findings_.declarationOf(direction[0].first)}].push_back(
          {direction[0].first, &direction});
    for (const auto& [hint, entry] : system_.hints)
      if (!assignment_.isHeld(hint))
        queues[{true, findings_.declarationOf(hint)}].push_back({hint});
    std::vector<Start> starts;
    for (size_t turn = 0; !queues.empty(); ++turn) {
      for (const auto& [key, queue] : queues)
        starts.push_back(queue[turn % 2 == 0 ? turn / 2 : queue.size() - 1 - turn / 2]);
      std::erase_if(queues, [&](const auto& queue) { return queue.second.size() == turn + 1; });
    }
    return starts;
  }

  /// A prover that works from other data changes all the hints at once, which passes if no assert ties them
  /// to the
  /// real data. Such work often starts in scratch space.
  void tryScratchEntries() {
    constexpr uint64_t workPerGate = 8;
    uint64_t end = budget_.spent() + leastSearchWork;
    for (GateId entry : system_.scratchEntries)
      if (budget_.spent() < end)
        tryMove({{entry, system_.circuit.field.add(system_.network.value(entry).number, 1)}},
                std::min(workPerGate * system_.network.size(), end - budget_.spent()));
  }

  /// Whether it got through them.
  bool tryOtherRoots() {
    budget_.allow(otherRootsWork);
    std::vector<Move> moves = movesToOtherRoots(system_, assignment_, calculus_, budget_);
    bool isFinished = !budget_.isSpent();
    uint64_t end = budget_.spent() + otherRootsWork;
    for (const Move& move : moves)
      isFinished &= findings_.isSettled(move[0].first) ||
                    (budget_.spent() < end && tryMove(move, (end - budget_.spent()) / growth));
    return isFinished;
  }

  /// Likewise.
  bool tryAll(std::vector<Start> starts) {
    budget_.allow(pinningWork);
    FirstMoves firstMoves(system_, assignment_, calculus_, leeways_, budget_);
    uint64_t end = budget_.spent() + leastSearchWork + searchWorkPerEntry * system_.hints.size();
    for (uint64_t allowance = firstAllowance; !starts.empty(); allowance *= growth) {
      std::vector<Start> unfinished;
      for (size_t at = 0; at < starts.size(); ++at) {
        if (budget_.spent() >= end)
          return false;
        const Start& start = starts[at];
        if (findings_.isSettled(start.hint))
          continue;
        // Early starts get more, or a circuit in which every repair is long would spend all on the first
        // round.
        uint64_t share = (end - budget_.spent()) / (growth * growth * (at + 1));
        share += start.direction != nullptr ? allowancePerStep * start.direction->size() : 0;
        bool isFinished = true;
        for (const Move& move :
             start.direction != nullptr ? firstMoves.along(*start.direction) : firstMoves.of(start.hint))
          isFinished &= findings_.isSettled(start.hint) ||
                        (budget_.spent() < end &&
                         tryMove(move, std::min(std::max(allowance, share), end - budget_.spent())));
        if (!isFinished)
          unfinished.push_back(start);
      }
      starts = std::move(unfinished);
    }
    return true;
  }

  /// With the other hints following their formulas, and then, if any did, with them left as they are. Returns
  /// whether the allowance was enough.
  bool tryMove(const Move& move, uint64_t allowance) {
    bool isFinished = true;
    for (bool follows : {true, false}) {
      assignment_.followsFormulas = follows;
      assignment_.hasFollowed = false;
      budget_.allow(allowance);
      if (Repairer(system_, assignment_, calculus_, leeways_, budget_).repairAfter(move))
        findings_.consider(assignment_);
      else
        isFinished &= !budget_.isSpent();
      assignment_.takeBack(0);
      if (!assignment_.hasFollowed && isFinished)
        break;
    }
    return isFinished;
  }

  System& system_;
  Budget budget_;
  Assignment assignment_;
  Calculus calculus_;
  Findings findings_;
  std::unordered_map<GateId, Leeway> leeways_;
};

[[noreturn]] void askForSmallerSizes(const std::string& excess) {
  throw UserError(
      "the program is too large to audit: " + excess, {},
      "help: a missing assert shows at small sizes too, so give fewer rows, or smaller values with -D");
}

} // namespace

Result audit(const ir::Circuit& circuit, const Options& options) {
  // A hint that only other hints read is scratch space, which no proof commits to.
  std::vector<bool> isCommitted = ir::provedTables(circuit);
  mpz_class entries;
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    isCommitted[id] = isCommitted[id] && circuit.tables[id].kind == ir::Kind::Hint;
    if (isCommitted[id])
      entries += ir::pointCount(circuit.tables[id].axes);
  }
  if (entries > mostHintEntries)
    askForSmallerSizes(
        fmt::format("its hints have {} entries, and the limit is {}", entries.get_str(), mostHintEntries));

  try {
    System system(circuit, options, isCommitted);
    return entries == 0 ? Result{} : Search(system).run();
  } catch (const gates::TooLarge& excess) {
    if (entries == 0)
      return {.checkedStatement = false};
    askForSmallerSizes(fmt::format("evaluating it takes {}", excess.what()));
  }
}

} // namespace spc::audit

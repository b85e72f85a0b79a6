#include "compiler/plan/protocol/rehearsal.h"

namespace spc::plan {
namespace {

/// A challenge that folds words of the level, and that helps a claim on each vector of a list `bad` times.
void fold(Rehearsal& rehearsal, const std::string& kind, const abi::Level& level, const mpz_class& bad) {
  ChallengeRound& round = rehearsal.challenge(kind, 1, bad);
  round.badChallenges += level.badFoldChallenges();
  round.bounds.insert(level.isListDecoded() ? "list correlated agreement" : "proximity gap");
}

// One value of rho repairs a false claim. rho is never zero, and (e + 1) / (|E| - 1) <= (e + 2) / |E|
// whenever that is at most 1.
void mask(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  fold(rehearsal, name + ", the mask", level, 2);
}

void mergeConstraints(Rehearsal& rehearsal) {
  rehearsal.challenge("a merge of the pad's constraints", rehearsal.constraints, 1);
}

/// After the revealed y + rho mu. The two claims' errors and the cross term's give a quadratic in sigma.
void joinPad(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  mergeConstraints(rehearsal);
  rehearsal.message();
  fold(rehearsal, name + ", the pad's row", level, 2);
}

/// After the level's root.
void sample(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  ChallengeRound& round = rehearsal.challenge(name + ", a sample out of the domain", 1, 0);
  round.badChallenges += level.badSamples();
  round.bounds.insert("Schwartz-Zippel over a Johnson list");
}

/// u, or the root that stands for it, comes before the queries, and the opened columns after them.
void queries(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  ChallengeRound& round = rehearsal.challenge(name, 0, 0);
  round.queried = level;
  round.bounds.insert(level.isListDecoded() ? "Johnson radius" : "unique decoding");
  rehearsal.message();
}

void opening(Rehearsal& rehearsal, const abi::Tree& tree) {
  const std::vector<abi::Level>& levels = tree.opening.levels;
  if (levels[0].blinders != 0) {
    mask(rehearsal, rehearsal.nameOf(tree, 0), levels[0]);
    ++rehearsal.constraints;
  }
  if (tree.opening.carriesPad)
    joinPad(rehearsal, rehearsal.nameOf(tree, 0), levels[0]);
  for (size_t index = 0; index + 1 < levels.size(); ++index) {
    const abi::Level& next = levels[index + 1];
    if (next.isListDecoded())
      sample(rehearsal, rehearsal.nameOf(tree, index + 1), next);
    queries(rehearsal, rehearsal.nameOf(tree, index), levels[index]);
    rehearsal.challenge("a merge of column checks", levels[index].queries + (next.isListDecoded() ? 1 : 0),
                        next.listSize());
    for (unsigned bit = 0; bit < next.rowBits; ++bit) {
      rehearsal.message();
      rehearsal.foldRows(tree, index + 1, 2);
    }
  }
  queries(rehearsal, rehearsal.nameOf(tree, levels.size() - 1), levels.back());
}

} // namespace

// A first level's list is among the candidates, which every challenge counts.
void Rehearsal::foldRows(const abi::Tree& tree, size_t level, uint32_t degree) {
  const abi::Level& folded = tree.opening.levels[level];
  fold(*this, nameOf(tree, level) + ", a fold of rows", folded,
       degree * (level == 0 ? 1 : folded.listSize()));
}

void rehearseOpenings(Rehearsal& rehearsal) {
  const abi::ArgumentPlan& plan = rehearsal.walk.plan;
  for (size_t tree : plan.openingOrder())
    opening(rehearsal, plan.trees[tree]);
  if (plan.padOpening.levels.empty())
    return;
  mergeConstraints(rehearsal);
  mask(rehearsal, "pad, level 0", plan.padOpening.levels[0]);
  queries(rehearsal, "pad, level 0", plan.padOpening.levels[0]);
}

} // namespace spc::plan

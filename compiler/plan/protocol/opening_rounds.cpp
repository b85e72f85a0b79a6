#include "compiler/plan/protocol/rehearsal.h"

namespace spc::plan {
namespace {

// n values of rho fold a far mask into a close word, and one repairs a false claim. rho is never zero, and
// (n + 1) / (|E| - 1) <= (n + 2) / |E| whenever that is at most 1.
void mask(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  rehearsal.challenge(name + ", the mask", 1, level.badFoldChallenges() + 2);
}

/// u, or the root that stands for it, comes before the queries, and the opened columns after them.
void queries(Rehearsal& rehearsal, const std::string& name, const abi::Level& level) {
  rehearsal.message();
  rehearsal.challenge(name, 0, 0).queried = level;
  rehearsal.message();
}

void opening(Rehearsal& rehearsal, const abi::Tree& tree) {
  const std::vector<abi::Level>& levels = tree.opening.levels;
  if (levels[0].blinders != 0) {
    mask(rehearsal, rehearsal.nameOf(tree, 0), levels[0]);
    ++rehearsal.constraints;
  }
  for (size_t index = 0; index < levels.size(); ++index) {
    queries(rehearsal, rehearsal.nameOf(tree, index), levels[index]);
    if (index + 1 == levels.size())
      break;
    rehearsal.challenge("a merge of column checks", levels[index].queries, 1);
    for (unsigned bit = 0; bit < levels[index + 1].rowBits; ++bit) {
      rehearsal.message();
      rehearsal.foldRows(tree, index + 1, 2);
    }
  }
}

} // namespace

void Rehearsal::foldRows(const abi::Tree& tree, size_t level, uint32_t degree) {
  challenge(nameOf(tree, level) + ", a fold of rows", 1,
            tree.opening.levels[level].badFoldChallenges() + degree);
}

void rehearseOpenings(Rehearsal& rehearsal) {
  const abi::ArgumentPlan& plan = rehearsal.walk.plan;
  for (const abi::Tree& tree : plan.trees)
    opening(rehearsal, tree);
  if (plan.padSize == 0)
    return;
  rehearsal.challenge("a merge of the pad's constraints", rehearsal.constraints, 1);
  mask(rehearsal, "pad, level 0", plan.padOpening.levels[0]);
  queries(rehearsal, "pad, level 0", plan.padOpening.levels[0]);
}

} // namespace spc::plan

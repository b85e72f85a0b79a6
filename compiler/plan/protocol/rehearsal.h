#pragma once

#include "compiler/plan/protocol/soundness.h"

// Goes through the protocol as runtime/argument/verifier does, and notes only who speaks.
namespace spc::plan {

class Rehearsal {
public:
  Rehearsal(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk)
      : circuit(circuit), forms(forms), walk(walk), candidates_(walk.plan.candidates()) {}

  void message() { isInRound_ = false; }
  /// Draws `elements` challenges, which help a forger with a chance of at most `bad` / |E| for each witness
  /// that its root may stand for.
  ChallengeRound& challenge(const std::string& kind, uint64_t elements, const mpz_class& bad);
  /// A sumcheck's round on a bit that also chooses how the rows of one of the tree's levels are combined.
  void foldRows(const abi::Tree& tree, size_t level, uint32_t degree);
  std::string nameOf(const abi::Tree& tree, size_t level) const;

  const ir::Circuit& circuit;
  const CircuitForms& forms;
  const Walk& walk;
  std::vector<ChallengeRound> rounds;
  /// On the pad.
  uint64_t constraints = 0;

private:
  bool isInRound_ = false;
  mpz_class candidates_;
};

/// From the first challenge to one claim on each tree.
void rehearseWalk(Rehearsal& rehearsal);
/// From there to the end.
void rehearseOpenings(Rehearsal& rehearsal);

/// A bound on the degree of any proved assert in the program's challenges.
uint64_t challengeDegree(const ir::Circuit& circuit, const CircuitForms& forms);
/// The bits of each output and each proved assert, which get a random point.
std::vector<unsigned> rootBits(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk);

} // namespace spc::plan

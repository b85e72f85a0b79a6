#pragma once

#include "compiler/plan/protocol/steps.h"

#include <set>

// The soundness error, round by round, as Canetti and others define it for Fiat-Shamir.
//
// Call a transcript *doomed* while it holds a false claim, or a committed word that is far from the code. A
// false statement starts doomed, the verifier rejects a transcript that ends doomed, and no message of the
// prover's can change that. Only a lucky challenge can. A *round* is all the challenges between two messages.
// One hash decides them all, so a forger gets every chance in the round for one try, and those chances add.
// It may try any round as often as it likes, so the worst round sets the level.
//
// The rounds come from going through the protocol in the verifier's order. docs/soundness.md derives each
// challenge's error.
namespace spc::plan {

struct ChallengeRound {
  /// Each kind of challenge in it, with how often it comes.
  std::vector<std::pair<std::string, uint64_t>> parts;
  /// How many elements of E the verifier draws.
  uint64_t elements = 0;
  /// The error is at most this over |E|. A round of queries has the error of its level instead.
  mpz_class badChallenges;
  std::optional<abi::Level> queried;
  /// The results on which the error rests.
  std::set<std::string> bounds;

  /// -log2 of the error, rounded down. The round must have an error.
  abi::FixedBits security(const mpz_class& fieldSize) const;
  std::string describe() const;
};

/// Every round of a walk whose openings are planned, in order. Throws ir::CircuitError for an assert whose
/// degree has no useful bound.
std::vector<ChallengeRound> challengeRounds(const ir::Circuit& circuit, const CircuitForms& forms,
                                            const Walk& walk);

/// The worst round of one kind.
struct ErrorTerm {
  std::string round;
  abi::FixedBits bits = 0;
  /// The results on which it rests, as docs/soundness.md names them.
  std::string bound;
};

/// In the order in which the kinds first come. Rounds that cannot help a forger are left out. The last term
/// is for the Merkle digests, if there are any.
std::vector<ErrorTerm> errorTerms(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                                  const mpz_class& fieldSize);

/// The level that proof version 1 went by when it chose an extension. It takes each kind of challenge for a
/// round of its own, and so is no bound.
double version1Estimate(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                        unsigned degree);

} // namespace spc::plan

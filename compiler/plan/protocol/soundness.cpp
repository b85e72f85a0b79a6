#include "compiler/plan/protocol/soundness.h"

#include "compiler/plan/protocol/rehearsal.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>

namespace spc::plan {

ChallengeRound& Rehearsal::challenge(const std::string& kind, uint64_t elements, const mpz_class& bad) {
  if (!std::exchange(isInRound_, true))
    rounds.emplace_back();
  ChallengeRound& round = rounds.back();
  auto part = std::ranges::find(round.parts, kind, &std::pair<std::string, uint64_t>::first);
  if (part == round.parts.end())
    round.parts.emplace_back(kind, 1);
  else
    ++part->second;
  round.elements += elements;
  round.badChallenges += bad * candidates_;
  if (bad != 0)
    round.bounds.insert(candidates_ == 1 ? "Schwartz-Zippel" : "Schwartz-Zippel over a Johnson list");
  return round;
}

std::string Rehearsal::nameOf(const abi::Tree& tree, size_t level) const {
  return fmt::format("{}, level {}", tree.isPublished ? circuit.tables[tree.tables[0].table].name : "witness",
                     level);
}

abi::FixedBits ChallengeRound::security(const mpz_class& fieldSize) const {
  return queried ? queried->querySecurity() : abi::log2Below(fieldSize) - abi::log2Above(badChallenges);
}

std::string ChallengeRound::describe() const {
  if (queried)
    return fmt::format("{}, {} queries at rate {}/{} after {} bits of grinding", parts[0].first,
                       queried->queries, queried->messageLength(), queried->codeLength(),
                       queried->grindingBits);
  std::vector<std::string> words;
  words.reserve(parts.size());
  for (const auto& [kind, count] : parts)
    words.push_back(count == 1 ? kind : fmt::format("{} {} times", kind, count));
  return fmt::format("{}: {} / |E|", fmt::join(words, ", then "), badChallenges.get_str());
}

std::vector<ChallengeRound> challengeRounds(const ir::Circuit& circuit, const CircuitForms& forms,
                                            const Walk& walk) {
  Rehearsal rehearsal(circuit, forms, walk);
  rehearseWalk(rehearsal);
  rehearseOpenings(rehearsal);
  return std::move(rehearsal.rounds);
}

std::vector<ErrorTerm> errorTerms(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                                  const mpz_class& fieldSize) {
  std::vector<ChallengeRound> rounds = challengeRounds(circuit, forms, walk);
  std::vector<const ChallengeRound*> worst;
  for (const ChallengeRound& round : rounds) {
    if (!round.queried && round.badChallenges == 0)
      continue;
    auto alike = std::ranges::find_if(worst, [&](const ChallengeRound* other) {
      return !round.queried &&
             std::ranges::equal(std::views::keys(round.parts), std::views::keys(other->parts));
    });
    if (alike == worst.end())
      worst.push_back(&round);
    else if (round.badChallenges > (*alike)->badChallenges)
      *alike = &round;
  }
  std::vector<ErrorTerm> terms;
  terms.reserve(worst.size());
  for (const ChallengeRound* round : worst)
    terms.push_back({.round = round->describe(),
                     .bits = round->security(fieldSize),
                     .bound = fmt::format("{}", fmt::join(round->bounds, "; "))});
  const abi::Level* weakest = nullptr;
  for (const ChallengeRound& round : rounds)
    if (round.queried && (weakest == nullptr || round.queried->digestBytes < weakest->digestBytes))
      weakest = &*round.queried;
  if (weakest != nullptr)
    terms.push_back({.round = fmt::format("a collision of digests of {} bytes", weakest->digestBytes),
                     .bits = weakest->digestSecurity(),
                     .bound = "birthday bound"});
  return terms;
}

double version1Estimate(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                        unsigned degree) {
  uint64_t worst = 1;
  for (unsigned bits : rootBits(circuit, forms, walk))
    worst = std::max<uint64_t>(worst, bits + 1);
  worst += challengeDegree(circuit, forms);
  for (const abi::Step& step : walk.plan.steps)
    for (uint32_t roundDegree : step.degrees)
      worst = std::max<uint64_t>(worst, roundDegree);
  auto addOpening = [&](const abi::OpeningPlan& opening) {
    for (const abi::Level& level : opening.levels)
      worst = std::max(worst, level.codeLength() + 2);
  };
  for (const abi::Tree& tree : walk.plan.trees)
    addOpening(tree.opening);
  addOpening(walk.plan.padOpening);
  return degree * std::log2(circuit.field.size().get_d()) - std::log2(static_cast<double>(worst));
}

} // namespace spc::plan

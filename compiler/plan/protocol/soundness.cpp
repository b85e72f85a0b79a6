#include "compiler/plan/protocol/soundness.h"

#include "compiler/ir/analysis.h"
#include "compiler/plan/protocol/fraction_sums.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ranges>

namespace spc::plan {
namespace {

/// Of the numerator, in which each term is one weight times all the other denominators. `degrees` is by
/// table.
mpz_class numeratorDegree(const ir::Circuit& circuit, const std::vector<ir::FractionPart>& parts,
                          const std::vector<uint64_t>& degrees) {
  mpz_class ofDenominators = 0;
  uint64_t ofWeight = 0;
  for (const ir::FractionPart& part : parts) {
    ofDenominators +=
        ir::pointCount(circuit.tables[part.key].axes) * std::max(degrees[part.pole], degrees[part.key]);
    ofWeight = std::max(ofWeight, degrees[part.weight]);
  }
  return ofDenominators + ofWeight;
}

/// A bound on the degree of any proved assert in the program's challenges.
uint64_t challengeDegree(const ir::Circuit& circuit, const CircuitForms& forms) {
  std::vector<uint64_t> degrees;
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const std::optional<VertexForm>& form = forms[id].vertex;
    auto operandDegree = [&](uint32_t index) {
      const std::optional<abi::Edge>& edge = form->summand.operands[index].edge;
      return edge ? degrees[edge->table] : 0;
    };
    if (form)
      degrees.push_back(degreeRange(form->combiner, operandDegree).second);
    else
      degrees.push_back(circuit.tables[id].kind == ir::Kind::Challenge ? 1 : 0);
  }
  uint64_t worst = 0;
  for (const ir::Assertion& assertion : circuit.assertions) {
    if (!assertion.proved)
      continue;
    mpz_class degree = numeratorDegree(circuit, assertion.fractions, degrees) + degrees[assertion.difference];
    // Degrees saturate here, and a guess would not be a proof.
    if (degree >= powerOfTwo(62))
      throw ir::CircuitError(assertion.location,
                             "this assert has degree 2^62 or more in the challenges, so it proves nothing");
    worst = std::max<uint64_t>(worst, degree.get_ui());
  }
  return worst;
}

/// The bits of each output and each proved assert, which get a random point.
std::vector<unsigned> rootBits(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk) {
  std::vector<unsigned> bits;
  bits.reserve(circuit.outputs.size() + walk.plan.zeros.size());
  for (const ir::Output& output : circuit.outputs)
    bits.push_back(forms[output.table].bits);
  for (abi::TableId zero : walk.plan.zeros)
    bits.push_back(forms[zero].bits);
  return bits;
}

/// Goes through the protocol as runtime/argument/verifier does, and notes only who speaks.
class Rehearsal {
public:
  Rehearsal(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk)
      : circuit_(circuit), forms_(forms), walk_(walk) {}

  std::vector<ChallengeRound> run() {
    start();
    for (const abi::FractionSum& sum : walk_.plan.fractionSums)
      addFractions(sum);
    for (size_t index = 0; index < walk_.plan.steps.size(); ++index)
      step(index);
    for (const abi::Tree& tree : walk_.plan.trees)
      opening(tree);
    if (walk_.plan.padSize != 0)
      padOpening();
    return std::move(rounds_);
  }

private:
  void message() { isInRound_ = false; }

  /// Draws `elements` challenges, which help a forger with a chance of at most `bad` / |E|.
  ChallengeRound& challenge(const std::string& kind, uint64_t elements, uint64_t bad) {
    if (!std::exchange(isInRound_, true))
      rounds_.emplace_back();
    ChallengeRound& round = rounds_.back();
    auto part = std::ranges::find(round.parts, kind, &std::pair<std::string, uint64_t>::first);
    if (part == round.parts.end())
      round.parts.emplace_back(kind, 1);
    else
      ++part->second;
    round.elements += elements;
    round.badChallenges += bad;
    return round;
  }

  // One false output or assert dooms the transcript. Its error is a polynomial that is not zero, of degree c
  // in the program's challenges and v in the point, so by Schwartz and Zippel it vanishes with chance (c + v)
  // / |E|.
  void start() {
    uint64_t challenges = 0, coordinates = 0, mostCoordinates = 0;
    for (const ir::Definition& table : circuit_.tables)
      if (table.kind == ir::Kind::Challenge)
        challenges += ir::pointCount(table.axes).get_ui();
    for (unsigned bits : rootBits(circuit_, forms_, walk_)) {
      coordinates += bits;
      mostCoordinates = std::max<uint64_t>(mostCoordinates, bits);
    }
    if (challenges != 0)
      challenge("the program's challenges", challenges, challengeDegree(circuit_, forms_));
    if (coordinates != 0)
      challenge("the point for an output or an assert", coordinates, mostCoordinates);
  }

  void addFractions(const abi::FractionSum& sum) {
    for (unsigned rounds = 0; rounds < sum.bits; ++rounds) {
      for (unsigned round = 0; round < rounds; ++round) {
        message();
        challenge("a sumcheck round", 1, fractionRoundDegree);
      }
      message();
      check(sum.isHidden, sum.isHidden ? productsPerFractionLevel : 0);
      // What the level's four values are off by gives a polynomial of degree 2 in mu and lambda, which is not
      // zero.
      challenge("a level of fractions", 2, 2);
    }
    message();
    check(sum.isHidden, 0);
  }

  void step(size_t index) {
    const abi::Step& step = walk_.plan.steps[index];
    // The claims' errors make an affine form in the coefficients that is not zero.
    if (walk_.claims[index] > 1)
      challenge("a merge of claims", walk_.claims[index] - 1, 1);
    if (step.forwards)
      return;

    // The last rounds on a tree also choose how its rows are combined.
    const abi::Tree* tree =
        step.table >= forms_.size() ? &walk_.plan.trees[step.table - forms_.size()] : nullptr;
    for (size_t left = step.degrees.size(); uint32_t degree : step.degrees) {
      message();
      if (tree != nullptr && left-- <= tree->opening.levels[0].rowBits)
        foldRows(nameOf(*tree, 0), tree->opening.levels[0], degree);
      else
        challenge("a sumcheck round", 1, degree);
    }
    if (std::ranges::count(step.deliveries, abi::Delivery::Computed) != std::ssize(step.deliveries))
      message();
    check(step.isHidden, walk_.hiddenProducts[index]);
  }

  void check(bool isHidden, uint64_t hiddenProducts) {
    for (uint64_t product = 0; product < hiddenProducts; ++product) {
      message();
      challenge("a hidden product", 1, 1);
      message();
    }
    // A check on hidden values is put off, as is each product's identity and its revealed alpha.
    constraints_ += (isHidden ? 1 : 0) + 2 * hiddenProducts;
  }

  void foldRows(const std::string& name, const abi::Level& level, uint32_t degree) {
    challenge(name + ", a fold of rows", 1, level.badFoldChallenges() + degree);
  }

  // n values of rho fold a far mask into a close word, and one repairs a false claim. rho is never zero, and
  // (n + 1) / (|E| - 1) <= (n + 2) / |E| whenever that is at most 1.
  void mask(const std::string& name, const abi::Level& level) {
    message();
    challenge(name + ", the mask", 1, level.badFoldChallenges() + 2);
  }

  /// u, or the root that stands for it, comes before the queries, and the opened columns after them.
  void queries(const std::string& name, const abi::Level& level) {
    message();
    challenge(name, 0, 0).queried = level;
    message();
  }

  void opening(const abi::Tree& tree) {
    const std::vector<abi::Level>& levels = tree.opening.levels;
    if (levels[0].blinders != 0) {
      mask(nameOf(tree, 0), levels[0]);
      ++constraints_;
    }
    for (size_t index = 0; index < levels.size(); ++index) {
      queries(nameOf(tree, index), levels[index]);
      if (index + 1 == levels.size())
        break;
      challenge("a merge of column checks", levels[index].queries, 1);
      for (unsigned bit = 0; bit < levels[index + 1].rowBits; ++bit) {
        message();
        foldRows(nameOf(tree, index + 1), levels[index + 1], 2);
      }
    }
  }

  void padOpening() {
    challenge("a merge of the pad's constraints", constraints_, 1);
    mask("pad, level 0", walk_.plan.padOpening.levels[0]);
    queries("pad, level 0", walk_.plan.padOpening.levels[0]);
  }

  std::string nameOf(const abi::Tree& tree, size_t level) const {
    return fmt::format("{}, level {}",
                       tree.isPublished ? circuit_.tables[tree.tables[0].table].name : "witness", level);
  }

  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  const Walk& walk_;
  std::vector<ChallengeRound> rounds_;
  bool isInRound_ = false;
  /// On the pad.
  uint64_t constraints_ = 0;
};

} // namespace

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
  return Rehearsal(circuit, forms, walk).run();
}

std::vector<ErrorTerm> errorTerms(const std::vector<ChallengeRound>& rounds, const mpz_class& fieldSize) {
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
    terms.push_back({.round = round->describe(), .bits = round->security(fieldSize)});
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

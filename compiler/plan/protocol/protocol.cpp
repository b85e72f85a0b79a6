#include "compiler/plan/protocol/protocol.h"

#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/operands.h"
#include "compiler/plan/protocol/digest.h"
#include "compiler/plan/protocol/openings.h"
#include "runtime/abi/first_opening_search.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::plan {
namespace {

bool wantsZeroKnowledge(const ir::Circuit& circuit, ZeroKnowledge choice) {
  for (const ir::Definition& table : circuit.tables)
    if (table.kind == ir::Kind::Committed && choice == ZeroKnowledge::Off)
      throw ir::CircuitError(table.location, "a committed table needs zero knowledge", "remove --zk off");
  return choice == ZeroKnowledge::On ||
         (choice == ZeroKnowledge::Auto && std::ranges::any_of(circuit.tables, isPrivateLeaf));
}

// A circuit that can compute its own Fiat-Shamir challenge can be made to prove false statements, as
// Khovratovich, Rothblum and Soukhanov showed. So the statement is hashed more times in a row than the
// circuit has layers of arithmetic.
uint64_t chainLength(const ir::Circuit& circuit, const CircuitForms& forms, const abi::ArgumentPlan& plan) {
  std::vector<uint64_t> layers(forms.size());
  uint64_t deepest = 0;
  for (ir::TableId id = 0; id < layers.size(); ++id) {
    if (!forms[id].vertex)
      continue;
    for (ir::TableId need : forms[id].needs)
      layers[id] = std::max(layers[id], layers[need]);
    layers[id] += circuit.tables[id].body->depth + 1;
    deepest = std::max(deepest, layers[id]);
  }
  // A sum of fractions has a subtraction, and then a product and a sum for each level.
  for (const abi::FractionSum& sum : plan.fractionSums)
    deepest += 1 + 2 * sum.bits;
  return deepest + 1;
}

/// The worst round. A statement that the verifier checks outright has none, and rests on the hash alone.
ErrorTerm worstOf(std::vector<ErrorTerm> terms) {
  terms.push_back({.round = "the hash", .bits = mostSecurityBits * abi::oneBit});
  return std::ranges::min(terms, {}, &ErrorTerm::bits);
}

/// Tries extensions, and plans the openings and the error terms for one that reaches the level.
class ExtensionChoice {
public:
  ExtensionChoice(const ir::Circuit& circuit, const CircuitForms& forms, const Options& options,
                  Protocol& protocol)
      : circuit_(circuit), forms_(forms), options_(options), protocol_(protocol),
        most_(mostExtension(forms.words.base, options.extension)) {
    if (options.extension != 0)
      most_ = options.extension;
  }

  /// Returns the degree.
  unsigned choose() {
    abi::OpeningGoal least = leastGoal();
    if (protocol_.walk.plan.favour == abi::Favour::Speed)
      return least.degree;
    // Lists save queries, but need a larger field. That lengthens every message and slows every sumcheck, so
    // it must save a tenth of the proof.
    abi::OpeningGoal best = least;
    uint64_t bytesToBeat = bytesIn(least.degree);
    for (unsigned degree = least.degree; degree <= std::min(least.degree + 1, most_); ++degree) {
      abi::OpeningGoal goal = goalIn(degree);
      goal.allowsLists = true;
      if (reaches(goal) && bytesIn(degree) < (degree == least.degree ? bytesToBeat : bytesToBeat / 10 * 9)) {
        best = goal;
        bytesToBeat = bytesIn(degree);
      }
    }
    reaches(best);
    return best.degree;
  }

private:
  abi::OpeningGoal goalIn(unsigned degree) const {
    return {.field = forms_.words.base,
            .degree = degree,
            .securityBits = options_.securityBits,
            .isHiding = protocol_.walk.plan.padSize != 0,
            .favour = protocol_.walk.plan.favour,
            .version = options_.version};
  }

  // A code that is cut to fit a small E can make a proof ten times as large, so that is the last resort.
  abi::OpeningGoal leastGoal() {
    for (bool fitsCodesToField : {false, true}) {
      for (unsigned degree = std::max(options_.extension, 1U); degree <= most_; ++degree) {
        abi::OpeningGoal goal = goalIn(degree);
        // No challenge can give more bits than the field has.
        if (options_.extension == 0 &&
            mpz_sizeinbase(goal.extensionSize().get_mpz_t(), 2) < options_.securityBits)
          continue;
        goal.fitsCodesToField = fitsCodesToField;
        if (reaches(goal) && (fitsCodesToField || opensEarlierCommitments(goal)))
          return goal;
      }
    }
    throw UserError(fmt::format("cannot reach {} bits of security over {}: {}", options_.securityBits,
                                circuit_.field.name, shortfall_));
  }

  /// Version 1 chose other codes, and a commitment that it made may need all the degree that those gave it.
  bool opensEarlierCommitments(const abi::OpeningGoal& goal) const {
    const std::vector<abi::Tree>& trees = protocol_.walk.plan.trees;
    if (std::ranges::none_of(trees, &abi::Tree::isPublished) ||
        !goal.version.has(abi::decisions::compactOpenings))
      return true;
    return std::ranges::all_of(trees, [&](const abi::Tree& tree) {
      auto earlier =
          abi::version1::planOpening(goal, tree.committedBits(), tree.isPublished ? abi::defaultOpenings : 1);
      return !earlier || earlier->security(goal.extensionSize()) >= goal.securityBits * abi::oneBit;
    });
  }

  bool reaches(const abi::OpeningGoal& goal) {
    Walk& walk = protocol_.walk;
    walk.plan.allowsLists = goal.allowsLists;
    planOpenings(circuit_, goal, walk.plan);
    protocol_.terms = errorTerms(circuit_, forms_, walk, goal.extensionSize());
    ErrorTerm worst = worstOf(protocol_.terms);
    double level = options_.version.has(abi::decisions::countsRoundsInSequence)
                       ? abi::toDouble(worst.bits)
                       : version1Estimate(circuit_, forms_, walk, goal.degree);
    shortfall_ = fmt::format("an extension of degree {} gives {}, because of {}", goal.degree,
                             abi::formatBits(std::max(level, 0.0)), worst.round);
    return level >= options_.securityBits && level > 0;
  }

  /// Of the part of a proof that the choice affects, with the openings as they were last planned.
  uint64_t bytesIn(unsigned degree) const {
    return openingBytes(protocol_.walk.plan, forms_.words.base, degree).total() +
           protocol_.walk.messages * degree * forms_.words.base.wordBytes();
  }

  const ir::Circuit& circuit_;
  const CircuitForms& forms_;
  const Options& options_;
  Protocol& protocol_;
  unsigned most_;
  std::string shortfall_ = "no extension that fits is large enough";
};

} // namespace

abi::FieldSpec wordsOf(const ir::Circuit& circuit, const Options& options) {
  if (circuit.field.isBinary && circuit.field.bits() < abi::leastCommittedBinaryBits &&
      options.mostWordBits != 0 &&
      (ir::provesPrivateTables(circuit) ? options.version.has(abi::decisions::packedWords)
                                        : circuit.field.bits() == 1 && options.extension == 0 &&
                                              options.version.has(abi::decisions::publicBitsInWords)))
    return abi::wordFieldOf(circuit.field, options.mostWordBits);
  return abi::FieldSpec::extend(circuit.field, 1);
}

Protocol planProtocol(const ir::Circuit& circuit, const CircuitForms& forms, const Options& options,
                      FunctionSet& functions) {
  if (options.securityBits > mostSecurityBits)
    throw UserError(fmt::format("cannot reach {} bits of security: SHA-256 gives at most {}",
                                options.securityBits, mostSecurityBits));
  Protocol protocol{.interface = interfaceOf(circuit)};
  abi::Interface& interface = protocol.interface;
  interface.proofVersion = options.version.number();
  interface.zeroKnowledge = wantsZeroKnowledge(circuit, options.zeroKnowledge);

  Walk& walk = protocol.walk = planWalk(circuit, forms, interface.zeroKnowledge, options.version, functions);
  // Each tree's opening hides one more value.
  walk.plan.padSize = interface.zeroKnowledge ? walk.padEntries + walk.plan.trees.size() : 0;
  walk.plan.chainLength = chainLength(circuit, forms, walk.plan);
  walk.plan.requiredBits = options.securityBits;
  if (!walk.plan.trees.empty() && options.version.has(abi::decisions::compactOpenings))
    walk.plan.favour = options.favour;
  interface.field = forms.words.withDegree(ExtensionChoice(circuit, forms, options, protocol).choose());
  interface.securityBits = std::max(abi::toDouble(worstOf(protocol.terms).bits), 0.0);
  interface.digest = argumentDigest(statementDigest(circuit, interface), walk.plan);
  return protocol;
}

abi::Interface interfaceOf(const ir::Circuit& circuit) {
  abi::Interface interface;
  for (const ir::Definition& table : circuit.tables) {
    if (table.kind != ir::Kind::Input && table.kind != ir::Kind::Witness && table.kind != ir::Kind::Committed)
      continue;
    auto visibility = table.kind == ir::Kind::Input     ? abi::Visibility::Public
                      : table.kind == ir::Kind::Witness ? abi::Visibility::Witness
                                                        : abi::Visibility::Committed;
    interface.inputs.push_back(
        {table.name, visibility, table.shape, table.sparse, table.indexBound, typeOf(table.type())});
  }
  for (const ir::Output& output : circuit.outputs)
    interface.outputs.push_back({output.name, output.shape, output.isSigned, typeOf(output.range)});
  return interface;
}

unsigned mostExtension(const abi::BaseField& field, unsigned asked) {
  unsigned most = abi::maxElementBytes / field.wordBytes();
  if (asked > most)
    throw UserError(
        fmt::format("--extension {} is too large: over {} the limit is {}", asked, field.name, most));
  return most;
}

} // namespace spc::plan

#include "compiler/plan/protocol/protocol.h"

#include "compiler/plan/forms/limits.h"
#include "compiler/plan/forms/operands.h"
#include "compiler/plan/protocol/digest.h"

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

void planOpenings(const ir::Circuit& circuit, const abi::OpeningGoal& goal, abi::ArgumentPlan& plan) {
  if (plan.trees.empty())
    return;
  auto require = [&](const std::optional<abi::OpeningPlan>& opening, const abi::Tree& tree) {
    const ir::Definition& table = circuit.tables[tree.tables[0].table];
    if (!opening)
      throw ir::CircuitError(
          table.location,
          fmt::format("cannot commit to '{}' over {}: its largest subgroup of order 2^k, 2^{}, is too small",
                      table.name, goal.field.name, goal.field.twoAdicity()),
          "use --protocol ipcp, or a field such as goldilocks");
    return *opening;
  };
  for (abi::Tree& tree : plan.trees)
    tree.opening =
        require(abi::planOpening(goal, tree.bits, tree.isPublished ? abi::defaultOpenings : 1), tree);
  if (plan.padSize != 0)
    plan.padOpening = require(abi::planPadOpening(goal, plan.padSize), plan.trees[0]);
}

/// The worst round. A statement that the verifier checks outright has none, and rests on the hash alone.
ErrorTerm worstOf(std::vector<ErrorTerm> terms) {
  terms.push_back({.round = "the hash", .bits = mostSecurityBits * abi::oneBit});
  return std::ranges::min(terms, {}, &ErrorTerm::bits);
}

/// Plans the openings and the error terms for the least extension that reaches the level, and returns its
/// degree.
unsigned chooseExtension(const ir::Circuit& circuit, const CircuitForms& forms, const Options& options,
                         Protocol& protocol) {
  Walk& walk = protocol.walk;
  unsigned most = mostExtension(circuit.field, options.extension);
  std::string shortfall = "no extension that fits is large enough";
  for (unsigned degree = std::max(options.extension, 1U);
       degree <= (options.extension != 0 ? options.extension : most); ++degree) {
    mpz_class size = abi::FieldSpec{circuit.field, abi::FieldSpec::Coordinates(degree)}.size();
    // No challenge can give more bits than the field has.
    if (options.extension == 0 && mpz_sizeinbase(size.get_mpz_t(), 2) < options.securityBits)
      continue;
    planOpenings(circuit,
                 {.field = circuit.field,
                  .degree = degree,
                  .securityBits = options.securityBits,
                  .isHiding = walk.plan.padSize != 0,
                  .version = options.version},
                 walk.plan);
    protocol.terms = errorTerms(challengeRounds(circuit, forms, walk), size);
    ErrorTerm worst = worstOf(protocol.terms);
    double level = options.version.has(abi::decisions::countsRoundsInSequence)
                       ? abi::toDouble(worst.bits)
                       : version1Estimate(circuit, forms, walk, degree);
    if (level >= options.securityBits && level > 0)
      return degree;
    shortfall = fmt::format("an extension of degree {} gives {}, because of {}", degree,
                            abi::formatBits(std::max(level, 0.0)), worst.round);
  }
  throw UserError(fmt::format("cannot reach {} bits of security over {}: {}", options.securityBits,
                              circuit.field.name, shortfall));
}

} // namespace

Protocol planProtocol(const ir::Circuit& circuit, const CircuitForms& forms, const Options& options,
                      FunctionSet& functions) {
  if (options.securityBits > mostSecurityBits)
    throw UserError(fmt::format("cannot reach {} bits of security: SHA-256 gives at most {}",
                                options.securityBits, mostSecurityBits));
  Protocol protocol{.interface = interfaceOf(circuit)};
  abi::Interface& interface = protocol.interface;
  interface.proofVersion = options.version.number();
  interface.zeroKnowledge = wantsZeroKnowledge(circuit, options.zeroKnowledge);

  Walk& walk = protocol.walk = planWalk(circuit, forms, interface.zeroKnowledge, functions);
  // Each tree's opening hides one more value.
  walk.plan.padSize = interface.zeroKnowledge ? walk.padEntries + walk.plan.trees.size() : 0;
  walk.plan.chainLength = chainLength(circuit, forms, walk.plan);
  walk.plan.requiredBits = options.securityBits;
  interface.field = abi::FieldSpec::extend(circuit.field, chooseExtension(circuit, forms, options, protocol));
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
        {table.name, visibility, table.shape, table.sparse, table.indexBound, typeOf(table.range)});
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

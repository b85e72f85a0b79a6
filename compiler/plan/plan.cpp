#include "compiler/plan/plan.h"

#include "compiler/plan/digest.h"
#include "compiler/plan/limits.h"
#include "compiler/plan/operands.h"
#include "compiler/plan/report.h"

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

// No circuit can compute a hash chain longer than itself, and so none can foresee its challenges.
uint64_t chainLength(const ir::Circuit& circuit, const Evaluation& evaluation) {
  std::vector<uint64_t> layers(circuit.tables.size());
  uint64_t deepest = 0;
  for (ir::TableId id = 0; id < layers.size(); ++id) {
    if (!evaluation.forms[id])
      continue;
    for (abi::TableId need : evaluation.plan.tables[id].needs)
      layers[id] = std::max(layers[id], layers[need]);
    layers[id] += circuit.tables[id].body->depth + 1;
    deepest = std::max(deepest, layers[id]);
  }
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

double levelOf(const std::vector<ErrorTerm>& terms) {
  return std::clamp<double>(std::ranges::min(terms, {}, &ErrorTerm::bits).bits, 0, mostSecurityBits);
}

/// Plans the openings for the least extension that reaches the level, and returns its degree.
unsigned chooseExtension(const ir::Circuit& circuit, const Evaluation& evaluation, const Options& options,
                         Walk& walk) {
  unsigned mostDegree = abi::maxElementBytes / circuit.field.wordBytes();
  if (options.extension > mostDegree)
    throw UserError(fmt::format("--extension {} is too large: over {} the limit is {}", options.extension,
                                circuit.field.name, mostDegree));
  std::string shortfall = "no extension that fits is large enough";
  double baseBits = abi::FieldSpec{circuit.field, {0}}.log2Size();
  for (unsigned degree = std::max(options.extension, 1U);
       degree <= (options.extension != 0 ? options.extension : mostDegree); ++degree) {
    if (options.extension == 0 && degree * baseBits < options.securityBits)
      continue;
    planOpenings(circuit, {circuit.field, degree, options.securityBits, walk.plan.padSize != 0}, walk.plan);
    ErrorTerm worst =
        std::ranges::min(errorTerms(circuit, evaluation, walk, degree * baseBits), {}, &ErrorTerm::bits);
    if (worst.bits >= options.securityBits && worst.bits > 0)
      return degree;
    shortfall = fmt::format("an extension of degree {} gives {:.1f}, because of {}", degree,
                            std::max(worst.bits, 0.0), worst.round);
  }
  throw UserError(fmt::format("cannot reach {} bits of security over {}: {}", options.securityBits,
                              circuit.field.name, shortfall));
}

} // namespace

Plan planArgument(const ir::Circuit& circuit, const Options& options) {
  if (options.securityBits > mostSecurityBits)
    throw UserError(fmt::format("cannot reach {} bits of security: SHA-256 gives at most {}",
                                options.securityBits, mostSecurityBits));
  Plan plan;
  abi::Interface& interface = plan.interface = interfaceOf(circuit);
  interface.proofVersion = options.version.number();
  interface.zeroKnowledge = wantsZeroKnowledge(circuit, options.zeroKnowledge);

  Evaluation evaluation = planEvaluation(circuit, plan.functions);
  Walk walk = planWalk(circuit, evaluation, interface.zeroKnowledge, plan.functions);
  // Each tree's opening hides one more value.
  walk.plan.padSize = interface.zeroKnowledge ? walk.padEntries + walk.plan.trees.size() : 0;
  walk.plan.chainLength = chainLength(circuit, evaluation);
  walk.plan.requiredBits = options.securityBits;
  interface.field =
      abi::FieldSpec::extend(circuit.field, chooseExtension(circuit, evaluation, options, walk));

  std::vector<ErrorTerm> terms = errorTerms(circuit, evaluation, walk, interface.field.log2Size());
  interface.securityBits = levelOf(terms);
  interface.digest = argumentDigest(statementDigest(circuit, interface), walk.plan);
  PlannedArgument planned{circuit, evaluation, walk, interface, terms};
  plan.listing = listPlan(planned);
  plan.explanation = explainPlan(planned);
  plan.protocol = abi::serialise(walk.plan);
  plan.evaluation = std::move(evaluation.plan);
  return plan;
}

} // namespace spc::plan

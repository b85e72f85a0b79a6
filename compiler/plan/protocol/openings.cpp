#include "compiler/plan/protocol/openings.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

namespace spc::plan {
namespace {

bool isPadding(const ir::Definition& table, uint64_t position) {
  for (const ir::Axis& axis : std::views::reverse(table.axes)) {
    unsigned bits = ceilLog2(axis.size);
    if ((position & lowMask(bits)) >= axis.size)
      return true;
    position >>= bits;
  }
  return false;
}

// Clearing a position's low bits makes no index larger. So a part of a table is all padding if its first
// entry is.
abi::WitnessVector vectorOf(const ir::Circuit& circuit, const abi::Tree& tree, uint64_t padSize) {
  unsigned partBits = tree.bits - std::min(tree.committedBits(), abi::WitnessVector::mostPartBits);
  abi::WitnessVector vector{.bits = tree.committedBits(),
                            .isUsed = std::vector<bool>(powerOfTwo(tree.bits - partBits)),
                            .padSize = padSize};
  for (const abi::Tree::Member& member : tree.tables) {
    const ir::Definition& table = circuit.tables[member.table];
    unsigned bits = 0;
    for (const ir::Axis& axis : table.axes)
      bits += ceilLog2(axis.size);
    for (uint64_t position = 0; position < powerOfTwo(bits); position += powerOfTwo(partBits))
      if (!isPadding(table, position))
        vector.isUsed[(member.offset + position) >> partBits] = true;
  }
  return vector;
}

std::string whyNoCodeFits(const abi::OpeningGoal& goal) {
  if (!goal.field.isBinary)
    return fmt::format("its largest subgroup of order 2^k, 2^{}, is too small", goal.field.twoAdicity());
  return goal.version.has(abi::decisions::additiveCode) ? "it has too few elements"
                                                        : "this proof version has no code for a binary field";
}

} // namespace

void planOpenings(const ir::Circuit& circuit, const abi::OpeningGoal& goal, abi::ArgumentPlan& plan) {
  if (plan.trees.empty())
    return;
  auto require = [&](const std::optional<abi::OpeningPlan>& opening, const abi::Tree& tree) {
    const ir::Definition& table = circuit.tables[tree.tables[0].table];
    if (!opening || (goal.field.isBinary && !goal.version.has(abi::decisions::additiveCode)))
      throw ir::CircuitError(
          table.location,
          fmt::format("cannot commit to '{}' over {}: {}", table.name, goal.field.name, whyNoCodeFits(goal)),
          "use --protocol ipcp, or a field such as goldilocks");
    return *opening;
  };
  for (abi::Tree& tree : plan.trees)
    tree.opening =
        require(tree.isPublished ? abi::planCommitment(goal, tree.committedBits(), abi::defaultOpenings)
                                 : abi::planWitnessOpening(goal, vectorOf(circuit, tree, plan.padSize)),
                tree);
  if (plan.padSize != 0 && !plan.trees[0].opening.carriesPad)
    plan.padOpening = require(abi::planPadOpening(goal, plan.padSize), plan.trees[0]);
}

abi::OpeningBytes openingBytes(const abi::ArgumentPlan& plan, const abi::BaseField& field, unsigned degree) {
  unsigned elementBytes = field.wordBytes() * degree;
  abi::OpeningBytes bytes = plan.padOpening.bytes(elementBytes, elementBytes, false);
  for (const abi::Tree& tree : plan.trees)
    bytes += tree.opening.bytes(field.wordBytes(), elementBytes, tree.isPublished);
  return bytes;
}

} // namespace spc::plan

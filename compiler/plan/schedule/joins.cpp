#include "compiler/plan/schedule/joins.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace spc::plan {
namespace {

/// For each node, whether it is zero wherever all the marked operands are.
std::vector<bool> vanishesWith(const Combiner& combiner, const std::vector<bool>& markedOperands) {
  std::vector<bool> vanishes;
  vanishes.reserve(combiner.nodes.size());
  for (const Combiner::Node& node : combiner.nodes)
    vanishes.push_back(node.isLeaf() ? node.op == Combiner::Op::Operand && markedOperands[node.a]
                       : node.op == Combiner::Op::Multiply ? vanishes[node.a] || vanishes[node.b]
                                                           : vanishes[node.a] && vanishes[node.b]);
  return vanishes;
}

/// The groups of wide sparse operands that make a factor of the combiner zero, though none is that factor.
std::vector<std::vector<uint32_t>> sparseSums(const VertexForm& form, const std::vector<bool>& isWideSparse) {
  const std::vector<abi::Operand>& operands = form.summand.operands;
  std::set<uint64_t> masks;
  for (uint32_t index = 0; index < operands.size(); ++index)
    if (isWideSparse[index])
      masks.insert(operands[index].mask);
  std::vector<std::vector<uint32_t>> groups;
  for (uint64_t mask : masks) {
    std::vector<bool> isCandidate(operands.size());
    for (uint32_t index = 0; index < operands.size(); ++index)
      isCandidate[index] = isWideSparse[index] && operands[index].mask == mask;
    std::vector<bool> vanishes = vanishesWith(form.combiner, isCandidate);
    for (uint32_t factor : factorNodes(form.combiner)) {
      if (!vanishes[factor] || form.combiner.nodes[factor].isLeaf())
        continue;
      std::vector<uint32_t>& group = groups.emplace_back();
      extract(form.combiner, factor, &group);
      std::erase_if(group, [&](uint32_t index) { return !isCandidate[index]; });
    }
  }
  return groups;
}

std::vector<abi::Guard> planGuards(const VertexForm& form, const Tuning& tuning, FunctionSet& functions) {
  const abi::Summand& summand = form.summand;
  auto isTiny = [&](uint64_t mask) {
    return std::popcount(mask) <= std::min(tuning.mostGuardBits, summand.bits - tuning.leastGuardSavingBits);
  };
  if (summand.bits < tuning.mostGuardBits ||
      !std::ranges::all_of(summand.operands, isTiny, &abi::Operand::mask))
    return {};
  std::vector<abi::Guard> guards;
  for (uint32_t factor : factorNodes(form.combiner)) {
    abi::Guard guard;
    KernelSpec spec{extract(form.combiner, factor, &guard.operands)};
    for (uint32_t index : guard.operands) {
      guard.mask |= summand.operands[index].mask;
      guard.isExtension = guard.isExtension || summand.operands[index].isExtension;
      spec.arguments.push_back({summand.operands[index].isExtension});
    }
    if (guard.mask == 0 || !isTiny(guard.mask) || spec.combiner.nodes.size() == 1)
      continue;
    guard.kernel = functions.add(std::move(spec), Caller::ProverOnly);
    guards.push_back(std::move(guard));
  }
  return guards;
}

} // namespace

abi::JoinPlan planJoin(const VertexForm& form, const std::vector<abi::TablePlan>& tables,
                       bool visitsFewPoints, const Tuning& tuning, FunctionSet& functions) {
  const std::vector<abi::Operand>& operands = form.summand.operands;
  auto isSparse = [&](const abi::Operand& operand) {
    return operand.edge && tables[operand.edge->table].isSparse;
  };
  auto isWide = [&](const abi::Operand& operand) {
    return std::popcount(operand.mask) > tuning.mostExpandedBits;
  };
  std::vector<bool> isWideSparse;
  isWideSparse.reserve(operands.size());
  for (const abi::Operand& operand : operands)
    isWideSparse.push_back(isSparse(operand) && isWide(operand));

  abi::JoinPlan join{.sparseGroups = sparseSums(form, isWideSparse)};
  for (uint32_t factor : form.factorOperands())
    if (isSparse(operands[factor]))
      join.sparseGroups.push_back({factor});
  if (join.sparseGroups.empty() && !visitsFewPoints) {
    join.guards = planGuards(form, tuning, functions);
    return join;
  }
  for (uint32_t index = 0; index < operands.size(); ++index)
    if (!join.isInGroup(index) &&
        (isWideSparse[index] || (operands[index].automaton && isWide(operands[index]))))
      join.unwritten.push_back(index);
  return join;
}

// The groups' patterns count as independent, so their densities multiply.
double joinedPoints(const abi::Summand& summand, const abi::JoinPlan& join, uint64_t mask,
                    const std::vector<Cost>& costs) {
  double points = entriesIn(mask);
  for (const std::vector<uint32_t>& group : join.sparseGroups) {
    double entries = 0;
    for (uint32_t member : group)
      entries += costs[summand.operands[member].edge->table].entries;
    uint64_t own = summand.operands[group[0]].mask & mask;
    points *= std::min(1.0, entries / entriesIn(own));
  }
  return std::max(points * (join.sparseGroups.empty() ? summand.realShare(mask) : 1), 1.0);
}

} // namespace spc::plan

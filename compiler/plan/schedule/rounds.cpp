#include "compiler/plan/schedule/rounds.h"

#include "compiler/plan/schedule/bit_circuits.h"
#include "compiler/plan/schedule/fraction_kernels.h"
#include "compiler/plan/schedule/joins.h"
#include "compiler/plan/schedule/narrow_kernels.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace spc::plan {
namespace {

bool isWorthStreaming(const abi::Step& step, const abi::JoinPlan& join, const Tuning& tuning) {
  const abi::Summand& summand = step.summand;
  int bits = std::popcount(step.roundMask), widestDense = 0;
  bool hasWideSparse = false;
  for (uint32_t index = 0; index < summand.operands.size(); ++index) {
    uint64_t mask = summand.operands[index].mask & step.roundMask;
    if (join.writesOut(index))
      widestDense = std::max(widestDense, std::popcount(mask));
    else if (summand.variablesIn(mask) > 1 || std::popcount(mask) > tuning.mostDenseVectorBits)
      hasWideSparse = true;
  }
  if (hasWideSparse)
    return bits >= tuning.leastSparseStreamBits && widestDense < bits;
  if (!join.sparseGroups.empty())
    return false;
  bool isLarge = bits + static_cast<int>(ceilLog2(summand.operands.size())) > tuning.mostWrittenOutBits;
  bool isMostlyPadding = summand.realShare(step.roundMask) <= std::exp2(-tuning.leastPaddingSavingBits);
  return isMostlyPadding ||
         (widestDense + tuning.leastStreamSavingBits <= bits && (isLarge || !join.guards.empty()));
}

/// By table: whether a claim reaches it through a link with no automaton, whose weights must be listed.
std::vector<bool> hasListedWeights(const abi::ArgumentPlan& plan, size_t tables) {
  std::vector<bool> isListed(tables + plan.trees.size());
  for (const abi::Step& step : plan.steps)
    for (size_t index = 0; index < step.deliveries.size(); ++index)
      if (const auto& edge = step.summand.operands[index].edge;
          step.deliveries[index] != abi::Delivery::Computed)
        for (const abi::Link& link : edge->links)
          isListed[edge->table] = isListed[edge->table] || !link.automaton;
  return isListed;
}

/// For the step that merges the claims on a tree: StepSchedule::columnBits.
unsigned factoredColumnBits(const abi::ArgumentPlan& plan, const abi::Tree& tree, const Tuning& tuning) {
  // A row of 2^11 entries stays in the first cache while each term reads it.
  constexpr unsigned mostColumnBits = 11;
  // A term costs about a fiftieth of what writing the weights out and folding them does.
  constexpr int mostTerms = 48;
  unsigned columnBits = std::min(tree.bits / 2U, mostColumnBits);
  if (tree.bits < tuning.leastFactoredBits)
    return 0;
  std::map<abi::TableId, uint64_t> offsets;
  for (const abi::Tree::Member& member : tree.tables)
    offsets[member.table] = member.offset;
  // A step with no rounds hands its claim's point on. Each other point is named after the step that drew it.
  std::map<abi::TableId, const void*> pointOn;
  for (const abi::FractionSum& sum : plan.fractionSums)
    for (const abi::FractionSum::Operand& operand : sum.operands)
      pointOn[operand.edge.table] = &sum;
  std::set<std::tuple<const void*, std::vector<int8_t>, std::vector<uint64_t>>> columnWeights;
  std::set<uint64_t> rowsOfShortTables;
  int terms = 0;
  for (const abi::Step& step : plan.steps) {
    const void* point = step.roundMask == 0 && pointOn.contains(step.table) ? pointOn[step.table] : &step;
    for (const abi::Operand& operand : step.summand.operands) {
      if (!operand.edge)
        continue;
      const auto& [table, sources, links] = *operand.edge;
      pointOn[table] = point;
      if (!offsets.contains(table))
        continue;
      if (sources.size() <= columnBits) {
        terms += rowsOfShortTables.insert(offsets[table] >> columnBits).second ? 1 : 0;
        continue;
      }
      std::vector<uint64_t> bounds;
      for (const abi::Link& link : links) {
        if (link.kind != abi::Link::Kind::Bounded)
          return 0;
        bounds.push_back(link.bound);
      }
      if (columnWeights.emplace(point, std::vector(sources.begin(), sources.begin() + columnBits), bounds)
              .second)
        terms += links.empty() ? 1 : 2;
    }
  }
  return terms <= mostTerms ? columnBits : 0;
}

void chooseMethod(const abi::Step& step, const std::vector<abi::TablePlan>& tables, bool hasListedWeights,
                  const Tuning& tuning, abi::StepSchedule& schedule) {
  if (!step.onlyMerges())
    schedule.join = tables[step.table].join;
  else if (step.table < tables.size() && tables[step.table].isSparse)
    schedule.join.sparseGroups = {{0}};
  const abi::JoinPlan& join = schedule.join;

  // Dense rounds would write such a formula out, even to set all of its bits.
  schedule.isStreamed =
      std::ranges::any_of(join.unwritten, [&](uint32_t index) { return !step.summand.operands[index].edge; });
  if (!schedule.isStreamed && step.roundMask != 0) {
    // Merged weights that are written out cost as much as dense rounds, unless the table is sparse and wide.
    bool weightsAllow = !step.isWeighted || (!join.sparseGroups.empty() &&
                                             std::popcount(step.roundMask) > tuning.mostExpandedBits);
    schedule.isStreamed = weightsAllow && isWorthStreaming(step, join, tuning);
  }
  schedule.hasUnwrittenWeights = schedule.isStreamed && step.isWeighted && !hasListedWeights &&
                                 step.weightBits > tuning.mostExpandedBits;
}

void chooseMethodOnBits(const abi::Step& step, const Combiner& combiner, unsigned wordBytes,
                        const Tuning& tuning, FunctionSet& functions, abi::StepSchedule& schedule) {
  if (step.onlyMerges() && step.isWeighted && step.weightBits == step.summand.bits &&
      !step.summand.operands[0].isExtension && step.summand.bits >= tuning.leastFactoredBits) {
    schedule = {.mergesBits = true};
  } else if (schedule.columnBits == 0 && schedule.join.guards.empty() && schedule.join.unwritten.empty()) {
    if (abi::BitRoundsPlan onBits = planBitRounds(step, combiner, wordBytes, tuning, functions);
        onBits.rounds != 0)
      schedule = {.onBits = std::move(onBits)};
  }
}

/// abi::StepSchedule::slopeKernel. Of the kernel's operands, those with lanes among the first `varying` vary.
KernelSpec onDifferences(const KernelSpec& kernel, uint32_t varying) {
  KernelSpec slopes{.arguments = kernel.arguments, .reduces = true};
  slopes.arguments.insert(slopes.arguments.end(), kernel.arguments.begin(), kernel.arguments.end());
  Combiner& combiner = slopes.combiner;
  std::vector<uint32_t> renumbered;
  for (const Combiner::Node& node : kernel.combiner.nodes) {
    uint32_t id = node.isLeaf() ? combiner.append(node.op, node.a)
                                : combiner.append(node.op, renumbered[node.a], renumbered[node.b]);
    if (node.op == Combiner::Op::Operand && node.a < varying &&
        kernel.arguments[node.a].access == KernelSpec::Access::Lanes)
      id = combiner.append(Combiner::Op::Subtract, combiner.append(node.op, node.a + kernel.arguments.size()),
                           id);
    renumbered.push_back(id);
  }
  return slopes;
}

void planKernels(const abi::Step& step, Combiner combiner, const abi::BaseField& field, const Tuning& tuning,
                 FunctionSet& functions, abi::StepSchedule& schedule) {
  const std::vector<abi::Operand>& operands = step.summand.operands;
  auto hasLanes = [&](uint32_t index) -> uint64_t {
    return (operands[index].mask & step.roundMask) != 0 ? 1 : 0;
  };
  auto [least, greatest] = degreeRange(combiner, hasLanes);
  uint64_t total = greatest + (step.isWeighted ? 1 : 0);
  schedule.isHomogeneous = least == greatest && total >= 2 &&
                           std::ranges::all_of(step.degrees, [&](uint32_t d) { return d == total; });
  // A round of degree d is sampled at 0, 1, ..., d, or with infinity in place of d if it is homogeneous.
  schedule.usesExtensionPoints =
      field.characteristic() <= std::ranges::max(step.degrees) - (schedule.isHomogeneous ? 1 : 0);

  if (step.hasWeights()) {
    uint32_t root = combiner.root();
    combiner.append(Combiner::Op::Multiply, root, combiner.append(Combiner::Op::Operand, operands.size()));
  }
  auto specFor = [&](bool isFolded) {
    KernelSpec spec{.combiner = combiner, .reduces = true};
    for (uint32_t index = 0; index < operands.size(); ++index) {
      // A bit that gets no round is set to a coordinate, which lies in E.
      bool isExtension = operands[index].isExtension || (operands[index].mask & ~step.roundMask) != 0;
      if (hasLanes(index) != 0)
        spec.arguments.push_back({.isExtension = isExtension || isFolded});
      else
        spec.arguments.push_back({.isExtension = isExtension, .access = KernelSpec::Access::Fixed});
    }
    if (step.hasWeights())
      spec.arguments.push_back({.isExtension = true});
    return spec;
  };
  auto add = [&](KernelSpec spec) {
    return functions.add(std::move(spec), Caller::ProverOnly,
                         std::exp2(std::popcount(step.roundMask)) * std::ranges::max(step.degrees));
  };
  KernelSpec first = specFor(schedule.usesExtensionPoints);
  schedule.firstKernel = add(first);
  schedule.laterKernel = add(specFor(true));
  // Beside a longer combiner, writing the differences out costs little.
  constexpr size_t mostNodes = 16;
  schedule.hasSlopeKernel = schedule.isHomogeneous && !schedule.isStreamed && schedule.columnBits == 0 &&
                            !schedule.mergesBits && schedule.onBits.rounds == 0 &&
                            combiner.nodes.size() <= mostNodes &&
                            std::popcount(step.roundMask) >= tuning.leastSlopeKernelBits;
  if (schedule.hasSlopeKernel)
    schedule.slopeKernel = add(onDifferences(first, operands.size() + (step.isWeighted ? 1 : 0)));
}

Cost costOf(const abi::Step& step, const abi::StepSchedule& schedule, const Combiner& combiner,
            const Evaluation& evaluation) {
  const abi::Summand& summand = step.summand;
  const std::vector<abi::TablePlan>& tables = evaluation.plan.tables;
  if (step.forwards) {
    double weights = step.isWeighted ? std::exp2(summand.bits) : 0;
    return {.work = weights * static_cast<double>(summand.operands.size() + 1), .entries = weights};
  }
  Cost cost;
  double points = schedule.isStreamed ? joinedPoints(summand, schedule.join, step.roundMask, evaluation.costs)
                                      : entriesIn(step.roundMask);
  if (step.isWeighted && !schedule.hasUnwrittenWeights)
    cost.entries = std::exp2(step.weightBits);
  for (uint32_t index = 0; index < summand.operands.size(); ++index) {
    const abi::Operand& operand = summand.operands[index];
    double entries = entriesIn(operand.mask), kept = entriesIn(operand.mask & step.roundMask);
    if (operand.edge && operand.edge->table < tables.size() && tables[operand.edge->table].isSparse)
      entries = std::min(entries, evaluation.costs[operand.edge->table].entries);
    if (!operand.edge && !schedule.join.writesOut(index))
      entries = points;
    cost.work += entries;
    cost.entries = std::max(cost.entries, schedule.isStreamed ? std::min(kept, entries) : points);
  }
  if (step.roundMask != 0) {
    // Dense tables halve with each round, but folding leaves a sparse one nearly as long as it was.
    bool staysLong = schedule.isStreamed && !schedule.join.sparseGroups.empty();
    double passes = staysLong ? static_cast<double>(step.degrees.size()) : 1;
    cost.work +=
        points * passes * std::ranges::max(step.degrees) * static_cast<double>(combiner.nodes.size());
  }
  return cost;
}

} // namespace

RoundsSchedule scheduleRounds(const ir::Circuit& circuit, const CircuitForms& forms, const Walk& walk,
                              const Evaluation& evaluation, const Tuning& tuning, FunctionSet& functions) {
  RoundsSchedule result;
  const std::vector<abi::TablePlan>& tables = evaluation.plan.tables;
  if (!walk.plan.fractionSums.empty())
    result.schedule.fractions = planFractionKernels(walk.plan.fractionSums, functions);
  IntegerTables integers(circuit);
  std::vector<bool> isListed = hasListedWeights(walk.plan, tables.size());
  for (size_t index = 0; index < walk.plan.steps.size(); ++index) {
    const abi::Step& step = walk.plan.steps[index];
    abi::StepSchedule& schedule = result.schedule.steps.emplace_back();
    if (!step.forwards)
      chooseMethod(step, tables, isListed[step.table], tuning, schedule);
    // A lone claim on a part of a tree has rounds on that part only.
    if (step.table >= tables.size() &&
        (step.isWeighted || step.roundMask == lowMask(walk.plan.trees[step.table - tables.size()].bits)))
      schedule.columnBits =
          factoredColumnBits(walk.plan, walk.plan.trees[step.table - tables.size()], tuning);
    if (forms.packsBits() && !step.forwards && schedule.join.sparseGroups.empty())
      chooseMethodOnBits(step, walk.combiners[index], forms.words.base.wordBytes(), tuning, functions,
                         schedule);
    if (step.roundMask != 0)
      planKernels(step, walk.combiners[index], circuit.field, tuning, functions, schedule);
    if (std::popcount(step.roundMask) >= std::max(tuning.leastIntegerGridBits, 1) && !step.isWeighted &&
        !schedule.isStreamed && !schedule.usesExtensionPoints)
      schedule.integerGrid = planIntegerGrid(circuit.field, step, walk.combiners[index],
                                             schedule.isHomogeneous, tables, integers, functions);
    result.costs.push_back(costOf(step, schedule, walk.combiners[index], evaluation));
    refuseIfTooLarge(definitionOf(circuit, walk.plan, step.table), result.costs.back());
  }
  return result;
}

} // namespace spc::plan

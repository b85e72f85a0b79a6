#include "runtime/argument/prover/proving_party.h"

#include "runtime/argument/prover/bit_rounds.h"
#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/argument/prover/factored_merge.h"
#include "runtime/argument/prover/stack_rounds.h"
#include "runtime/argument/prover/streamed_rounds.h"
#include "runtime/argument/prover/unwritten_weights.h"
#include "runtime/argument/prover/word_rounds.h"
#include "runtime/argument/verifier/combiner.h"
#include "runtime/argument/verifier/weights.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/tables/operands.h"
#include "runtime/core/tables/sparse_operands.h"

#include <algorithm>

namespace spc::argument {

ProvingParty::ProvingParty(const abi::ArgumentPlan& plan, TableStore& store, Evaluator& evaluator,
                           ProvingChannel& channel)
    : Party(store), plan_(plan),
      schedule_(abi::deserialise<abi::ArgumentSchedule>(store.program().schedule())), store_(store),
      evaluator_(evaluator), channel_(channel), folded_(store),
      readsLeft_(plan.readCounts(store.program().evaluation().tables.size())) {
  // Such a table must be neither freed nor folded in place.
  for (abi::TableId id = 0; const abi::TablePlan& table : store.program().evaluation().tables)
    readsLeft_[id++] += table.isLookedUp ? 1 : 0;
}

void ProvingParty::beginWave(const abi::Wave& wave) {
  wave_ = &wave;
  steps_ = {};
  inUse_.clear();
}

void ProvingParty::beginStep(const abi::Step& step, const std::vector<Claim>& claims, const Elements& point) {
  for (const abi::Operand& operand : step.summand.operands)
    if (operand.edge)
      evaluator_.require(operand.edge->table);
  const abi::StepSchedule& schedule = scheduleOf(step);
  RoundsSetup setup{&store_.field()};
  if (step.roundMask != 0) {
    setup.firstKernel = store_.program().function<abi::Kernel>(schedule.firstKernel);
    setup.laterKernel = store_.program().function<abi::Kernel>(schedule.laterKernel);
  }
  if (schedule.hasSlopeKernel)
    setup.slopeKernel = store_.program().function<abi::Kernel>(schedule.slopeKernel);
  setup.integerGrid = schedule.integerGrid ? &*schedule.integerGrid : nullptr;
  setup.program = &store_.program();
  setup.constants = step.summand.constants.data();
  setup.degrees = step.degrees;
  setup.mask = step.roundMask;
  setup.weighted = step.roundMask & step.factoredMask();
  setup.passesWeights = step.hasWeights() && !step.isWeighted;
  setup.point = point;
  setup.knownPoints = &knownPoints_;
  setup.isHomogeneous = schedule.isHomogeneous;
  setup.usesExtensionPoints = schedule.usesExtensionPoints;
  steps_.add(roundsFor(std::move(setup), step, claims), step.degrees.size());
  for (const abi::Operand& operand : step.summand.operands) {
    if (operand.edge) {
      inUse_.insert(operand.edge->table);
      release(operand.edge->table);
    }
  }
  // A wave may have any number of steps with no rounds, so they keep nothing but their values.
  if (step.roundMask == 0)
    finalValuesOf(step);
}

void ProvingParty::beginStacks(const Elements& scales) {
  std::vector<StackRounds::Stack> stacks;
  for (const std::vector<uint32_t>& members : wave_->stacks) {
    const abi::Step& first = plan_.steps[members[0]];
    StackRounds::Stack& stack = stacks.emplace_back();
    stack.combiner = [this, &first](const Elements& operands) {
      return combine(store_.program(), first, operands);
    };
    for (uint32_t index : members) {
      Elements operands = finalValuesOf(plan_.steps[index]);
      operands.resize(first.deliveries.size());
      stack.rows.push_back({std::move(operands), scales[index - wave_->firstStep]});
    }
  }
  rounds_ = std::make_unique<StackRounds>(store_.field(), wave_->stackDegrees, std::move(stacks));
}

void ProvingParty::beforeValue(const Products& products, const Quadratic& value) {
  while (std::ssize(nodeValues_) <= value.node) {
    const Products::Node& node = products.nodes()[nodeValues_.size()];
    if (node.product != Quadratic::none) {
      const auto& [a, b] = products.factors()[node.product];
      nodeValues_.push_back(channel_.truthOf(a) * channel_.truthOf(b));
    } else {
      Element scaled = node.factor * nodeValues_[node.b];
      nodeValues_.push_back(node.a != Quadratic::none ? nodeValues_[node.a] + scaled : scaled);
    }
  }
  channel_.say(Conduct::Said::Product, channel_.truthOf(value.linear) + nodeValues_[value.node]);
}

// The sum of (w a) b is one stack, whose operand is w a and whose scale is b.
void ProvingParty::beginProducts(const Products& products, const Elements& weights) {
  std::vector<StackRounds::Stack> stack(1);
  stack[0].combiner = [](const Elements& operands) { return operands[0]; };
  for (size_t index = 0; const auto& [a, b] : products.factors())
    stack[0].rows.push_back({{weights[index++] * channel_.truthOf(a)}, channel_.truthOf(b)});
  rounds_ = std::make_unique<StackRounds>(
      store_.field(), std::vector(ceilLog2(weights.size()), abi::productRoundDegree), std::move(stack));
}

void ProvingParty::beginPartialSums(size_t tree, const Elements& r, const Table& coefficients) {
  Elements sums = partialSums(store_[wordsOfTree(store_, plan_, tree)], r, coefficients);
  for (size_t j = 1; j < sums.size(); ++j)
    channel_.say(Conduct::Said::PartialSum, sums[j]);
}

void ProvingParty::beginWords(size_t tree, const Elements& r, const Table& factors) {
  abi::TableId words = wordsOfTree(store_, plan_, tree);
  rounds_ = std::make_unique<WordRounds>(store_[words], r, factors, knownPoints_);
  store_.drop(words);
}

void ProvingParty::release(abi::TableId id) {
  if (--readsLeft_[id] != 0)
    return;
  store_.drop(id);
  folded_.forget(id);
}

void ProvingParty::beginFractions(const abi::FractionSum& sum) {
  for (const abi::FractionSum::Operand& operand : sum.operands)
    evaluator_.require(operand.edge.table);
  fractions_.emplace(sum, schedule_.fractions, store_);
}

void ProvingParty::beginLeaves(const abi::FractionSum& sum, const Elements& point) {
  fractions_.reset();
  finalValues_.clear();
  for (const abi::FractionSum::Operand& operand : sum.operands) {
    finalValues_.push_back(extensionAt({store_[operand.edge.table], lowMask(operand.bits())}, point));
    release(operand.edge.table);
  }
}

std::unique_ptr<Rounds> ProvingParty::roundsFor(RoundsSetup setup, const abi::Step& step,
                                                const std::vector<Claim>& claims) {
  const abi::StepSchedule& schedule = scheduleOf(step);
  if (schedule.mergesBits)
    if (std::optional<SplitWeights> split = splitWeights(store_, claims, step.summand.bits))
      return std::make_unique<FactoredMerge>(std::move(setup), store_[step.table], *split);
  if (schedule.columnBits != 0)
    return std::make_unique<FactoredMerge>(std::move(setup), store_, store_[step.table], claims,
                                           schedule.columnBits);
  if (schedule.onBits.rounds != 0)
    return std::make_unique<BitRounds>(std::move(setup), schedule.onBits, step.summand, store_, folded_);
  return schedule.isStreamed ? streamedRounds(std::move(setup), step, claims)
                             : denseRounds(std::move(setup), step, claims);
}

std::unique_ptr<Rounds> ProvingParty::denseRounds(RoundsSetup setup, const abi::Step& step,
                                                  const std::vector<Claim>& claims) {
  std::vector<DenseRounds::Argument> arguments;
  for (const abi::Operand& operand : step.summand.operands) {
    if (operand.automaton && operand.mask != 0 && (operand.mask & step.roundMask) == 0) {
      Element value = evaluateAutomaton(store_.field(), *operand.automaton, setup.point, {});
      arguments.push_back({.table = Table::of(store_.field(), {value}), .hasLanes = false});
      continue;
    }
    Strided strided =
        operand.edge && store_[operand.edge->table].holdsBits()
            ? folded_.contract(operand, stridedOperand(store_, operand), ~step.roundMask, setup.point)
            : contractOperand(store_, operand, ~step.roundMask, setup.point);
    uint64_t mask = strided.mask == 0 ? 0 : DenseRounds::bitsToWriteOut(setup, strided.mask);
    std::optional<Table> own = mask != 0 ? sliceInOrder(strided, bitPositions(mask)) : std::nullopt;
    Table table = own ? *own : arrange(strided, mask);
    bool isOwned = !operand.edge || !table.shares(store_[operand.edge->table]) ||
                   (readsLeft_.at(operand.edge->table) == 1 && !inUse_.contains(operand.edge->table));
    arguments.push_back({table, strided.mask != 0, isOwned && !folded_.holds(operand, table)});
  }
  if (step.isWeighted)
    arguments.push_back({mergedWeights(store_, claims, step.weightBits), true, true});
  return std::make_unique<DenseRounds>(std::move(setup), std::move(arguments));
}

std::unique_ptr<Rounds> ProvingParty::streamedRounds(RoundsSetup setup, const abi::Step& step,
                                                     const std::vector<Claim>& claims) const {
  const abi::Summand& summand = step.summand;
  const abi::StepSchedule& schedule = scheduleOf(step);
  std::vector<Factor> arguments;
  arguments.reserve(summand.operands.size());
  for (uint32_t index = 0; index < summand.operands.size(); ++index)
    arguments.push_back(joinedFactor(store_, summand, schedule.join, index, ~step.roundMask, setup.point));
  if (schedule.hasUnwrittenWeights)
    arguments.push_back(
        unwrittenWeights(claims, step.weightBits, bitsOfJoin(store_, summand, schedule.join)));
  else if (step.isWeighted)
    arguments.push_back({lowMask(step.weightBits), mergedWeights(store_, claims, step.weightBits)});
  StreamedRounds::Zeros zeros{.groups = schedule.join.sparseGroups,
                              .guards = guardSupports(store_, summand, schedule.join),
                              .variables = summand.variables};
  return std::make_unique<StreamedRounds>(std::move(setup), std::move(arguments), std::move(zeros));
}

const Elements& ProvingParty::finalValues() {
  if (rounds_)
    finalValues_ = std::exchange(rounds_, nullptr)->finalValues();
  return finalValues_;
}

} // namespace spc::argument

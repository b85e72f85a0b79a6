#include "runtime/argument/prover/proving_party.h"

#include "runtime/argument/prover/dense_rounds.h"
#include "runtime/argument/prover/factored_merge.h"
#include "runtime/argument/prover/streamed_rounds.h"
#include "runtime/argument/prover/unwritten_weights.h"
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
      evaluator_(evaluator), channel_(channel),
      readsLeft_(plan.readCounts(store.program().evaluation().tables.size())) {
  // Such a table must be neither freed nor folded in place.
  for (abi::TableId id = 0; const abi::TablePlan& table : store.program().evaluation().tables)
    readsLeft_[id++] += table.isLookedUp ? 1 : 0;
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
  setup.constants = step.summand.constants.data();
  setup.degrees = step.degrees;
  setup.mask = step.roundMask;
  setup.weighted = step.roundMask & step.factoredMask();
  setup.passesWeights = step.hasWeights() && !step.isWeighted;
  setup.point = point;
  setup.isHomogeneous = schedule.isHomogeneous;
  setup.usesExtensionPoints = schedule.usesExtensionPoints;
  if (schedule.columnBits != 0)
    rounds_ = std::make_unique<FactoredMerge>(std::move(setup), store_, store_[step.table], claims,
                                              schedule.columnBits);
  else
    rounds_ = schedule.isStreamed ? streamedRounds(std::move(setup), step, claims)
                                  : denseRounds(std::move(setup), step, claims);
  for (const abi::Operand& operand : step.summand.operands)
    if (operand.edge)
      release(operand.edge->table);
}

void ProvingParty::release(abi::TableId id) {
  if (--readsLeft_[id] == 0)
    store_.drop(id);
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

std::unique_ptr<Rounds> ProvingParty::denseRounds(RoundsSetup setup, const abi::Step& step,
                                                  const std::vector<Claim>& claims) const {
  std::vector<DenseRounds::Argument> arguments;
  for (const abi::Operand& operand : step.summand.operands) {
    if (operand.automaton && operand.mask != 0 && (operand.mask & step.roundMask) == 0) {
      Element value = evaluateAutomaton(store_.field(), *operand.automaton, setup.point, {});
      arguments.push_back({.table = Table::of(store_.field(), {value}), .hasLanes = false});
      continue;
    }
    Strided strided = contractOperand(store_, operand, ~step.roundMask, setup.point);
    // At infinity an operand that lacks the round's bit is zero, so there it is written out on all.
    unsigned bits = std::max<unsigned>(std::popcount(step.roundMask & lowMask(std::bit_width(strided.mask))),
                                       DenseRounds::blockBits);
    uint64_t mask = strided.mask == 0     ? 0
                    : setup.isHomogeneous ? step.roundMask
                                          : lowestBits(step.roundMask, bits);
    std::optional<Table> own = mask != 0 ? sliceInOrder(strided, bitPositions(mask)) : std::nullopt;
    Table table = own ? *own : arrange(strided, mask);
    bool isOwned = !operand.edge || !table.shares(store_[operand.edge->table]) ||
                   readsLeft_.at(operand.edge->table) == 1;
    arguments.push_back({table, strided.mask != 0, isOwned});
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

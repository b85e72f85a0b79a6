#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/folded_tables.h"
#include "runtime/argument/prover/fraction_tree.h"
#include "runtime/argument/prover/shared_rounds.h"
#include "runtime/argument/verifier/walk.h"
#include "runtime/core/evaluation/evaluator.h"

#include <set>

namespace spc::argument {

/// Where the prover's store keeps a packed tree's words: after the tables, and after the trees' entries.
inline abi::TableId wordsOfTree(const TableStore& store, const abi::ArgumentPlan& plan, size_t tree) {
  return store.program().evaluation().tables.size() + plan.trees.size() + tree;
}

/// Answers the walk from the tables.
class ProvingParty : public Party {
public:
  ProvingParty(const abi::ArgumentPlan& plan, TableStore& store, Evaluator& evaluator,
               ProvingChannel& channel);

  void beginWave(const abi::Wave& wave) override;
  void beginStep(const abi::Step& step, const std::vector<Claim>& claims, const Elements& point) override;
  void beforeSharedRound(const Round& round, const Told& claim, const std::vector<Share>& shares) override {
    steps_.say(channel_, round, claim, shares);
  }
  void afterSharedRound(const Element& challenge) override { steps_.bind(challenge); }
  void beginStacks(const Elements& scales) override;

  void beginFractions(const abi::FractionSum& sum) override;
  void beginLevel(const Elements& point, const Element& lambda) override {
    rounds_ = fractions_->nextLevel(point, lambda);
  }
  void beginLeaves(const abi::FractionSum& sum, const Elements& point) override;

  void beforeValue(const Products& products, const Quadratic& value) override;
  void beginProducts(const Products& products, const Elements& weights) override;

  void beginPartialSums(size_t tree, const Elements& r, const Table& coefficients) override;
  void beginWords(size_t tree, const Elements& r, const Table& factors) override;

  void beforeRound(const Round& round, const Told& claim) override { rounds_->say(channel_, round, claim); }
  void afterRound(const Element& challenge) override { rounds_->bind(challenge); }
  void beforeOperand(size_t index) override { channel_.say(Conduct::Said::Operand, finalValues()[index]); }
  Element computeOperand(const abi::Step& step, size_t index, const Elements&) override {
    return finalValuesOf(step)[index];
  }
  Element computeWeight(const abi::Step& step, const std::vector<Claim>&, const Elements&) override {
    return finalValuesOf(step).back();
  }

private:
  std::unique_ptr<Rounds> roundsFor(RoundsSetup setup, const abi::Step& step,
                                    const std::vector<Claim>& claims);
  std::unique_ptr<Rounds> denseRounds(RoundsSetup setup, const abi::Step& step,
                                      const std::vector<Claim>& claims);
  std::unique_ptr<Rounds> streamedRounds(RoundsSetup setup, const abi::Step& step,
                                         const std::vector<Claim>& claims) const;
  const Elements& finalValues();
  const Elements& finalValuesOf(const abi::Step& step) {
    return steps_.finalValues(&step - &plan_.steps[wave_->firstStep]);
  }
  /// Frees the table if nothing reads it again.
  void release(abi::TableId id);

  const abi::StepSchedule& scheduleOf(const abi::Step& step) const {
    return schedule_.steps[&step - plan_.steps.data()];
  }

  const abi::ArgumentPlan& plan_;
  abi::ArgumentSchedule schedule_;
  TableStore& store_;
  Evaluator& evaluator_;
  ProvingChannel& channel_;
  FoldedTables folded_;
  /// By table, the operands of steps to come that read it. A table with none is freed.
  std::vector<uint64_t> readsLeft_;
  std::optional<FractionTree> fractions_;
  KnownPoints knownPoints_;
  const abi::Wave* wave_ = nullptr;
  SharedRounds steps_;
  /// The tables that those steps read. A later step of the wave must not fold one in place.
  std::set<abi::TableId> inUse_;
  /// Of a level, of stacks, of words or of products.
  std::unique_ptr<Rounds> rounds_;
  Elements finalValues_;
  /// Of Products::nodes, as far as they have been needed.
  Elements nodeValues_;
};

} // namespace spc::argument

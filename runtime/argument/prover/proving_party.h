#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/fraction_tree.h"
#include "runtime/argument/prover/rounds.h"
#include "runtime/argument/verifier/walk.h"
#include "runtime/core/evaluation/evaluator.h"

namespace spc::argument {

/// Answers the walk from the tables.
class ProvingParty : public Party {
public:
  ProvingParty(const abi::ArgumentPlan& plan, TableStore& store, Evaluator& evaluator,
               ProvingChannel& channel);

  void beginStep(const abi::Step& step, const std::vector<Claim>& claims, const Elements& point) override;
  void beginFractions(const abi::FractionSum& sum) override;
  void beginLevel(const Elements& point, const Element& lambda) override {
    rounds_ = fractions_->nextLevel(point, lambda);
  }
  void beginLeaves(const abi::FractionSum& sum, const Elements& point) override;
  void beforeRound(const Round& round, const Told& claim) override { rounds_->say(channel_, round, claim); }
  void afterRound(const Element& challenge) override { rounds_->bind(challenge); }
  void beforeOperand(size_t index) override { channel_.say(Conduct::Said::Operand, finalValues()[index]); }
  Element computeOperand(const abi::Step&, size_t index, const Elements&) override {
    return finalValues()[index];
  }
  Element computeWeight(const std::vector<Claim>&, const Elements&) override { return finalValues().back(); }

private:
  std::unique_ptr<Rounds> denseRounds(RoundsSetup setup, const abi::Step& step,
                                      const std::vector<Claim>& claims) const;
  std::unique_ptr<Rounds> streamedRounds(RoundsSetup setup, const abi::Step& step,
                                         const std::vector<Claim>& claims) const;
  const Elements& finalValues();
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
  /// By table, the operands of steps to come that read it. A table with none is freed.
  std::vector<uint64_t> readsLeft_;
  std::optional<FractionTree> fractions_;
  std::unique_ptr<Rounds> rounds_;
  Elements finalValues_;
};

} // namespace spc::argument

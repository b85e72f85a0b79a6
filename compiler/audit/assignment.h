#pragma once

#include "compiler/audit/system.h"

#include <queue>

namespace spc::audit {

/// New spellings for some hints' gates.
using Move = std::vector<std::pair<GateId, mpz_class>>;

/// Changes the hints of a system, keeps the rest of its network in step, and takes changes back.
class Assignment {
public:
  Assignment(System& system, Budget& budget);

  /// A hint is *held* once a move has set it, or for good by `hold`. Nothing may then change it.
  void hold(GateId hint) { isHeld_[hint] = true; }
  bool isHeld(GateId hint) const { return isHeld_[hint]; }

  /// Whether the other hints *follow*: take the values that their formulas give after a move, as the limbs of
  /// a changed quotient would for a prover that cheats in one place.
  bool followsFormulas = false;
  /// Set whenever one has.
  bool hasFollowed = false;

  /// It may stop half way if the budget runs out, and must then be taken back.
  void make(const Move& move);
  const std::set<GateId>& violated() const { return violated_; }

  size_t mark() const { return journal_.size(); }
  void takeBack(size_t mark);
  /// The gates that differ from the honest assignment, with their honest values.
  std::map<GateId, mpz_class> changedGates() const;

  /// For the honest assignment.
  void redrawChallenges();
  /// Computes every constraint from the hints alone, for enough new challenges that a false one would pass
  /// with a chance below 2^-64. It trusts nothing that `make` has worked out.
  bool passesAfresh();

private:
  struct Undo {
    GateId gate;
    bool wasHeld;
    gates::Value value;
  };

  void findProvedGates();
  void chooseChallengeField();
  uint64_t costOf(GateId gate) const;
  void exchange(GateId gate, gates::Value& value);
  /// Takes the value out of `next_`.
  void change(GateId gate);
  void wakeReaders(GateId gate, const mpz_class& old);
  void wake(GateId gate);

  System& system_;
  gates::Network& network_;
  Budget& budget_;
  /// Gate g is an operand of readers_[firstReader_[g]..firstReader_[g + 1]].
  std::vector<uint32_t> firstReader_;
  std::vector<GateId> readers_;
  /// A gate is proved if a constraint or an output reads it, and not only a hint's formula.
  std::vector<bool> isProved_, isConstraint_, isHeld_, isAwake_;
  std::vector<GateId> randomGates_;
  unsigned drawsToConfirm_ = 1, baseCost_ = 1, extensionCost_ = 1;

  std::priority_queue<GateId, std::vector<GateId>, std::greater<>> awake_;
  std::set<GateId> violated_;
  std::vector<Undo> journal_;
  gates::Value next_;
};

} // namespace spc::audit

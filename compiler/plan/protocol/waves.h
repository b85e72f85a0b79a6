#pragma once

#include "compiler/plan/forms/circuit_forms.h"
#include "compiler/plan/protocol/pending_claims.h"
#include "runtime/abi/argument_plan.h"

#include <map>

// Chooses the steps that share a sumcheck. runtime/argument/verifier/wave.cpp has the protocol.
namespace spc::plan {

/// A step whose table has all its claims.
struct ReadyStep {
  abi::Step step;
  Combiner combiner;
  uint64_t claims = 1;
  /// The claims' coordinates on the factored bits, and later its challenges on the others.
  NamedPoint point;
};

/// Hands ready steps out in waves. Left to itself a step waits until its table is the last. But a small one
/// goes as early as it can, along with others.
class ReadySteps {
public:
  ReadySteps(const CircuitForms& forms, bool shares) : forms_(forms), shares_(shares) {}

  /// One that `waits` goes only once no other is left.
  void add(ReadyStep ready, bool waits = false);
  /// Those with more rounds come first. Empty once none is left.
  std::vector<ReadyStep> nextWave();

private:
  /// By table, the last first.
  using Queue = std::map<abi::TableId, ReadyStep, std::greater<>>;

  uint64_t entriesHeld(const abi::Step& step) const;

  const CircuitForms& forms_;
  bool shares_;
  /// Small steps that forward, that have no rounds, and that have some; and the rest.
  Queue forwarding_, direct_, small_, large_;
  std::vector<ReadyStep> waiting_;
};

/// Gives the wave its rounds, and names their challenges in the steps' points from `unnamed` on.
void shareRounds(std::vector<ReadyStep>& steps, abi::Wave& wave, Coordinate& unnamed);

} // namespace spc::plan

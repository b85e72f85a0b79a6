#pragma once

#include "runtime/argument/prover/rounds.h"
#include "runtime/argument/verifier/party.h"

namespace spc::argument {

/// The rounds of a wave. Each step works its polynomial out as if it were alone, and the message is their
/// sum.
class SharedRounds {
public:
  /// The step has as many rounds as the wave has left.
  void add(std::unique_ptr<Rounds> rounds, size_t roundsLeft) {
    steps_.push_back({.rounds = std::move(rounds)});
    roundsLeft_ = roundsLeft;
  }

  void say(ProvingChannel& channel, const Round& round, const Told& claim, const std::vector<Share>& shares);
  void bind(const Element& challenge);
  /// Of the step that was added at this place. It frees the step's tables.
  const Elements& finalValues(size_t place);

private:
  struct Joined {
    std::unique_ptr<Rounds> rounds;
    Elements polynomial;
    /// Its own part of the claim, without the scale, which its last round gave.
    std::optional<Element> claim;
    Elements finalValues;
  };

  std::vector<Joined> steps_;
  size_t roundsLeft_ = 0;
};

} // namespace spc::argument

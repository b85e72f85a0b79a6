#include "runtime/argument/prover/shared_rounds.h"

#include "runtime/base/support/parallel.h"

#include <ranges>

namespace spc::argument {

void SharedRounds::say(ProvingChannel& channel, const Round& round, const Told& claim,
                       const std::vector<Share>& shares) {
  const Field& field = channel.field();
  if (shares.size() == 1 && shares[0].scale == field.one())
    steps_[0].claim = channel.truthOf(claim);
  // The steps go to a thread each, unless waking that costs more. A long one also shares out its own work.
  constexpr size_t leastSharedBits = 10;
  size_t grain = powerOfTwo(leastSharedBits) >> roundsLeft_;
  parallelFor(shares.size(), std::max<size_t>(grain, 1), [&](uint64_t begin, uint64_t end) {
    for (size_t place = begin; place < end; ++place)
      steps_[place].polynomial = steps_[place].rounds->polynomial(shares[place].own, steps_[place].claim);
  });
  Elements total(round.degree + 1, field.zero());
  for (size_t place = 0; const auto& [scale, own] : shares) {
    const Joined& step = steps_[place++];
    // eq(z, X) = (1 - z) + (2z - 1) X.
    Elements factor = {scale};
    if (own.coordinate && !round.coordinate) {
      Element atOne = scale * *own.coordinate, atZero = scale - atOne;
      factor = {atZero, atOne - atZero};
    }
    for (size_t i = 0; i < factor.size(); ++i)
      for (size_t j = 0; j < step.polynomial.size(); ++j)
        total[i + j] += factor[i] * step.polynomial[j];
  }
  sayPolynomial(channel, round, total);
}

void SharedRounds::bind(const Element& challenge) {
  --roundsLeft_;
  for (Joined& step : steps_) {
    Element value = challenge.field().zero();
    for (const Element& coefficient : std::views::reverse(step.polynomial))
      value = value * challenge + coefficient;
    step.claim = value;
    step.rounds->bind(challenge);
  }
}

const Elements& SharedRounds::finalValues(size_t place) {
  Joined& step = steps_[place];
  if (step.rounds)
    step.finalValues = std::exchange(step.rounds, nullptr)->finalValues();
  return step.finalValues;
}

} // namespace spc::argument

#include "test/unit/argument/bit_space.h"

namespace spc::test {

BitSpace::Row BitSpace::reduce(ByteSpan bits) const {
  Row rest = abi::readWord(bits.data(), bits.size());
  mpz_ptr sum = rest.get_mpz_t();
  for (const auto& [pivot, row] : basis_)
    if (mpz_tstbit(sum, pivot) != 0)
      mpz_xor(sum, sum, row.get_mpz_t());
  return rest;
}

bool BitSpace::addDirection(ByteSpan bits) {
  Row rest = reduce(bits);
  if (rest == 0)
    return false;
  size_t pivot = mpz_scan1(rest.get_mpz_t(), 0);
  basis_.emplace_back(pivot, std::move(rest));
  return true;
}

bool BitSpace::contains(ByteSpan bits) const { return reduce(bits) == 0; }

// A view from a larger space falls outside a smaller one at least every other time.
bool haveSameSpan(const std::function<Bytes()>& first, const std::function<Bytes()>& second) {
  constexpr unsigned trials = 48;
  auto covers = [](const std::function<Bytes()>& own, const std::function<Bytes()>& other) {
    Bytes origin = own();
    auto fromOrigin = [&](Bytes view) {
      SPC_ASSERT(view.size() == origin.size());
      std::ranges::transform(view, origin, view.begin(), std::bit_xor());
      return view;
    };
    BitSpace space;
    for (unsigned idle = 0; idle < trials;)
      idle = space.addDirection(fromOrigin(own())) ? 0 : idle + 1;
    for (unsigned trial = 0; trial < trials; ++trial)
      if (!space.contains(fromOrigin(other())))
        return false;
    return true;
  };
  return covers(first, second) && covers(second, first);
}

std::vector<bool> saltedBytes(const Subject& subject, const Coins& coins) {
  Bytes proof = subject.prove({.coins = coins}).proof;
  EXPECT_TRUE(failsNone(subject.audit(proof, coins)));
  std::vector<bool> isSalted(proof.size());
  // Other salts leave a byte as it was once in 256 times.
  for (uint64_t saltSeed = 2; saltSeed <= 8; ++saltSeed) {
    Bytes other = subject.prove({.coins = coins, .saltSeed = saltSeed}).proof;
    for (size_t i = 0; i < proof.size(); ++i)
      isSalted[i] = isSalted[i] || proof[i] != other.at(i);
  }
  return isSalted;
}

void watchBytes(const Subject& subject, Play play, const std::vector<bool>& isSalted, Bytes& view) {
  play.onStage = [&](Stage stage, Place place, const WritableTable& u) {
    if (stage == Stage::Combination && isAt(place, {0, 0}) &&
        subject.plan().trees[0].opening.levels.size() > 1)
      for (unsigned plane = 0; plane < u.planes(); ++plane)
        std::ranges::copy(u.planeBytes(plane), std::back_inserter(view));
  };
  Bytes proof = subject.prove(play).proof;
  for (size_t i = 0; i < proof.size(); ++i)
    if (!isSalted.at(i))
      view.push_back(proof[i]);
}

bool bitsLookAlike(Subject subject, const BitExperiment& experiment) {
  if (experiment.openings != 0)
    subject.publish("t", experiment.openings);
  // The same statement from another secret.
  Subject other = subject;
  for (auto& [name, values] : other.entries)
    std::ranges::reverse(values);
  if (experiment.openings != 0)
    other.publish("t", experiment.openings);
  EXPECT_EQ(subject.valuesOf(subject.prove().outputs), other.valuesOf(other.prove().outputs));

  std::vector<std::vector<bool>> isSalted;
  isSalted.reserve(experiment.proofs);
  for (uint64_t proof = 0; proof < experiment.proofs; ++proof)
    isSalted.push_back(saltedBytes(subject, Coins{experiment.firstCoins + proof}));
  uint64_t seed = 0;
  auto viewOf = [&](Subject& prover) {
    Bytes view;
    if (experiment.openings != 0)
      prover.publish("t", experiment.openings);
    for (uint64_t proof = 0; proof < experiment.proofs; ++proof)
      watchBytes(prover,
                 {.seed = ++seed, .coins = Coins{experiment.firstCoins + proof}, .onDraw = experiment.leak},
                 isSalted[proof], view);
    return view;
  };
  return haveSameSpan([&] { return viewOf(subject); }, [&] { return viewOf(other); });
}

} // namespace spc::test

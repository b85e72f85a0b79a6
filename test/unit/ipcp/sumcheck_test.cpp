#include "runtime/ipcp/simulator/sumcheck.h"
#include "runtime/ipcp/verifier/conversation.h"
#include "test/unit/ipcp/distribution.h"

#include <cmath>

namespace spc::ipcp::testing {
namespace {

enum class Kind { Plain, Weak, Strong };

struct Lie {
  /// By how much the claimed total exceeds the true one.
  uint64_t excess = 0;
  bool inRounds = false, aboutMask = false;
};

/// Runs a sumcheck of a random summand, and says whether the claim that it ends in is true.
bool endsInATrueClaim(Kind kind, const Variables& variables, Lie lie, Random& random) {
  const Field& field = variables[0].set->elements()[0].field();
  PointSet bits = setOf(field, {0, 1});
  Variables hiding(2, {2, &bits});
  Polynomial summand = explicitPolynomial(field, variables, random);
  Element total = summand({}) + field.nth(lie.excess);
  Conversation conversation(field, random);
  Liar liar(conversation.prover());
  liar.excess = field.nth(lie.excess);
  liar.liesAboutMask = lie.aboutMask;
  ProverChannel& prover = lie.inRounds ? liar : conversation.prover();
  Claim claim;
  if (kind == Kind::Plain) {
    proveSum(prover, variables, summand, Draw::Anywhere);
    claim = verifySum(conversation.verifier(), variables, total, Draw::Anywhere);
  } else if (kind == Kind::Weak) {
    Polynomial mask = randomPolynomial(field, variables, random);
    proveWeakSum(prover, variables, summand, mask);
    claim = verifyWeakSum(conversation.verifier(), variables, total, mask, mask({}));
  } else {
    CommitmentPolynomials mask{hiding, randomPolynomial(field, join(variables, hiding), random),
                               randomPolynomial(field, hiding, random)};
    proveStrongSum(prover, variables, summand, mask);
    claim =
        verifyStrongSum(conversation.verifier(), variables, total, {hiding, mask.commitment, mask.auxiliary});
  }
  return summand(claim.point) == claim.value;
}

class EverySumcheck : public ::testing::TestWithParam<Kind> {
protected:
  SeededRandom random{1};
};
INSTANTIATE_TEST_SUITE_P(Sumcheck, EverySumcheck, ::testing::Values(Kind::Plain, Kind::Weak, Kind::Strong));

TEST_P(EverySumcheck, ReducesATrueTotalToATrueClaimOverAnySets) {
  for (const Field* field : {&primeField(97), &binaryField(2, 2)}) {
    PointSet three = setOf(*field, {2, 5, 11}), four = setOf(*field, {0, 1, 2, 3}), one = setOf(*field, {7});
    EXPECT_TRUE(endsInATrueClaim(GetParam(), {{4, &three}, {0, &three}, {3, &four}, {1, &one}}, {}, random));
  }
}

TEST_P(EverySumcheck, RejectsAFalseTotalOrReducesItToAFalseClaim) {
  PointSet bits = setOf(largeField(), {0, 1});
  Variables variables(3, {2, &bits});
  EXPECT_EQ(failedCheck([&] { endsInATrueClaim(GetParam(), variables, {1}, random); }), Check::RoundSum);
  EXPECT_FALSE(endsInATrueClaim(GetParam(), variables, {.excess = 1, .inRounds = true}, random));
}

TEST(Sumcheck, RejectsAFalseValueOfTheCommittedMask) {
  PointSet bits = setOf(largeField(), {0, 1});
  SeededRandom random(1);
  EXPECT_EQ(failedCheck([&] { endsInATrueClaim(Kind::Strong, {{2, &bits}}, {1, true, true}, random); }),
            Check::Opening);
}

TEST_P(EverySumcheck, HoldsTheBestLiarToItsBoundOverATinyField) {
  const int size = 23, trials = 300;
  PointSet bits = setOf(primeField(size), {0, 1});
  int wins = 0;
  for (int trial = 0; trial < trials; ++trial)
    failedCheck(
        [&] { wins += endsInATrueClaim(GetParam(), {{3, &bits}, {3, &bits}}, {1, true, true}, random); });
  double bound = GetParam() == Kind::Strong ? 6.0 / (size - 2) + 6.0 / (size - 1) : 6.0 / size;
  // The plain bound is nearly tight, so allow for three deviations of sampling error.
  EXPECT_LT(wins, trials * bound + 1.5 * std::sqrt(trials));
  EXPECT_GT(wins, trials * bound / 2);
}

class Stubborn final : public ProverChannel {
public:
  explicit Stubborn(const Element& choice) : ProverChannel(choice.field()), choice_(choice) {}
  void send(const Table&) override {}

private:
  Element awaitChallenge(Excluded) override { return choice_; }
  Element choice_;
};

TEST(Sumcheck, TheStrongProverAbortsOnAChallengeInsideTheSetOrAZeroRho) {
  const Field& field = primeField(97);
  PointSet set = setOf(field, {2, 5}), bits = setOf(field, {0, 1});
  Variables variables{{2, &set}}, hiding{{2, &bits}};
  SeededRandom random(1);
  auto prove = [&](uint64_t challenge) {
    Stubborn verifier(field.nth(challenge));
    proveStrongSum(verifier, variables, explicitPolynomial(field, variables, random),
                   {hiding, randomPolynomial(field, join(variables, hiding), random),
                    randomPolynomial(field, hiding, random)});
  };
  EXPECT_THROW(prove(5), Aborted);
  EXPECT_THROW(prove(0), Aborted);
  EXPECT_NO_THROW(prove(3));
}

/// A strong sumcheck, real and simulated, before a verifier that `attack` sets up.
struct StrongViews {
  using Attack = std::function<void(CuriousVerifier&, Reader commitment, Reader auxiliary)>;

  Elements real(Random& draws) const {
    CuriousVerifier verifier(field, choices);
    CommitmentPolynomials mask{hiding, randomPolynomial(field, join(variables, hiding), draws),
                               randomPolynomial(field, hiding, draws)};
    attack(verifier, mask.commitment, mask.auxiliary);
    proveStrongSum(verifier, variables, summand, mask);
    verifier.probe();
    return verifier.view;
  }

  Elements simulated(Random& draws) const {
    CuriousVerifier verifier(field, choices);
    OpeningSimulator mask(field, variables, hiding, draws);
    attack(
        verifier, [&](const Point& point) { return mask.queryCommitment(point); },
        [&](const Point& point) { return mask.queryAuxiliary(point); });
    int asked = 0;
    auto counted = [&](const Point& point) { return ++asked, summand(point); };
    simulateStrongSum(verifier, variables, summand({}), counted, mask, draws);
    verifier.probe();
    EXPECT_EQ(asked, 1);
    return verifier.view;
  }

  bool match() const {
    SeededRandom draws(7);
    real(draws);
    return Coset(field, [&](Random& random) { return choices.rewind(), real(random); }) ==
           Coset(field, [&](Random& random) { return choices.rewind(), simulated(random); });
  }

  const Field& field;
  Variables variables, hiding;
  Polynomial summand;
  Choices& choices;
  Attack attack;
};

TEST(StrongSimulator, MatchesAdaptiveVerifiersBelowTheQueryBound) {
  for (const Field* field : {&primeField(5), &binaryField(2, 2)}) {
    PointSet bits = setOf(*field, {0, 1}), pair = setOf(*field, {2, 3});
    Variables variables{{2, &pair}, {1, &bits}};
    for (uint64_t seed = 0; seed < 6; ++seed) {
      SeededRandom random(seed);
      Choices choices(*field, seed);
      auto attack = [](CuriousVerifier& verifier, const Reader& commitment, const Reader& auxiliary) {
        verifier.probe = [&verifier, commitment, auxiliary, left = 3]() mutable {
          if (left == 0 || verifier.choices.coin(verifier.view) || verifier.choices.coin(verifier.view))
            return;
          --left;
          verifier.view.push_back(verifier.choices.coin(verifier.view)
                                      ? commitment(verifier.choosePoint(4, 1))
                                      : auxiliary(verifier.choosePoint(2, 4)));
        };
      };
      Polynomial summand = explicitPolynomial(*field, variables, random);
      EXPECT_TRUE(
          (StrongViews{*field, variables, Variables(2, {2, &bits}), summand, choices, attack}.match()));
    }
  }
}

TEST(StrongSimulator, MatchesAnAdaptiveVerifierOnEverySequenceOfDraws) {
  const Field& field = primeField(3);
  PointSet bits = setOf(field, {0, 1}), zero = setOf(field, {0});
  Variables variables{{1, &zero}};
  SeededRandom random(1);
  Choices choices(field, 1);
  auto attack = [&](CuriousVerifier& verifier, const Reader& commitment, const Reader&) {
    choices.forget();
    verifier.probe = [&verifier, commitment, asked = false]() mutable {
      if (verifier.view.size() >= 4 && !std::exchange(asked, true))
        verifier.view.push_back(commitment(verifier.choosePoint(2, 1)));
    };
  };
  StrongViews views{field,   variables, {{2, &bits}}, explicitPolynomial(field, variables, random),
                    choices, attack};
  EXPECT_EQ(enumerate(field, [&](Random& draws) { return views.real(draws); }),
            enumerate(field, [&](Random& draws) { return views.simulated(draws); }));
}

TEST(StrongSimulator, CannotMatchAVerifierThatOpensTheMask) {
  const Field& field = primeField(97);
  PointSet bits = setOf(field, {0, 1});
  Variables variables{{2, &bits}};
  SeededRandom random(1);
  Polynomial summand = explicitPolynomial(field, variables, random);
  Element zero = field.zero(), one = field.one(), half = field.nth(2).inverse();
  auto matches = [&](uint32_t hidingDegree, const std::vector<Point>& queries) {
    Choices choices(field, 1);
    auto attack = [&](CuriousVerifier& verifier, const Reader& commitment, const Reader&) {
      for (const Point& y : queries)
        verifier.view.push_back(commitment(join({zero}, y)));
    };
    return StrongViews{field, variables, Variables(2, {hidingDegree, &bits}), summand, choices, attack}
        .match();
  };
  EXPECT_TRUE(matches(2, {{zero, zero}, {zero, one}, {one, zero}}));
  EXPECT_FALSE(matches(2, {{zero, zero}, {zero, one}, {one, zero}, {one, one}}));
  EXPECT_TRUE(matches(2, {{half, half}}));
  EXPECT_FALSE(matches(1, {{half, half}}));
}

TEST(WeakSimulator, MatchesAdaptiveVerifiersAndAsksOneValueForEachQuery) {
  const Field& field = primeField(5);
  PointSet set = setOf(field, {1, 2, 4});
  Variables variables{{3, &set}, {2, &set}};
  for (uint64_t seed = 0; seed < 6; ++seed) {
    SeededRandom random(seed);
    Polynomial summand = explicitPolynomial(field, variables, random);
    Choices choices(field, seed);
    int queries = 0, asked = 0;
    auto watch = [&](const Reader& mask, const auto& prove) {
      choices.rewind();
      CuriousVerifier verifier(field, choices);
      verifier.probe = [&] {
        if (choices.coin(verifier.view))
          ++queries, verifier.view.push_back(mask(verifier.choosePoint(2, 1)));
      };
      prove(verifier);
      return verifier.view;
    };
    auto real = [&](const Polynomial& mask) {
      return watch(mask, [&](ProverChannel& channel) {
        channel.sendElement(mask({}));
        proveWeakSum(channel, variables, summand, mask);
      });
    };
    real(randomPolynomial(field, variables, random));
    queries = 0;
    Coset simulated(field, [&](Random& draws) {
      WeakSumSimulator simulator(field, variables, draws);
      return watch([&](const Point& point) { return simulator.queryMask(point); },
                   [&](ProverChannel& channel) {
                     channel.sendElement(simulator.maskTotal());
                     simulator.simulate(channel, summand({}),
                                        [&](const Point& point) { return ++asked, summand(point); });
                   });
    });
    EXPECT_EQ(asked, queries);
    EXPECT_TRUE(simulated ==
                Coset(field, [&](Random& draws) { return real(randomPolynomial(field, variables, draws)); }));
    Variables tooLow{{3, &set}, {1, &set}};
    EXPECT_FALSE(simulated ==
                 Coset(field, [&](Random& draws) { return real(randomPolynomial(field, tooLow, draws)); }));
  }
}

} // namespace
} // namespace spc::ipcp::testing

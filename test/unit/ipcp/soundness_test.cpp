#include "runtime/core/algebra/vector_ops.h"
#include "test/unit/ipcp/programs.h"

#include <cmath>

namespace spc::ipcp::testing {
namespace {

constexpr const char* squares = R"(
  input a[3];
  witness w[3];
  vertex v[i: 3] = w[i] * a[i] + w[0];
  vertex s = sum(i: 3) v[i]^2;
  output s;
)";
const Values squaresInputs{{"a", {1, 2, 3}}, {"w", {4, 5, 6}}};

void addOne(const WritableTable& answers) {
  add(answers, answers, powers(answers.field().one(), answers.size()));
}

/// Shows the verifier another polynomial of the same degree.
Departures shiftingOracle(const Compiled& compiled, const std::string& name) {
  return {.corrupt = [target = compiled.oracleNamed(name)](OracleId oracle, const Line&,
                                                           const WritableTable& answers) {
    if (oracle == target)
      addOne(answers);
  }};
}

class Soundness : public ::testing::TestWithParam<bool> {
protected:
  static const Compiled& compiledFor(bool hides) {
    static std::map<bool, Compiled> programs;
    return programs.try_emplace(hides, squares, hides ? hiding : plain).first->second;
  }

  Departures shifting(const std::string& name) const { return shiftingOracle(compiled, name); }

  const bool hides = GetParam();
  const Compiled& compiled = compiledFor(hides);
  const Element one = compiled.field.one();
  Instance instance = compiled.solve(squaresInputs);
  SeededRandom random{1};
};
INSTANTIATE_TEST_SUITE_P(WithAndWithoutZeroKnowledge, Soundness, ::testing::Bool());

TEST_P(Soundness, TheHonestPartiesAreAccepted) {
  EXPECT_EQ(play(instance, random), std::nullopt);
  EXPECT_EQ(play(instance, random, {.trust = Trust::TestOracle}), std::nullopt);
}

TEST_P(Soundness, AFalseOutputIsCaughtWhereverTheProverDropsTheLie) {
  instance.falsify(0, 0, one);
  EXPECT_EQ(play(instance, random), Check::RoundSum);
  EXPECT_EQ(play(instance, random, {.excess = one}), Check::Combiner);
  if (hides) {
    EXPECT_EQ(play(instance, random, {.excess = one, .liesAboutMask = true}), Check::Opening);
  }
}

TEST_P(Soundness, AProverIsBoundToTheWitnessThatTheOracleHolds) {
  Witnesses other = compiled.solve({{"a", {1, 2, 3}}, {"w", {4, 5, 7}}}).solution.witnesses;
  EXPECT_EQ(play(instance, random, {.deposited = other}), hides ? Check::RoundSum : Check::Curve);
}

TEST_P(Soundness, EveryOracleIsRead) {
  EXPECT_EQ(play(instance, random, shifting("W[w]")), Check::OracleValue);
  if (hides) {
    EXPECT_EQ(play(instance, random, shifting("R[v]")), Check::OracleValue);
    EXPECT_EQ(play(instance, random, shifting("Z[v]")), Check::Opening);
    EXPECT_EQ(play(instance, random, shifting("A[s]")), Check::Opening);
  }
}

TEST_P(Soundness, AnOracleThatIsRightOnlyWhereItIsReadFailsTheTests) {
  const OracleId target = compiled.oracleNamed("W[w]");
  // Its lines come in this order: self-correction, the total-degree test, and each axis.
  const int lines = static_cast<int>(compiled.protocol.plan.correctionLines);
  auto wrongOnLine = [&](int wrong, Trust trust) {
    auto corrupt = [&, seen = 0](OracleId oracle, const Line& line, const WritableTable& answers) mutable {
      if (oracle == target && seen++ == wrong && answers.size() > 1)
        for (uint64_t i = 0; i < answers.size(); ++i)
          answers.set(i, answers[i] + line.parameters[i].power(1000));
    };
    return play(instance, random, {.corrupt = corrupt, .trust = trust});
  };
  EXPECT_EQ(wrongOnLine(0, Trust::TestOracle), Check::SelfCorrection);
  EXPECT_EQ(wrongOnLine(lines, Trust::TestOracle), Check::TotalDegree);
  EXPECT_EQ(wrongOnLine(lines + 2, Trust::TestOracle), Check::IndividualDegree);
  EXPECT_EQ(wrongOnLine(lines, Trust::TrustOracle), std::nullopt);
}

TEST_P(Soundness, AWitnesssPaddingHasNoWeight) {
  auto witness = WritableTable::reclaim(instance.solution.witnesses.begin()->second);
  ASSERT_EQ(witness.size(), 4);
  witness.set(3, compiled.field.nth(9));
  EXPECT_EQ(play(instance, random), std::nullopt);
  // v is 0 * 9 + w[0] there, so the padded sum would be 16 more.
  instance.falsify(0, 0, compiled.field.nth(16));
  EXPECT_EQ(play(instance, random), Check::RoundSum);
}

TEST(WeakSumcheck, ReadsItsMaskAndCatchesALieAtTheWitness) {
  Compiled compiled(squares, hiding, {.queryBound = 4, .isWeak = true});
  Instance instance = compiled.solve(squaresInputs);
  SeededRandom random(1);
  EXPECT_EQ(play(instance, random, {.trust = Trust::TestOracle}), std::nullopt);
  EXPECT_EQ(play(instance, random, shiftingOracle(compiled, "A[v]")), Check::Combiner);
  instance.falsify(0, 0, compiled.field.one());
  EXPECT_EQ(play(instance, random), Check::RoundSum);
  EXPECT_EQ(play(instance, random, {.liesAsWellAsItCan = true}), Check::Combiner);
}

TEST(DirectWitness, EveryClaimIsOpened) {
  Compiled compiled("witness w[2]; vertex s = sum(i: 2, j: 2) (w[i] + w[j]); output s;", hiding,
                    {.queryBound = 4, .opensDirectly = true});
  Instance instance = compiled.solve({{"w", {3, 4}}});
  SeededRandom random(1);
  EXPECT_EQ(play(instance, random, {.trust = Trust::TestOracle}), std::nullopt);
  for (const char* name : {"W[w]", "A_1[w]", "A_2[w]"})
    EXPECT_EQ(play(instance, random, shiftingOracle(compiled, name)), Check::Opening) << name;
  instance.falsify(0, 0, compiled.field.one());
  EXPECT_EQ(play(instance, random, {.liesAsWellAsItCan = true}), Check::Opening);
}

TEST(BaseField, AWitnessFromTheExtensionIsRejected) {
  // 5 is not a square modulo 97, but it is one in the extension by a root of X^2 - 5.
  Compiled compiled("field prime(97); witness w; vertex s = w * w; output s;",
                    {plan::ZeroKnowledge::Off, 0, 2});
  Element root = compiled.field.fromCoordinates({0, 1});
  ASSERT_EQ(root * root, compiled.field.nth(5));
  Instance instance = compiled.solve({{"w", {2}}});
  SeededRandom random(1);
  EXPECT_EQ(play(instance, random), std::nullopt);
  instance.falsify(0, 0, compiled.field.one());
  WritableTable::reclaim(instance.solution.witnesses.begin()->second).set(0, root);
  EXPECT_EQ(play(instance, random), Check::Combiner);
}

TEST(TinyField, TheBestLiarStaysUnderThePrintedBound) {
  for (const plan::Options& options : {hiding, plain}) {
    Compiled compiled("field prime(61); input a[8]; vertex s = sum(i: 8) a[i]^3; output s;",
                      overTinyField(options), {.queryBound = 4});
    Instance instance = compiled.solve({{"a", {1, 2, 3, 4, 5, 6, 7, 8}}});
    instance.falsify(0, 0, compiled.field.one());
    SeededRandom random(1);
    const int trials = 1500;
    int wins = 0;
    for (int trial = 0; trial < trials; ++trial)
      wins += !play(instance, random, {.excess = compiled.field.one(), .liesAboutMask = true});
    double bound = std::exp2(-compiled.protocol.plan.trusting.bits());
    EXPECT_LT(wins, trials * bound + std::sqrt(trials));
    EXPECT_GT(wins, trials * bound / 2);
  }
}

// The summand is linear in w, so a lie can always go on to the witness, and meets every challenge on the way.
TEST(TinyField, TheLyingProverComesCloseToThePrintedBound) {
  const std::pair<plan::Options, ipcp::Choices> variants[] = {
      {hiding, {.queryBound = 2}},
      {hiding, {.queryBound = 2, .isWeak = true}},
      {hiding, {.queryBound = 2, .opensDirectly = true}},
      {hiding, {.queryBound = 2, .hidingSet = {2, 3, 5}}},
      {plain, {}}};
  for (const auto& [options, choices] : variants) {
    Compiled compiled(
        "field prime(31); input a[4]; witness w[4]; vertex s = sum(i: 4) a[i] * w[i]; output s;",
        overTinyField(options), choices);
    Instance instance = compiled.solve({{"a", {1, 2, 3, 4}}, {"w", {5, 6, 7, 8}}});
    instance.falsify(0, 0, compiled.field.one());
    SeededRandom random(1);
    const int trials = 600;
    int wins = 0, clumsyWins = 0;
    for (int trial = 0; trial < trials; ++trial)
      wins += !play(instance, random, {.liesAsWellAsItCan = true});
    for (int trial = 0; trial < trials / 10; ++trial)
      clumsyWins += !play(instance, random);
    double bound = std::exp2(compiled.protocol.plan.trusting.algebraicError);
    EXPECT_LT(bound, 0.9);
    // The standard deviation is at most half of this.
    EXPECT_LT(wins, trials * bound + std::sqrt(trials));
    EXPECT_GT(wins, trials * bound * 0.7);
    // An honest prover with a false claim wins only if alpha is zero.
    EXPECT_LT(clumsyWins, 8);
  }
}

} // namespace
} // namespace spc::ipcp::testing

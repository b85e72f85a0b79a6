// The integer bounds of an opening against their formulas, and the search against the bounds.
#include "runtime/abi/opening_search.h"

#include <gtest/gtest.h>

#include <cmath>

namespace spc::abi {
namespace {

std::vector<Level> someLevels(uint32_t multiplicity) {
  std::vector<Level> levels;
  for (uint8_t codeBits : {6, 10, 17, 32})
    for (double rate : {0.55, 0.25, 0.04})
      for (uint32_t queries : {1, 2, 9, 200})
        if (double length = std::exp2(codeBits); queries < length / 4)
          levels.push_back({.rowBits = 1,
                            .columns = static_cast<uint64_t>(rate * length),
                            .codeBits = codeBits,
                            .queries = queries,
                            .multiplicity = multiplicity});
  return levels;
}

TEST(OpeningBounds, QueriesMissNoMoreOftenThanDistinctDraws) {
  for (uint32_t multiplicity : {0, 4, 128}) {
    for (const Level& level : someLevels(multiplicity)) {
      auto length = static_cast<long double>(level.codeLength());
      long double exact = 0;
      for (uint32_t drawn = 0; drawn < level.queries; ++drawn)
        exact += std::log2((length - drawn) / static_cast<long double>(level.closeAgreement() - 1 - drawn));
      EXPECT_LE(toDouble(level.querySecurity()), exact + 1e-12);
      // Only a draw of most of the agreeing places makes the bound loose.
      if (4 * level.queries < level.closeAgreement()) {
        EXPECT_GT(toDouble(level.querySecurity()), 0.99 * exact);
      }
    }
  }
}

TEST(OpeningBounds, UniqueDecodingLeavesOneCodeword) {
  for (const Level& level : someLevels(0)) {
    // Two codewords that are both close would agree in this many places, and so be one.
    EXPECT_GE(2 * level.closeAgreement() - level.codeLength(), level.messageLength());
    EXPECT_LT(2 * (level.closeAgreement() - 1) - level.codeLength(), level.messageLength());
  }
}

// The theorem chooses its m from the radius, as the least with gap >= sqrt(rho) / m.
TEST(OpeningBounds, TheJohnsonRadiusFollowsItsTheorem) {
  for (uint32_t multiplicity : {4, 16, 128}) {
    for (const Level& level : someLevels(multiplicity)) {
      double n = std::exp2(level.codeBits), rho = static_cast<double>(level.columns - 1) / n;
      double radius = 1 - static_cast<double>(level.closeAgreement()) / n, gap = 1 - std::sqrt(rho) - radius;
      EXPECT_LE(std::ceil(std::sqrt(rho) / gap), multiplicity);
      double m = multiplicity + 0.5;
      double bad =
          (2 * std::pow(m, 5) + 3 * m * radius * rho) / (3 * std::pow(rho, 1.5)) * n + m / std::sqrt(rho);
      EXPECT_GE(level.badFoldChallenges().get_d(), bad * (1 - 1e-12));
      EXPECT_LE(level.badFoldChallenges().get_d(), bad * 1.05);
      EXPECT_LE(level.listSize().get_d(), 1 / (2 * gap * std::sqrt(rho)));

      Level wide = level;
      wide.rowBits = 5;
      EXPECT_EQ(wide.badFoldChallenges(), 16 * level.badFoldChallenges());
    }
  }
}

// A word can follow one codeword after the other, for as long as each needs.
TEST(OpeningBounds, AListHoldsCodewordsWithDisjointAgreements) {
  for (const Level& level : someLevels(16))
    EXPECT_GE(level.listSize(), level.codeLength() / level.closeAgreement());
}

std::vector<OpeningGoal> someGoals() {
  std::vector<OpeningGoal> goals;
  for (auto [name, degree] : {std::pair("goldilocks", 3U), {"koalabear", 6}, {"bn254", 1}})
    for (unsigned bits : {1, 40, 100, 128})
      for (Favour favour : {Favour::Speed, Favour::Size})
        goals.push_back({.field = *BaseField::named(name),
                         .degree = degree,
                         .securityBits = bits,
                         .favour = favour,
                         .allowsLists = favour == Favour::Size});
  return goals;
}

void expectSound(const OpeningPlan& plan, const OpeningGoal& goal) {
  mpz_class size = goal.extensionSize();
  EXPECT_GE(plan.security(size), goal.securityBits * oneBit);
  for (size_t index = 0; index < plan.levels.size(); ++index) {
    const Level& level = plan.levels[index];
    EXPECT_LT(level.messageLength(), level.codeLength());
    EXPECT_TRUE(goal.allowsLists || !level.isListDecoded());
    if (index != 0) {
      EXPECT_EQ(level.rows() * level.columns, plan.levels[index - 1].columns);
    }
  }
}

TEST(OpeningSearch, ReachesItsGoalAndHasRoomForThePad) {
  for (const OpeningGoal& goal : someGoals()) {
    for (auto [bits, padSize] : {std::pair(0U, 1U), {4, 30'000}, {13, 700}, {26, 90}}) {
      OpeningPlan plan =
          planWitnessOpening(goal, {.bits = bits,
                                    .isUsed = std::vector(size_t{1} << std::min(bits, 15U), true),
                                    .padSize = padSize})
              .value();
      expectSound(plan, goal);
      EXPECT_GE(plan.levels[0].columns, padSize);
      EXPECT_GE(plan.levels[0].rows() * plan.levels[0].columns, 1U << bits);
      EXPECT_GT(plan.levels[0].blinders, plan.levels[0].queries);
    }
  }
}

TEST(OpeningSearch, ACommitmentHasOneMeaningAndOneBudget) {
  for (const OpeningGoal& goal : someGoals()) {
    for (unsigned bits : {3, 20}) {
      Level committed = planCommitment(goal, bits, 7).value().levels[0];
      Level inFile{committed.rowBits, committed.columns, committed.blinders, committed.codeBits};
      OpeningGoal released = goal, faster = goal;
      released.version = ProofVersion(1);
      faster.favour = Favour::Speed;
      for (const OpeningGoal& opener : {goal, released, faster}) {
        OpeningPlan plan = planPublishedOpening(opener, inFile).value();
        expectSound(plan, goal);
        EXPECT_FALSE(plan.levels[0].isListDecoded());
        EXPECT_EQ(7 * plan.levels[0].queries, committed.blinders);
      }
    }
  }
}

} // namespace
} // namespace spc::abi

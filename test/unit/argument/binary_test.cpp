// Private tables over a binary field: the checks of the opening, and zero knowledge by ranks over GF(2).
#include "runtime/argument/prover/encoder.h"
#include "runtime/core/algebra/vector_ops.h"
#include "test/unit/argument/bit_space.h"
#include "test/unit/argument/cheats.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

/// GF(2^8) has points enough for the shrunk codes, and keeps the ranks small.
const Subject& overBytes(const std::string& name) {
  static std::map<std::string, Subject> compiled;
  Build build{.plan = {.securityBits = 2, .extension = 2, .mostWordBits = 0}};
  return compiled.try_emplace(name, "field binary(8);" + sourceOf(name), build).first->second;
}

const Subject& overWords() {
  static const Subject subject("field binary(128);" + sourceOf("small"));
  return subject;
}

TEST(BinaryOpening, ProvesInEveryFieldWithEnoughPoints) {
  struct Case {
    unsigned fieldBits, entries;
    abi::Favour favour;
  };
  for (auto [fieldBits, entries, favour] : {Case{32, 5, abi::Favour::Speed},
                                            {61, 3000, abi::Favour::Size},
                                            {128, 150'000, abi::Favour::Speed},
                                            {128, 150'000, abi::Favour::Size}}) {
    Subject subject(fmt::format("field binary({0}); witness w[{1}]; committed t[{1}];"
                                "output total = sum(i: {1}) w[i] * t[i] * w[i];",
                                fieldBits, entries),
                    {.plan = {.favour = favour}});
    subject.publish("t", 3);
    EXPECT_EQ(subject.verdict(subject.prove().proof), std::nullopt) << fieldBits;
    EXPECT_NE(subject.verdict(subject.prove(misstating(subject, "total")).proof), std::nullopt) << fieldBits;
    EXPECT_EQ(subject.verdict(subject.prove(misstating(subject, "t")).proof), Check::MerklePath) << fieldBits;
  }
}

/// By the number of levels.
class BinaryChecks : public testing::TestWithParam<unsigned> {
protected:
  Subject subject = overWords().carrying(GetParam());
  abi::Level first = subject.plan().trees[0].opening.levels[0];
  /// A level that is not the last merges its columns into the next one's inner product.
  Check columnCheck = GetParam() == 1 ? Check::Column : Check::Pad;
};
INSTANTIATE_TEST_SUITE_P(Levels, BinaryChecks, testing::Values(1, 2, 3));

// The head starts after the blinders, so its weights fold differently for each of their lowest bits.
TEST_P(BinaryChecks, PassAnHonestProverWithAnyNumberOfBlinders) {
  for (uint64_t more = 0; more < 8; ++more) {
    Subject edited = subject.with([&](abi::ArgumentPlan& plan, abi::Interface&) {
      plan.trees[0].opening.levels[0].blinders += more;
      for (abi::Level& level : plan.trees[0].opening.levels)
        level.multiplicity = more < 4 ? 0 : 4;
    });
    EXPECT_TRUE(failsNone(edited.audit(Play{}))) << more;
  }
  EXPECT_TRUE(failsNone(overWords().shrunk(GetParam()).audit(Play{})));
}

TEST_P(BinaryChecks, CheckTheConstraintsAndTheCrossTerm) {
  for (const Play& cheat : {misstating(subject, "total"), misstating(subject, "product"),
                            adding({}, Said::Mu, 0), adding({}, Said::CrossTerm, 0)})
    EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));
}

// A basis polynomial is zero on part of a short code, which three queries may all fall in.
TEST_P(BinaryChecks, TieEveryEntryOfThePadsRowToTheRoot) {
  Subject longer = subject.with(
      [](abi::ArgumentPlan& plan, abi::Interface&) { plan.trees[0].opening.levels[0].codeBits = 12; });
  for (uint64_t entry = 0; entry < first.messageLength(); ++entry)
    EXPECT_TRUE(failsOnly(longer.audit(changing(Stage::Rows, {Place::pad}, entry)), columnCheck)) << entry;
}

// The prover commits to a pad's row with one blinder changed, and changes u as the columns demand. Only the
// spare, which is the last, has a weight in the claim.
TEST_P(BinaryChecks, WeighTheSpareAndNoOtherBlinder) {
  size_t sigmaDraw = 0, draws = 0;
  subject.prove(
      {.coins = Coins{.choose = [&](size_t before, const Table& drawn) { draws = before + drawn.size(); }},
       .onSaid = [&](Said kind, size_t, Element&) {
         sigmaDraw = kind == Said::CrossTerm ? draws : sigmaDraw;
       }});
  Coins sigmaOfOne{.choose = [&](size_t before, const WritableTable& drawn) {
    if (before == sigmaDraw)
      drawn.set(0, drawn.field().one());
  }};
  for (uint64_t entry = first.columns; entry < first.messageLength(); ++entry) {
    Failures failures = subject.audit(
        Play{.coins = sigmaOfOne, .onStage = [&](Stage stage, Place place, const WritableTable& table) {
               if (stage == Stage::Rows ? place.tree == Place::pad
                                        : stage == Stage::Combination && isAt(place, {0, 0}))
                 addTo(table, entry, 1);
             }});
    EXPECT_TRUE(entry + 1 == first.messageLength() ? failsOnly(failures, Check::Pad) : failsNone(failures));
  }
}

TEST(BinaryOpening, ChecksEachSampleAndEveryByte) {
  Subject subject = overWords().carrying(3).with([](abi::ArgumentPlan& plan, abi::Interface&) {
    for (abi::Level& level : plan.trees[0].opening.levels)
      level.multiplicity = 4;
  });
  for (size_t level : {0, 1})
    EXPECT_TRUE(failsOnly(subject.audit(adding({}, Said::Sample, level)), Check::Pad));
  Bytes proof = subject.prove().proof;
  for (uint8_t& byte : proof) {
    byte ^= 4;
    EXPECT_NE(subject.verdict(proof), std::nullopt) << &byte - proof.data();
    byte ^= 4;
  }
}

/// Whether the values at some positions of the polynomials with these coefficients uniform, and the others
/// zero, are uniform. Otherwise they show something of the others.
bool hideTheRest(const Field& field, uint64_t first, uint64_t count, uint64_t positions) {
  BitSpace space;
  for (uint64_t bit = 0; bit < 8 * count; ++bit) {
    WritableTable polynomial(field, Over::Base, first + count);
    polynomial.set(first + bit / 8, field.nth(powerOfTwo(bit % 8)));
    Table codeword = argument::encodeRows(polynomial, polynomial.slice(0, 0), 1, 4);
    Bytes values;
    for (unsigned position : bitPositions(positions))
      values.push_back(*codeword.word(position));
    space.addDirection(values);
  }
  return space.rank() == 8 * static_cast<size_t>(std::popcount(positions));
}

TEST(BinarySecrecy, OnlyTheLowestCoefficientsHideEverySetOfColumns) {
  constexpr uint64_t queries = 3, length = 16;
  // After one spare, after rows of 5 entries, and after rows of 8.
  for (uint64_t first : {0, 1, 5, 8}) {
    unsigned leakingSets = 0;
    for (uint64_t positions = 0; positions < powerOfTwo(length); ++positions)
      if (std::popcount(positions) == queries)
        leakingSets += hideTheRest(overBytes("small").field(), first, queries, positions) ? 0 : 1;
    EXPECT_EQ(leakingSets == 0, first == 0) << "from coefficient " << first;
  }
}

BitExperiment withoutEntry(Draw spoilt, bool isLast) {
  return {.leak = [=](Draw draw, const WritableTable& table) {
    if (draw == spoilt)
      table.slice(isLast ? table.size() - 1 : 0, 1).clear();
  }};
}

TEST(BinarySecrecy, HoldsWithAndWithoutRecursionAndThePadInEitherTree) {
  for (unsigned depth : {1, 2}) {
    EXPECT_TRUE(bitsLookAlike(overBytes("small").carrying(depth))) << depth;
    EXPECT_TRUE(bitsLookAlike(overBytes("small").shrunk(depth))) << depth;
  }
}

// Every basis polynomial but the first is zero there, so a spare in the lowest place would show the column.
TEST(BinarySecrecy, HoldsIfTheFirstColumnIsOpened) {
  Subject subject = overBytes("small").carrying().with([](abi::ArgumentPlan& plan, abi::Interface&) {
    abi::Level& level = plan.trees[0].opening.levels[0];
    level.queries = level.codeLength() / 2;
    level.blinders = level.queries + 1;
  });
  auto opensFirstColumn = [&](uint64_t coins) {
    Play cheat = changing(Stage::OpenedCodeword, {0, 0}, 0);
    cheat.coins = Coins{coins};
    return subject.verdict(subject.prove(cheat).proof, cheat.coins).has_value();
  };
  uint64_t coins = 1;
  while (!opensFirstColumn(coins))
    ++coins;
  EXPECT_TRUE(bitsLookAlike(subject, {.firstCoins = coins}));
}

TEST(BinarySecrecy, NeedsTheSpareEveryBlinderAndTheWholeMask) {
  Subject subject = overBytes("small").carrying();
  EXPECT_FALSE(bitsLookAlike(subject, withoutEntry(Draw::PadBlinders, true)));
  EXPECT_FALSE(bitsLookAlike(subject, withoutEntry(Draw::PadBlinders, false)));
  EXPECT_FALSE(bitsLookAlike(subject, withoutEntry(Draw::Blinders, false)));
  EXPECT_FALSE(bitsLookAlike(subject, withoutEntry(Draw::Mask, false)));
}

// Each view needs a new commitment, so this program has as little randomness as it can.
TEST(BinarySecrecy, OfACommitmentHoldsUntilItsOpeningsAreSpent) {
  Subject subject = Subject("field binary(8); committed t[2]; output total = sum(i: 2) t[i];",
                            {.plan = {.securityBits = 1, .extension = 2, .mostWordBits = 0}})
                        .shrunk();
  EXPECT_TRUE(bitsLookAlike(subject, {.proofs = 2, .openings = 2}));
  EXPECT_FALSE(bitsLookAlike(subject, {.proofs = 2, .openings = 1}));
}

} // namespace
} // namespace spc::test

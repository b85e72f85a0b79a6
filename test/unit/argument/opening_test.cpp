// The opening of a witness tree that carries the pad, leaves out its padding, or is list decoded.
#include "test/unit/argument/cheats.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

Subject sampled(unsigned depth) {
  return example("small").carrying(depth).with([](abi::ArgumentPlan& plan, abi::Interface&) {
    for (abi::Level& level : plan.trees[0].opening.levels) {
      level.multiplicity = 4;
      level.digestBytes = 17;
    }
  });
}

class CarriedPad : public testing::TestWithParam<unsigned> {
protected:
  Subject subject = example("small").carrying(GetParam());
  abi::Level first = subject.plan().trees[0].opening.levels[0];
  /// A level that is not the last merges its columns into the next one's inner product.
  Check columnCheck = GetParam() == 1 ? Check::Column : Check::Pad;
};
INSTANTIATE_TEST_SUITE_P(Levels, CarriedPad, testing::Values(1, 2, 3));

TEST_P(CarriedPad, PassesAnHonestProver) {
  EXPECT_TRUE(failsNone(subject.audit(Play{})));
  EXPECT_TRUE(failsNone(sampled(GetParam()).audit(Play{})));
}

TEST_P(CarriedPad, ChecksTheConstraints) {
  for (const Play& cheat :
       {misstating(subject, "total"), misstating(subject, "product"), adding({}, Said::Mu, 0)})
    EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));
}

TEST_P(CarriedPad, ChecksTheCrossTerm) {
  EXPECT_TRUE(failsOnly(subject.audit(adding({}, Said::CrossTerm, 0)), Check::Pad));
}

// The cheat proves the total of another w, and reveals what the committed one gives. That breaks a constraint
// and nothing else. If it reveals what it claimed, it breaks the claim on the rows and nothing else.
TEST_P(CarriedPad, ChecksTheRowsAndWhatIsRevealedOfThem) {
  Play cheat = misstating(subject, "w");
  cheat.coins = Coins{};
  cheat.onStage = [](Stage stage, Place place, const WritableTable& rows) {
    if (isAt(place, {0, 0}) && (stage == Stage::Rows || stage == Stage::CombinedRows))
      addTo(rows, 0, -1);
  };
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));

  std::pair<size_t, Element> last;
  subject.prove({.coins = Coins{}, .onSaid = [&](Said kind, size_t index, Element& value) {
                   last = kind == Said::Revealed ? std::pair(index, value) : last;
                 }});
  cheat.onSaid = [&](Said kind, size_t index, Element& value) {
    value = kind == Said::Revealed && index == last.first ? last.second : value;
  };
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));
}

TEST_P(CarriedPad, TiesEveryEntryOfThePadsRowToTheRoot) {
  for (uint64_t entry = 0; entry < first.messageLength(); ++entry)
    EXPECT_TRUE(failsOnly(subject.audit(changing(Stage::Rows, {Place::pad}, entry)), columnCheck)) << entry;
}

// The prover commits to a pad's row whose spare is one too large, and adds that to u as the columns demand.
TEST_P(CarriedPad, WeighsTheSpare) {
  size_t sigmaDraw = 0, draws = 0;
  Play probe{.coins =
                 Coins{.choose = [&](size_t before, const Table& drawn) { draws = before + drawn.size(); }},
             .onSaid = [&](Said kind, size_t, Element&) {
               sigmaDraw = kind == Said::CrossTerm ? draws : sigmaDraw;
             }};
  subject.prove(probe);
  Coins sigmaOfOne{.choose = [&](size_t before, const WritableTable& drawn) {
    if (before == sigmaDraw)
      drawn.set(0, drawn.field().one());
  }};
  Play cheat{.coins = sigmaOfOne, .onStage = [&](Stage stage, Place place, const WritableTable& table) {
               if (stage == Stage::Rows ? place.tree == Place::pad
                                        : stage == Stage::Combination && isAt(place, {0, 0}))
                 addTo(table, first.columns, 1);
             }};
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));
  // Told of it in the cross term, the verifier is content: the spare is the prover's to choose.
  cheat.onSaid = adding({}, Said::CrossTerm, 0).onSaid;
  EXPECT_TRUE(failsNone(subject.audit(cheat)));
}

TEST(ListDecoding, ChecksEachSample) {
  for (size_t level : {0, 1})
    EXPECT_TRUE(failsOnly(sampled(3).audit(adding({}, Said::Sample, level)), Check::Pad));
}

TEST(ListDecoding, RefusesAnyChangedByte) {
  Subject subject = sampled(3);
  Bytes proof = subject.prove().proof;
  EXPECT_EQ(subject.verdict(proof), std::nullopt);
  for (uint8_t& byte : proof) {
    byte ^= 4;
    EXPECT_NE(subject.verdict(proof), std::nullopt) << &byte - proof.data();
    byte ^= 4;
  }
}

std::string twoTables(unsigned rows, unsigned columns) {
  return fmt::format("witness a[{0}, {1}]; witness b[{0}]; witness c: u8;"
                     "output total = sum(i: {0}, j: {1}) a[i, j] * b[i] * c;",
                     rows, columns);
}

TEST(KeptBlocks, ProveTablesOfAnyShape) {
  for (auto [rows, columns] : {std::pair(3, 5), {33, 9}, {5, 2100}, {70'000, 3}, {3, 70'000}}) {
    for (abi::Favour favour : {abi::Favour::Speed, abi::Favour::Size}) {
      for (plan::ZeroKnowledge hiding : {plan::ZeroKnowledge::On, plan::ZeroKnowledge::Off}) {
        Subject subject(twoTables(rows, columns), {.plan = {.zeroKnowledge = hiding, .favour = favour}});
        SCOPED_TRACE(twoTables(rows, columns));
        EXPECT_EQ(subject.verdict(subject.prove().proof), std::nullopt);
        // Little more than the data is committed, unless the padding lies within a column.
        const abi::Level& first = subject.plan().trees[0].opening.levels[0];
        if (columns > 1000) {
          EXPECT_LT(first.rows() * first.columns, 1.1 * rows * columns);
        }
      }
    }
  }
}

// The walk gives padding no weight, so only the opening can notice that it is not what was committed.
TEST(KeptBlocks, CountTheRestAsZeros) {
  Subject subject(twoTables(5, 2100), {.plan = {.zeroKnowledge = plan::ZeroKnowledge::Off}});
  abi::OpeningPlan opening = subject.plan().trees[0].opening;
  ASSERT_GT(opening.keptBlocks.size(), 1U);
  uint64_t block = powerOfTwo(opening.blockBits());
  Subject dropping = subject.with(
      [](abi::ArgumentPlan& plan, abi::Interface&) { --plan.trees[0].opening.keptBlocks[0].count; });
  EXPECT_TRUE(failsOnly(dropping.audit(Play{}), Check::InnerProduct));
  for (uint64_t i = (opening.keptBlocks[0].count - 1) * block; i < 2100; ++i)
    dropping.entries["a"][i] = 0;
  EXPECT_TRUE(failsNone(dropping.audit(Play{})));
}

constexpr unsigned foldPrime = 97;

Subject overFoldPrime(plan::ZeroKnowledge hiding) {
  return Subject(fmt::format("field prime({}); witness w[8]; output total = sum(i: 8) w[i];", foldPrime),
                 {.plan = {.zeroKnowledge = hiding, .securityBits = 1, .extension = 1}});
}

Coins withLastChallenge(const Subject& subject, uint64_t seed, unsigned value, size_t lastDraw) {
  return {.seed = seed, .choose = [=, &subject](size_t before, const WritableTable& drawn) {
            if (before == lastDraw)
              drawn.set(0, subject.field().fromInteger(value));
          }};
}

// Two rows differ from codewords in one place more than the radius. At place i the errors are i and i - 1,
// which the challenge i folds to zero. So each of those challenges makes the far rows close. It shows in the
// number of single queries that pass.
TEST(TinyField, AFoldMakesFarRowsCloseNoMoreOftenThanItsBound) {
  Subject subject =
      overFoldPrime(plan::ZeroKnowledge::Off).shrunk().with([](abi::ArgumentPlan& plan, abi::Interface&) {
        plan.trees[0].opening.levels[0].queries = 1;
      });
  const abi::Level& level = subject.plan().trees[0].opening.levels[0];
  auto wrongPlaces = static_cast<int64_t>(level.codeLength() - level.closeAgreement() + 1);
  Play cheat{.onStage = [&](Stage stage, Place, const WritableTable& codeword) {
    for (int64_t place = 0; stage == Stage::Codeword && place < wrongPlaces; ++place) {
      addTo(codeword, 2 * place, place);
      addTo(codeword, 2 * place + 1, place - 1);
    }
  }};
  size_t fold = subject.draws().back();
  std::vector<unsigned> passes(foldPrime);
  for (unsigned challenge = 0; challenge < foldPrime; ++challenge) {
    for (uint64_t seed = 1; seed <= 80; ++seed) {
      cheat.coins = withLastChallenge(subject, seed, challenge, fold);
      passes[challenge] += subject.verdict(subject.prove(cheat).proof, cheat.coins) ? 0 : 1;
    }
  }
  auto lucky = foldPrime - std::ranges::count(passes, std::ranges::min(passes));
  EXPECT_EQ(lucky, wrongPlaces);
  EXPECT_LE(lucky, level.badFoldChallenges());
}

// A false total leaves the merged constraint off by some d. With the cross term off by 1, the claim is off by
// sigma + d sigma^2.
TEST(TinyField, TwoValuesOfSigmaRepairAFalseConstraint) {
  Subject subject =
      overFoldPrime(plan::ZeroKnowledge::On).carrying().with([](abi::ArgumentPlan& plan, abi::Interface&) {
        plan.trees[0].opening.levels[0].codeBits = 5;
      });
  Play cheat = misstating(subject, "total");
  cheat.onSaid = adding({}, Said::CrossTerm, 0).onSaid;
  size_t last = subject.draws().back();
  unsigned accepted = 0;
  for (unsigned sigma = 0; sigma < foldPrime; ++sigma) {
    cheat.coins = withLastChallenge(subject, 1, sigma, last);
    accepted += subject.verdict(subject.prove(cheat).proof, cheat.coins) ? 0 : 1;
  }
  EXPECT_EQ(accepted, 2U);
}

} // namespace
} // namespace spc::test

// For each check of the verifier, a prover that passes all the others.
#include "runtime/argument/commitment/code.h"
#include "test/unit/argument/cheats.h"

#include <cmath>
#include <numeric>

namespace spc::test {
namespace {

constexpr Place witnessTree{0, 0}, padTree{Place::pad, 0};

Subject hiding(unsigned depth = 1) { return example("small").shrunk(depth); }
Subject plain(unsigned depth = 1) { return example("small", true, plan::ZeroKnowledge::Off).shrunk(depth); }

/// Proves the total of another w, and goes back to the true one at these stages.
Play withOtherWitness(const Subject& subject, const std::vector<Stage>& trueAt) {
  Play play = misstating(subject, "w");
  play.onStage = [trueAt](Stage stage, Place place, const WritableTable& rows) {
    if (isAt(place, witnessTree) && std::ranges::count(trueAt, stage) != 0)
      addTo(rows, 0, -1);
  };
  return play;
}

Play changingLastEntry(Stage changed, Place where) {
  return {.onStage = [=](Stage stage, Place place, const WritableTable& table) {
    if (stage == changed && isAt(place, where))
      addTo(table, table.size() - 1, 1);
  }};
}

/// The constraints on the pad of small.spc, in the order in which they arise.
enum Constraint : size_t { TotalVertex, Alpha, Product, TreeStep, Opening, Constraints };

/// The pad's check merges all the constraints. Coins that keep one at a time tell which are broken.
std::vector<size_t> brokenConstraints(const Subject& subject, Play play, Element* lastChallenge = nullptr) {
  size_t merge = subject.draws().rbegin()[1];
  std::vector<size_t> broken;
  for (size_t kept = 0; kept < Constraints; ++kept) {
    play.coins = Coins{.choose = [&](size_t before, const WritableTable& drawn) {
      if (lastChallenge != nullptr && drawn.size() != 0)
        *lastChallenge = drawn[0];
      if (before != merge)
        return;
      ASSERT_EQ(drawn.size(), Constraints);
      drawn.clear();
      drawn.set(kept, drawn.field().one());
    }};
    Failures failures = subject.audit(play);
    if (!failures.empty()) {
      EXPECT_TRUE(failsOnly(failures, Check::Pad));
      broken.push_back(kept);
    }
  }
  play.coins.reset();
  if (!broken.empty()) {
    EXPECT_TRUE(subject.verdict(subject.prove(play).proof).has_value());
  }
  return broken;
}

std::vector<size_t> only(Constraint constraint) { return {constraint}; }

TEST(Checks, AnHonestProverPassesAll) {
  for (unsigned depth : {1, 2, 3}) {
    EXPECT_TRUE(failsNone(hiding(depth).audit(Play{})));
    EXPECT_TRUE(failsNone(plain(depth).audit(Play{})));
    EXPECT_TRUE(brokenConstraints(hiding(depth), {}).empty());
  }
}

TEST(Checks, Header) {
  Subject subject = hiding();
  Bytes proof = subject.prove({.coins = Coins{}}).proof;
  for (size_t at = 0; at < abi::proofHeaderBytes; ++at) {
    Bytes changed = proof;
    changed[at] ^= 2;
    EXPECT_TRUE(failsOnly(subject.audit(changed, Coins{}), at < 8    ? Check::Magic
                                                           : at < 16 ? Check::Version
                                                                     : Check::Program));
  }
  EXPECT_TRUE(failsNone(subject.audit(proof, Coins{})));
  proof[12] = 7;
  EXPECT_TRUE(failsOnly(subject.audit(proof, Coins{}), Check::Version, "needs a newer spc"));
  proof[12] = 1;
  EXPECT_TRUE(failsOnly(subject.audit(proof, Coins{}), Check::Version, "--proof-version 1"));
}

TEST(Checks, Length) {
  Subject subject = hiding();
  Bytes proof = subject.prove().proof;
  EXPECT_TRUE(failsOnly(subject.audit(ByteSpan(proof).first(proof.size() - 1)), Check::Truncated));
  proof.push_back(0);
  EXPECT_TRUE(failsOnly(subject.audit(proof), Check::Trailing));
}

// With a witness of zeros, every output, message, entry of u and column is zero, which p also spells.
TEST(Checks, EncodingOfEveryElement) {
  for (unsigned depth : {1, 3}) {
    Subject subject = plain(depth);
    for (auto& [name, values] : subject.entries)
      std::ranges::fill(values, 0);
    Bytes proof = subject.prove({.coins = Coins{}}).proof;
    EXPECT_TRUE(failsNone(subject.audit(proof, Coins{})));
    size_t zeros = 0;
    for (size_t at = 0; at < proof.size(); at += 8) {
      if (abi::readWord(&proof[at], 8) != 0)
        continue;
      ++zeros;
      Bytes changed = proof;
      abi::writeWord(subject.field().spec().base.modulus, &changed[at], 8);
      EXPECT_TRUE(failsOnly(subject.audit(changed, Coins{}), Check::Encoding)) << "at " << at;
    }
    EXPECT_GT(zeros, 40U);
  }
}

TEST(Checks, CombinerInTheClear) {
  Subject subject = plain();
  EXPECT_TRUE(failsOnly(subject.audit(misstating(subject, "total")), Check::Combiner, "'total'"));
  EXPECT_TRUE(failsOnly(subject.audit(misstating(subject, "product")), Check::Combiner, "'product'"));
  // a and b are 3, so the product of the operands as sent is the false output.
  Play falseOperand = adding(misstating(subject, "product", 3), Said::Operand, 0);
  EXPECT_TRUE(failsOnly(subject.audit(falseOperand), Check::Combiner, "private tables"));
}

TEST(Checks, CombinerUnderThePad) {
  Subject subject = hiding();
  EXPECT_EQ(brokenConstraints(subject, misstating(subject, "total")), only(TotalVertex));
  EXPECT_EQ(brokenConstraints(subject, misstating(subject, "product")), only(Product));
  EXPECT_EQ(brokenConstraints(subject, adding(misstating(subject, "product", 3), Said::Operand, 0)),
            only(TreeStep));
}

TEST(Checks, EveryCoefficientOfARoundCounts) {
  Subject subject = plain(2);
  size_t coefficients = 0;
  subject.prove(
      {.onSaid = [&](Said kind, size_t, Element&) { coefficients += kind == Said::Coefficient ? 1 : 0; }});
  // Three rounds for the total, four for the tree, and one for the inner level's rows.
  ASSERT_EQ(coefficients, 3 + 4 * 2 + 2U);
  for (size_t index = 0; index < coefficients; ++index)
    EXPECT_TRUE(failsOnly(subject.audit(adding({}, Said::Coefficient, index)),
                          index < 11 ? Check::Combiner : Check::InnerProduct));
}

TEST(Checks, BothConstraintsOfAHiddenProduct) {
  Subject subject = hiding();
  Play cheat = misstating(subject, "product");
  EXPECT_EQ(brokenConstraints(subject, cheat), only(Product));
  EXPECT_EQ(brokenConstraints(subject, adding({}, Said::Product, 0)), only(Product));

  // With c one too large, alpha b = epsilon c + y holds if alpha is epsilon / b too large.
  Element epsilon = subject.field().zero();
  cheat.onSaid = [&](Said kind, size_t index, Element& value) {
    if (kind == Said::Revealed && index == 0)
      value += epsilon * subject.field().fromInteger(3).inverse();
  };
  EXPECT_EQ(brokenConstraints(subject, cheat, &epsilon), only(Alpha));
}

TEST(Checks, InnerProduct) {
  auto cheat = [](const Subject& subject) {
    return withOtherWitness(subject, {Stage::Rows, Stage::CombinedRows});
  };
  EXPECT_EQ(brokenConstraints(hiding(), cheat(hiding())), only(Opening));
  EXPECT_EQ(brokenConstraints(hiding(), adding({}, Said::Mu, 0)), only(Opening));
  EXPECT_TRUE(failsOnly(hiding().audit(adding({}, Said::Mu, 1)), Check::Pad));
  for (const Subject& subject : {plain(), plain(2), plain(3), hiding(2), hiding(3)})
    EXPECT_TRUE(failsOnly(subject.audit(cheat(subject)), Check::InnerProduct));
}

// The cheat reveals what the true witness gives, and so satisfies the rest of the recursion.
TEST(Checks, RevealedInnerProduct) {
  Subject subject = hiding(2);
  Element truth;
  subject.prove({.coins = Coins{}, .onSaid = [&](Said kind, size_t, Element& value) {
                   truth = kind == Said::Revealed ? value : truth;
                 }});
  Play cheat = withOtherWitness(subject, {Stage::Rows, Stage::CombinedRows});
  cheat.onSaid = [&](Said kind, size_t index, Element& value) {
    value = kind == Said::Revealed && index == 1 ? truth : value;
  };
  EXPECT_EQ(brokenConstraints(subject, cheat), only(Opening));
}

// A level that is not the last merges its columns into the next one's inner product.
TEST(Checks, Columns) {
  for (auto make : {plain, hiding}) {
    EXPECT_TRUE(failsOnly(make(1).audit(withOtherWitness(make(1), {Stage::Rows})), Check::Column,
                          "in the witness tree"));
    EXPECT_TRUE(failsOnly(make(3).audit(withOtherWitness(make(3), {Stage::Rows})), Check::InnerProduct));
    EXPECT_TRUE(failsOnly(make(3).audit(changingLastEntry(Stage::Rows, {0, 1})), Check::InnerProduct));
    EXPECT_TRUE(failsOnly(make(3).audit(changingLastEntry(Stage::Rows, {0, 2})), Check::Column, "level 2"));
  }
  EXPECT_TRUE(failsOnly(hiding().audit(changingLastEntry(Stage::Rows, padTree)), Check::Column, "the pad"));
}

TEST(Checks, TheBlindersOfUCount) {
  EXPECT_TRUE(failsOnly(hiding().audit(changingLastEntry(Stage::Combination, witnessTree)), Check::Column,
                        "witness"));
  EXPECT_TRUE(
      failsOnly(hiding().audit(changingLastEntry(Stage::Combination, padTree)), Check::Column, "the pad"));
  EXPECT_TRUE(
      failsOnly(hiding(2).audit(changingLastEntry(Stage::Combination, witnessTree)), Check::InnerProduct));
}

TEST(Checks, MerklePaths) {
  const std::pair<Place, std::string> trees[] = {
      {witnessTree, "in the witness tree"}, {{0, 1}, "level 1"}, {{0, 2}, "level 2"}, {padTree, "the pad"}};
  for (const auto& tree : trees) {
    Play cheat{.onStage = [&](Stage stage, Place place, const WritableTable& codeword) {
      if (isAt(place, tree.first) && (stage == Stage::Codeword || stage == Stage::OpenedCodeword))
        for (uint64_t i = 0; i < codeword.size(); ++i)
          addTo(codeword, i, stage == Stage::Codeword ? 1 : -1);
    }};
    EXPECT_TRUE(failsOnly(hiding(3).audit(cheat), Check::MerklePath, tree.second));
  }
}

TEST(Checks, BothTreesOfAPublishedCommitment) {
  // So low a level has no proof of work, which another root would undo.
  Subject subject = example("published").shrunk().with([](abi::ArgumentPlan& plan, abi::Interface&) {
    plan.requiredBits = 3;
  });
  subject.publish("t");
  Bytes proof = subject.prove({.coins = Coins{}}).proof;
  EXPECT_TRUE(failsNone(subject.audit(proof, Coins{})));
  // The mask's root follows the one output.
  proof[abi::proofHeaderBytes + 8] ^= 1;
  EXPECT_TRUE(
      failsOnly(subject.audit(proof, Coins{}), Check::MerklePath, "in the mask for the commitment to 't'"));
  EXPECT_TRUE(
      failsOnly(subject.audit(misstating(subject, "t")), Check::MerklePath, "in the commitment to 't'"));
}

TEST(Checks, WorkBeforeEachSetOfQueries) {
  for (size_t level = 0; level < 4; ++level) {
    Subject subject = hiding(3).with([&](abi::ArgumentPlan& plan, abi::Interface&) {
      (level < 3 ? plan.trees[0].opening.levels[level] : plan.padOpening.levels[0]).grindingBits = 6;
    });
    EXPECT_TRUE(failsNone(subject.audit(Play{})));
    EXPECT_TRUE(failsOnly(subject.audit(Play{.grinds = false}), Check::Work));
  }
}

/// Adds the errors to the first row of a codeword, and compares how often that passes
/// with the chance that all queries fall among the positions where the error is zero.
void expectPassRate(const Subject& subject, Place where, const abi::Level& level, const Elements& errors) {
  auto agreeing = static_cast<double>(std::ranges::count_if(errors, &Element::isZero));
  double expected = 1;
  for (uint32_t query = 0; query < level.queries; ++query)
    expected *= (agreeing - query) / static_cast<double>(level.codeLength() - query);
  EXPECT_LE(expected, std::exp2(-abi::toDouble(level.querySecurity())));

  constexpr int trials = 400;
  Play cheat{.onStage = [&](Stage stage, Place place, const WritableTable& codeword) {
    if (stage == Stage::Codeword && isAt(place, where))
      for (uint64_t position = 0; position < errors.size(); ++position)
        codeword.set(position * level.rows(), codeword[position * level.rows()] + errors[position]);
  }};
  double passed = 0;
  for (cheat.seed = 1; cheat.seed <= trials; ++cheat.seed)
    passed += subject.verdict(subject.prove(cheat).proof) ? 0 : 1;
  EXPECT_NEAR(passed, expected * trials, 4 * std::sqrt(trials * expected * (1 - expected)));
}

TEST(LowDegreeTest, FarWordsPassAtTheStatedRate) {
  const std::pair<unsigned, Place> cases[] = {{1, witnessTree}, {1, padTree}, {2, witnessTree}, {2, {0, 1}}};
  for (const auto& [depth, where] : cases) {
    Subject subject = hiding(depth);
    const Field& field = subject.field();
    const abi::Level& level =
        (where.tree == Place::pad ? subject.plan().padOpening : subject.plan().trees[0].opening)
            .levels[where.level];
    uint64_t length = level.codeLength(), dimension = level.messageLength();

    // The fewest corrupted positions that leave the unique-decoding radius.
    Elements corrupted(length, field.zero());
    std::fill_n(corrupted.begin(), (length - dimension) / 2 + 1, field.one());
    expectPassRate(subject, where, level, corrupted);

    // One degree too high, with as many roots in the code as that allows.
    std::vector<uint64_t> positions(length);
    std::iota(positions.begin(), positions.end(), 0);
    Elements points = argument::codePoints(field, positions).elements(), tooHigh(length, field.one());
    for (uint64_t position = 0; position < length; ++position)
      for (uint64_t root = 0; root < dimension; ++root)
        tooHigh[position] *= points[position] - points[root];
    expectPassRate(subject, where, level, tooHigh);
  }
}

} // namespace
} // namespace spc::test

// Whole proofs on tables over a small binary field, which are committed as packed words.
#include "runtime/base/support/parallel.h"
#include "test/unit/argument/bit_space.h"
#include "test/unit/argument/cheats.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

using plan::ZeroKnowledge;

/// Commits to other words than those that pack the first tree, and stays true to them.
Play alteringWords(uint64_t word, const mpz_class& flipped) {
  return {.onStage = [=](Stage stage, Place place, const WritableTable& words) {
    if (stage == Stage::Words && place.tree == 0)
      words.set(word, words[word] + words.field().fromSpelling(flipped));
  }};
}

TEST(PackedProof, IsAcceptedIffTrueInEveryFieldAndShape) {
  struct Case {
    unsigned fieldBits, entries;
    plan::Options options;
  };
  for (const auto& [fieldBits, entries, options] : {Case{1, 1, {}},
                                                    {1, 100, {.securityBits = 128}},
                                                    {1, 70'000, {.favour = abi::Favour::Size}},
                                                    {2, 64, {}},
                                                    {3, 1000, {}},
                                                    {8, 40'000, {}},
                                                    {31, 9, {}}}) {
    SCOPED_TRACE(fmt::format("{} entries of {} bits", entries, fieldBits));
    Subject subject(fmt::format("field binary({0}); witness w[{1}]; witness one; committed t[{1}];"
                                "output total = sum(i: {1}) (w[i] * t[i] + one * w[i]);",
                                fieldBits, entries),
                    {.plan = options});
    EXPECT_GE(subject.program().interface().securityBits, options.securityBits);
    subject.publish("t", 3);
    EXPECT_EQ(subject.verdict(subject.prove().proof), std::nullopt);
    EXPECT_NE(subject.verdict(subject.prove(alteringWords(0, 1)).proof), std::nullopt);
    subject.entries["t"].back() ^= 1;
    EXPECT_EQ(subject.verdict(subject.prove().proof), Check::MerklePath);
  }
}

/// Eight words of bits. Nothing is multiplied before the partial sums are.
const Subject& sumOfBits(ZeroKnowledge hiding) {
  static std::map<ZeroKnowledge, Subject> compiled;
  return compiled
      .try_emplace(hiding, "field binary(1); witness w[1000]; output total = sum(i: 1000) w[i];",
                   Build{.plan = {.zeroKnowledge = hiding}})
      .first->second;
}

size_t timesSaid(const Subject& subject, Said counted) {
  size_t count = 0;
  subject.prove({.onSaid = [&](Said kind, size_t, Element&) { count += kind == counted ? 1 : 0; }});
  return count;
}

/// How many challenges are drawn before that message.
size_t drawnBefore(const Subject& subject, Said wanted, size_t which) {
  size_t found = 0, drawn = 0;
  subject.prove(
      {.coins = Coins{.choose = [&](size_t before, const Table& table) { drawn = before + table.size(); }},
       .onSaid = [&](Said kind, size_t index, Element&) {
         found = kind == wanted && index == which ? drawn : found;
       }});
  return found;
}

class PackedChecks : public testing::TestWithParam<ZeroKnowledge> {
protected:
  bool isHidden = GetParam() == ZeroKnowledge::On;
  Subject subject = sumOfBits(GetParam());
  Check packingCheck = isHidden ? Check::Pad : Check::Packing;
};
INSTANTIATE_TEST_SUITE_P(Hiding, PackedChecks, testing::Values(ZeroKnowledge::Off, ZeroKnowledge::On));

// The walk is about the true table, and all that follows about the words that were committed.
TEST_P(PackedChecks, TieEveryBitOfAWordToItsEntry) {
  EXPECT_TRUE(failsNone(subject.audit(alteringWords(5, 0))));
  for (unsigned bit = 0; bit < 128; ++bit)
    EXPECT_TRUE(failsOnly(subject.audit(alteringWords(bit % 7, mpz_class(1) << bit)), packingCheck)) << bit;
}

TEST_P(PackedChecks, HoldTheProverToEachPartialSum) {
  ASSERT_EQ(timesSaid(subject, Said::PartialSum), 127U);
  for (size_t index = 0; index < 127; ++index)
    EXPECT_TRUE(failsOnly(subject.audit(adding({}, Said::PartialSum, index)), packingCheck)) << index;
}

TEST_P(PackedChecks, HoldTheProverToEachRoundOnTheWords) {
  size_t before = 0, count = 0;
  subject.prove({.onSaid = [&](Said kind, size_t, Element&) {
    count += kind == Said::Coefficient ? 1 : 0;
    before = kind == Said::PartialSum ? count : before;
  }});
  for (size_t index = before; index < before + 6; ++index)
    EXPECT_TRUE(failsOnly(subject.audit(adding({}, Said::Coefficient, index)), packingCheck)) << index;
}

// Only the opening knows of other words.
TEST_P(PackedChecks, OpenTheWordsAtTheLastPoint) {
  Play cheat{.onStage = [](Stage stage, Place place, const WritableTable& rows) {
    if (isAt(place, {0, 0}) && (stage == Stage::Rows || stage == Stage::CombinedRows))
      addTo(rows, 0, 1);
  }};
  EXPECT_TRUE(failsOnly(subject.audit(cheat), isHidden ? Check::Pad : Check::InnerProduct));
}

// H_1 is off by 1, which puts the merged sums off by 1 + h_1^2. The cheat says what they should have been, so
// all the rounds are true. Only the proof of the square stops it, which an epsilon of zero switches off.
TEST(PackedProof, TheMergedSumsAreHeldToTheirSquare) {
  const Subject& subject = sumOfBits(ZeroKnowledge::On);
  size_t merge = drawnBefore(subject, Said::PartialSum, 0), epsilon = drawnBefore(subject, Said::Product, 1);
  Element h = subject.field().fromSpelling(12345);
  for (bool isChecked : {true, false}) {
    Coins coins{.choose = [&](size_t before, const WritableTable& drawn) {
      if (before == merge)
        drawn.set(0, h);
      else if (before == epsilon && !isChecked)
        drawn.clear();
    }};
    Failures failures =
        subject.audit(Play{.coins = coins, .onSaid = [&](Said kind, size_t index, Element& value) {
                             if (index == 0 && (kind == Said::PartialSum || kind == Said::Product))
                               value += kind == Said::Product ? h.field().one() + h * h : h.field().one();
                           }});
    EXPECT_TRUE(isChecked ? failsOnly(failures, Check::Pad) : failsNone(failures));
  }
}

// x^2 + x is 0 or 1 all over GF(4), and takes every value of GF(4) in the word field. A prover that computes
// with such an x passes the whole walk.
TEST(PackedProof, AWordCannotHoldAnEntryOutsideTheField) {
  Subject subject("field binary(2); witness x; input c; assert x * x + x == c;",
                  {.plan = {.zeroKnowledge = ZeroKnowledge::Off, .securityBits = 30, .mostWordBits = 8}});
  const Field& field = subject.field();
  for (unsigned c = 0; c < 4; ++c) {
    subject.entries["c"] = {c};
    unsigned roots = 0;
    for (unsigned word = 0; word < 256; ++word) {
      Element x = field.fromSpelling(word);
      if (x * x + x != field.fromSpelling(field.spec().embed(c)))
        continue;
      ++roots;
      Failures failures = subject.audit(Play{.onTable = [&](abi::TableId id, const WritableTable& table) {
        if (id == subject.table("x"))
          table.set(0, x);
      }});
      EXPECT_TRUE(c < 2 ? failsNone(failures) : failsOnly(failures, Check::Packing)) << c << ", " << word;
    }
    EXPECT_EQ(roots, 2U);
  }
}

// A word of 15 bits has four slots of three, and this tree fills two of them.
TEST(PackedProof, BitsInNoSlotMeanNothing) {
  Subject subject("field binary(3); witness w[2]; output product = w[0] * w[1];",
                  {.plan = {.zeroKnowledge = ZeroKnowledge::Off, .securityBits = 30, .mostWordBits = 15}});
  for (unsigned bit = 0; bit < 15; ++bit) {
    Failures failures = subject.audit(alteringWords(0, 1 << bit));
    EXPECT_TRUE(bit < 6 ? failsOnly(failures, Check::Packing) : failsNone(failures)) << bit;
  }
}

// Under fixed coins nothing else would notice, as the embedding reads only the field's own bits.
TEST(PackedProof, AnOutputOutsideTheFieldIsRefused) {
  const Subject& subject = sumOfBits(ZeroKnowledge::Off);
  Bytes proof = subject.prove({.coins = Coins{}}).proof;
  EXPECT_TRUE(failsNone(subject.audit(proof, Coins{})));
  proof[abi::proofHeaderBytes] ^= 2;
  EXPECT_TRUE(failsOnly(subject.audit(proof, Coins{}), Check::Encoding));
}

TEST_P(PackedChecks, RefuseEveryChangedWordAndEveryTruncation) {
  Subject shorter = isHidden ? subject.carrying() : subject.shrunk();
  Bytes proof = shorter.prove().proof;
  ASSERT_EQ(shorter.verdict(proof), std::nullopt);
  for (size_t at = 0; at < proof.size(); at += 13) {
    Bytes changed = proof;
    changed[at] ^= 1 << at % 8;
    EXPECT_NE(shorter.verdict(changed), std::nullopt) << "byte " << at << " of " << proof.size();
    EXPECT_EQ(shorter.verdict(ByteSpan(proof).first(at)), Check::Truncated) << "cut at " << at;
  }
}

TEST(PackedProof, TheDigestCoversTheWordField) {
  auto digestIn = [](unsigned bits) {
    return planSource("field binary(1); witness w[4]; output total = sum(i: 4) w[i];",
                      {.plan = {.securityBits = 40, .mostWordBits = bits}})
        .interface.digest;
  };
  EXPECT_NE(digestIn(128), digestIn(127));
}

// Threads need many words, which wide entries fill sooner.
TEST(PackedProof, DoesNotDependOnInstructionsOrThreads) {
  auto proofOf = [](const Subject& subject, unsigned threads) {
    Bytes proof;
    withThreads(threads, [&] { proof = subject.prove().proof; });
    EXPECT_EQ(subject.verdict(proof), std::nullopt);
    return proof;
  };
  Subject wide("field binary(31); witness w[140000]; output s = sum(i: 140000) w[i];");
  EXPECT_TRUE(proofOf(wide, 1) == proofOf(wide, 3));

  const std::string source = "field binary(1); witness w[20000]; output s = sum(i: 20000) w[i];";
  std::vector<codegen::Options> targets = {{.vectorBytes = 16}, {.vectorBytes = 32}};
#ifdef __x86_64__
  targets.push_back({.cpu = "x86-64"});
#endif
  Bytes native = proofOf(Subject(source, {.plan = {}}), 1);
  for (const codegen::Options& target : targets)
    EXPECT_TRUE(proofOf(Subject(source, {.plan = {}, .code = target}), 1) == native)
        << target.cpu << ", " << target.vectorBytes << " bytes";
}

/// Four words of eight bits keep the ranks small.
Subject fewBits(const std::string& kind) {
  Subject subject("field binary(1);" + kind + " t[32]; output total = sum(i: 32) t[i];",
                  {.plan = {.securityBits = 2, .extension = 2, .mostWordBits = 8}});
  for (unsigned bit = 0; mpz_class & entry : subject.entries["t"])
    entry = 0x9e3779b9U >> bit++ & 1;
  return subject;
}

TEST(PackedSecrecy, HoldsWithAndWithoutRecursionAndThePadInEitherTree) {
  Subject subject = fewBits("witness");
  EXPECT_TRUE(bitsLookAlike(subject.carrying()));
  EXPECT_TRUE(bitsLookAlike(subject.shrunk(2)));
}

// After the walk's steps, the pad hides 7 partial sums, their merged value, two rounds and the last value.
// The square then takes x and y. The last entry is for mu.
TEST(PackedSecrecy, NeedsEachEntryOfThePad) {
  Subject subject = fewBits("witness").shrunk();
  constexpr uint64_t ofSteps = 2 * (5 + 1), ofSwitch = 7 + 1 + 2 * 2 + 1, ofSquare = 2;
  ASSERT_EQ(subject.plan().padSize, ofSteps + ofSwitch + ofSquare + 1);
  for (uint64_t entry = ofSteps; entry < subject.plan().padSize; ++entry) {
    auto leak = [=](Draw draw, const WritableTable& pad) {
      if (draw == Draw::Pad)
        pad.slice(entry, 1).clear();
    };
    EXPECT_FALSE(bitsLookAlike(subject, {.leak = leak})) << entry;
  }
}

TEST(PackedSecrecy, HoldsForAPublishedCommitment) {
  EXPECT_TRUE(bitsLookAlike(fewBits("committed").shrunk(), {.proofs = 1, .openings = 1}));
}

} // namespace
} // namespace spc::test

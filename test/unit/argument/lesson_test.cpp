// The sumcheck that docs/sumcheck.md works by hand, against the real prover and verifier.
#include "runtime/argument/sumcheck/round.h"
#include "test/unit/argument/subject.h"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

namespace spc::test {
namespace {

class Lesson : public testing::Test {
protected:
  using Challenges = std::array<int64_t, 2>;
  static constexpr Challenges shownChallenges = {10, 7};

  Lesson() {
    subject.entries["a"] = {1, 2, 3, 4};
    subject.entries["b"] = {5, 6, 7, 8};
  }

  static std::string readPage() {
    std::ostringstream text;
    text << std::ifstream(SPC_DOCS "/sumcheck.md").rdbuf();
    return text.str();
  }

  std::string program() const {
    const std::string opening = "```spc\n";
    size_t begin = page.find(opening) + opening.size();
    return page.substr(begin, page.find("```", begin) - begin);
  }

  static Coins coinsOf(Challenges challenges) {
    return {.choose = [challenges](size_t before, const WritableTable& drawn) {
      for (uint64_t i = 0; i < drawn.size(); ++i)
        drawn.set(i, drawn.field().fromInteger(challenges.at(before + i)));
    }};
  }

  /// The honest messages, after an output of 71.
  Bytes forgery(Challenges challenges) const {
    Bytes proof = subject.prove({.coins = coinsOf(challenges)}).proof;
    abi::writeWord(71, &proof[abi::proofHeaderBytes], subject.field().wordBytes());
    return proof;
  }

  /// Runs the verifier's rounds on a proof, and looks for each as a row of a table on the page. Returns the
  /// last claim.
  Element expectRoundsShown(ByteSpan proof) const {
    struct Fixed : Random {
      void bytes(std::span<uint8_t>) override { ADD_FAILURE(); }
      void fill(const WritableTable& table) override { table.set(0, next); }
      Element next;
    } coins;
    const Field& field = subject.field();
    ByteSpan output = proof.subspan(abi::proofHeaderBytes), messages = output.subspan(field.wordBytes());
    argument::Transcript transcript(field, messages, &coins), reader(field, messages);
    argument::Channel channel(transcript, 0);
    argument::Told claim = field.fromSpelling(abi::readWord(output.data(), field.wordBytes()));
    for (size_t round = 0; round < shownChallenges.size(); ++round) {
      Element before = claim.known, c0 = reader.receiveElement(), c2 = reader.receiveElement();
      coins.next = field.fromInteger(shownChallenges[round]);
      Element r = argument::runRound(channel, {.degree = 2}, argument::Secrecy::Clear, claim);
      std::string row = fmt::format("| {} | {} | {}, {} | {} | {} | {} |", round + 1, before.toString(),
                                    c0.toString(), c2.toString(), (before - c0 - c0 - c2).toString(),
                                    r.toString(), claim.known.toString());
      EXPECT_NE(page.find(row), std::string::npos) << "the page lacks " << row;
    }
    transcript.finish();
    return claim.known;
  }

  std::string page = readPage();
  Subject subject{program(), {.plan = {.securityBits = 1, .extension = 1}}};
};

TEST_F(Lesson, TheHonestProofHasThePagesNumbers) {
  Coins coins = coinsOf(shownChallenges);
  Bytes proof = subject.prove({.coins = coins}).proof;
  EXPECT_EQ(expectRoundsShown(proof), subject.field().fromInteger(int64_t{28} * 32));
  EXPECT_TRUE(failsNone(subject.audit(proof, coins)));
}

TEST_F(Lesson, TheLieHasThePagesNumbersAndFailsTheLastCheck) {
  Bytes proof = forgery(shownChallenges);
  expectRoundsShown(proof);
  EXPECT_TRUE(failsOnly(subject.audit(proof, coinsOf(shownChallenges)), Check::Combiner));
}

TEST_F(Lesson, TheLieSurvivesAChallengeOfZero) {
  for (Challenges lucky : {Challenges{0, 7}, Challenges{10, 0}})
    EXPECT_TRUE(failsNone(subject.audit(forgery(lucky), coinsOf(lucky))));
}

} // namespace
} // namespace spc::test

// Steps that share a sumcheck: cheats on the merge, the rounds and the stacks, and a leak for each entry of
// the pad.
#include "runtime/argument/prover/proving_party.h"
#include "test/unit/argument/subject.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

namespace spc::test {
namespace {

const Subject& wavesExample(plan::ZeroKnowledge hiding = plan::ZeroKnowledge::Auto) {
  return example("waves", false, hiding);
}

TEST(Waves, TheProgramHasEveryKindOfSharing) {
  const abi::ArgumentPlan& plan = wavesExample().plan();
  std::set<std::string> kinds;
  for (const abi::Wave& wave : plan.waves) {
    const abi::Step &first = plan.steps[wave.firstStep], &last = plan.steps[wave.endStep - 1];
    if (&first == &last)
      continue;
    kinds.insert(last.degrees.size() < first.degrees.size() ? "a late join" : "");
    kinds.insert(wave.factoredRounds != 0 ? "a common factor" : "");
    bool factorsLastBit = (lowestBits(first.roundMask, 1) & first.factoredMask()) != 0;
    kinds.insert(factorsLastBit && (wave.factoredRounds & 1) == 0 ? "its own factor" : "");
    for (const std::vector<uint32_t>& stack : wave.stacks)
      if (!wave.stackDegrees.empty())
        kinds.insert("a stack of " + std::to_string(stack.size()));
  }
  for (const char* kind :
       {"a late join", "a common factor", "its own factor", "a stack of 1", "a stack of 3", "a stack of 6"})
    EXPECT_TRUE(kinds.contains(kind)) << kind;
}

TEST(Waves, EveryMessageCounts) {
  for (plan::ZeroKnowledge hiding : {plan::ZeroKnowledge::Off, plan::ZeroKnowledge::On}) {
    const Subject& subject = wavesExample(hiding);
    size_t messages = 0;
    ASSERT_TRUE(failsNone(subject.audit(Play{.onSaid = [&](Said, size_t, Element&) { ++messages; }})));
    EXPECT_GT(messages, 50U);
    for (size_t changed = 0; changed < messages; ++changed) {
      Play cheat{.onSaid = [changed, said = size_t{0}](Said, size_t, Element& value) mutable {
        if (said++ == changed)
          value += value.field().one();
      }};
      EXPECT_TRUE(subject.verdict(subject.prove(cheat).proof).has_value()) << changed;
    }
  }
}

/// Adds 1 to the first entry of one table, and takes 1 from that of the other.
Play lyingInOppositeWays(abi::TableId raised, abi::TableId lowered) {
  return {.onTable = [=](abi::TableId id, const WritableTable& table) {
    if (id == raised || id == lowered)
      addTo(table, 0, id == raised ? 1 : -1);
  }};
}

/// The cheat must be refused. Returns for how many of the draws it passes if just that one is `lucky`.
size_t luckyDraws(const Subject& subject, Play cheat, const Element& lucky) {
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Combiner));
  std::vector<size_t> draws = subject.draws();
  return std::ranges::count_if(std::set(draws.begin(), draws.end()), [&](size_t draw) {
    cheat.coins = Coins{.choose = [&](size_t before, const WritableTable& drawn) {
      if (before == draw && drawn.size() != 0)
        drawn.set(0, lucky);
    }};
    return subject.audit(cheat).empty();
  });
}

TEST(Waves, FalseClaimsOnTwoStepsDoNotCancel) {
  Subject subject(
      "input a[4]; input b[4]; vertex s = sum(i: 4) a[i]^2; vertex t = sum(i: 4) b[i]^3; output s; output t;",
      {.optimise = false});
  ASSERT_EQ(subject.plan().waves.size(), 1U);
  EXPECT_EQ(
      luckyDraws(subject, lyingInOppositeWays(subject.table("s"), subject.table("t")), subject.field().one()),
      1U);
}

// t joins after the first round, whose polynomial the cheat lowers by 1 to make up for it. That fits an s
// that is 2 too low.
TEST(Waves, ALateStepsErrorDoesNotCancelThatOfTheRounds) {
  Subject subject(
      "input a[4]; input b[2]; vertex s = sum(i: 4) a[i]; vertex t = sum(i: 2) b[i]; output s; output t;",
      {.optimise = false});
  Play cheat{.onTable = [&](abi::TableId id, const WritableTable& table) {
    addTo(table, 0, id == subject.table("s") ? -2 : 1);
  }};
  Element one = subject.field().one();
  cheat.onSaid = [&](Said, size_t before, Element& value) {
    value -= before == 0 ? one : subject.field().zero();
  };
  EXPECT_EQ(luckyDraws(subject, cheat, one), 1U);
}

// The two outputs have one point, so their claims on v need no weights. One is too high and the other too
// low.
TEST(Waves, FalseClaimsAtOnePointDoNotCancel) {
  Subject subject("input a[4]; vertex v[i: 4] = a[i]^2; vertex s[i: 4] = v[i] + 1; vertex t[i: 4] = v[i] + 2;"
                  "output s; output t;",
                  {.optimise = false});
  ASSERT_FALSE(subject.plan().steps.back().isWeighted);
  Play cheat{.onTable = [&](abi::TableId id, const WritableTable& table) {
    for (uint64_t i = 0; i < table.size() && (id == subject.table("s") || id == subject.table("t")); ++i)
      addTo(table, i, id == subject.table("t") ? 1 : -1);
  }};
  cheat.onSaid = [&](Said kind, size_t before, Element& value) {
    if (kind == Said::Operand && before < 2)
      value += subject.field().fromInteger(before == 0 ? 1 : -1);
  };
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Combiner, "'v'"));
  EXPECT_EQ(luckyDraws(subject, cheat, subject.field().one()), 1U);
}

TEST(Waves, ClaimsAtOnePointOfATreeNeedNoWeights) {
  for (const char* size : {"1", "4", "2^14"}) {
    Subject subject(
        fmt::format(
            "witness w[{0}]; vertex s[i: {0}] = w[i] + 1; vertex t[i: {0}] = w[i] + 2; output s; output t;",
            size),
        {.optimise = false});
    EXPECT_FALSE(subject.plan().steps.back().isWeighted) << size;
    EXPECT_TRUE(failsNone(subject.audit(Play{}))) << size;
    // Everything is computed from another w than the one that is encoded.
    Play cheat{.onStage = [](Stage stage, Place place, const WritableTable& rows) {
      if (isAt(place, {0, 0}) && (stage == Stage::Rows || stage == Stage::CombinedRows))
        addTo(rows, 0, 1);
    }};
    EXPECT_FALSE(subject.audit(cheat).empty()) << size;
  }
}

std::string stackOfProducts() {
  std::string source = "input a[16];";
  for (int k = 0; k < 16; ++k)
    source += fmt::format(
        "vertex u{0} = a[{0}]^2; vertex v{0} = a[{0}]^3; vertex t{0} = u{0} * v{0}; output t{0};", k);
  return source;
}

// A stack's step passes on the lies about u, as it is computed from them. They reach the next wave in one
// equation, with the coefficients eq(p, 0) and eq(p, 1), which are equal only if p's lowest coordinate is
// 1/2.
TEST(Waves, LiesInOneEquationOfAStackDoNotCancel) {
  Subject subject(stackOfProducts(), {.optimise = false});
  ASSERT_EQ(subject.plan().waves[0].stacks.size(), 1U);
  EXPECT_EQ(luckyDraws(subject, lyingInOppositeWays(subject.table("u0"), subject.table("u1")),
                       subject.field().fromInteger(2).inverse()),
            1U);
}

// Each half of such an equation would be held to the value of the whole.
TEST(Waves, APlanThatCutsAnEquationInTwoIsStopped) {
  Subject subject(stackOfProducts(), {.optimise = false});
  Bytes proof = subject.prove().proof;
  Subject cut = subject.with([](abi::ArgumentPlan& plan, abi::Interface&) {
    abi::Wave rest = plan.waves.at(1);
    plan.waves[1] = {
        .firstStep = rest.firstStep, .endStep = rest.firstStep + 1, .stacks = {{rest.firstStep}}};
    ++rest.firstStep;
    plan.waves.insert(plan.waves.begin() + 2, rest);
  });
  EXPECT_THAT([&] { cut.audit(proof); }, testing::ThrowsMessage<InternalError>(testing::HasSubstr("join")));
}

// Both outputs are 1 too high, so the merge leaves the error 1 + c. The best cheat then adds to the one round
// a multiple of (X - 2)(X - 3)(X - 4), whose values at 0 and 1 add up to -30.
TEST(Waves, TheBestCheatOverATinyFieldMeetsTheBoundsOfTheMergeAndTheRound) {
  constexpr int64_t prime = 17;
  Subject subject("field prime(17); input a[2]; vertex s = sum(i: 2) a[i]^3; vertex t = sum(i: 2) a[i]^2; "
                  "output s; output t;",
                  {false, {.securityBits = 1, .extension = 1}});
  const Field& field = subject.field();
  for (int64_t c = 0; c < prime; ++c) {
    for (int64_t r = 0; r < prime; ++r) {
      Coins coins{.choose = [&](size_t before, const WritableTable& drawn) {
        if (drawn.size() != 0)
          drawn.set(0, field.fromInteger(before == 0 ? c : r));
      }};
      Element multiple = field.fromInteger(1 + c) * field.fromInteger(-30).inverse();
      Bytes proof = subject
                        .prove({.coins = coins,
                                .onSaid =
                                    [&](Said, size_t before, Element& value) {
                                      value +=
                                          multiple * field.fromInteger(std::array{-24, -9, 1}.at(before));
                                    }})
                        .proof;
      for (size_t output = 0, width = field.wordBytes(); output < 2; ++output) {
        uint8_t* word = &proof[abi::proofHeaderBytes + output * width];
        abi::writeWord((abi::readWord(word, width) + 1) % prime, word, width);
      }
      ASSERT_EQ(!subject.verdict(proof, coins), c == prime - 1 || (r >= 2 && r <= 4)) << c << ", " << r;
    }
  }
  EXPECT_NEAR(std::exp2(-subject.program().interface().securityBits) * prime, 3, 1e-6);
}

// The prover holds a wave's tables all at once.
TEST(Waves, LargeStepsStayApart) {
  auto stepsInFirstWave = [](const std::string& first, const std::string& second) {
    std::string source = fmt::format("input a[{0}]; input b[{1}]; vertex t = sum(i: {1}) b[i]^2;"
                                     "vertex s = sum(i: {0}) a[i]^3; output s; output t;",
                                     first, second);
    return abi::deserialise<abi::ArgumentPlan>(planSource(source, {}).protocol).waves[0].endStep;
  };
  EXPECT_EQ(stepsInFirstWave("2^19", "2^19"), 2U);
  EXPECT_EQ(stepsInFirstWave("2^20", "2^19"), 1U);
  EXPECT_EQ(stepsInFirstWave("2^24", "2^19"), 1U);
  EXPECT_EQ(stepsInFirstWave("2^24", "2^18"), 2U);
}

/// The messages of the walk alone, under fixed coins, for a program whose one private table is w.
Elements messagesOfWalk(const Subject& subject, const Table& pad) {
  struct FixedCoins : argument::Conduct {
    Random* coins() override { return &cipher; }
    CipherRandom cipher{Digest{}, 0};
  } conduct;
  Progress progress;
  TableStore store(subject.program(), subject.inputs());
  Evaluator evaluator(store, progress);
  evaluator.evaluateAll(false);
  store.put(subject.program().evaluation().tables.size(), store[subject.table("w")]);
  argument::ProvingTranscript transcript(subject.field(), conduct);
  argument::ProvingChannel channel(transcript, pad, conduct);
  argument::ProvingParty party(subject.plan(), store, evaluator, channel);
  argument::walk(subject.plan(), store, channel, party, progress);

  Bytes bytes = transcript.takeProof();
  argument::Transcript reader(subject.field(), bytes);
  Elements messages(bytes.size() / subject.field().one().bytes().size());
  std::ranges::generate(messages, [&] { return reader.receiveElement(); });
  return messages;
}

class SecrecyOfWaves : public testing::Test {
protected:
  SecrecyOfWaves() { std::ranges::reverse(other.entries["w"]); }

  WritableTable randomPad(uint64_t stream) const {
    WritableTable pad(subject.field(), Over::Extension, subject.plan().padSize);
    CipherRandom(Digest{}, stream).fill(pad);
    return pad;
  }

  /// The messages that change with this entry of the pad, and by how much for each 1 that it does.
  std::map<size_t, Element> movedBy(uint64_t entry) const {
    WritableTable pad = randomPad(1);
    addTo(pad, entry, 1);
    Elements after = messagesOfWalk(subject, pad);
    std::map<size_t, Element> moved;
    for (size_t index = 0; index < after.size(); ++index)
      if (after[index] != messages[index])
        moved[index] = after[index] - messages[index];
    return moved;
  }

  Subject subject = wavesExample(), other = subject;
  Elements messages = messagesOfWalk(subject, randomPad(1));
  /// The tree's step follows the products, with two coefficients for each bit and one operand. The messages y
  /// and alpha come just before it, and the entries for x and y have the same places in the pad.
  size_t y = messages.size() - (2 * subject.plan().trees[0].bits + 1) - 2, alpha = y + 1;
};

// So the messages are a triangular image of as many entries, and are uniform whatever the secret is.
TEST_F(SecrecyOfWaves, EachMessageHasAnEntryOfItsOwn) {
  Element one = subject.field().one();
  for (size_t entry = 0; entry < messages.size(); ++entry) {
    std::map<size_t, Element> moved = movedBy(entry);
    // x is minus its entry, and is in both y and alpha.
    if (entry == y)
      moved.erase(y);
    ASSERT_EQ(moved.size(), 1U) << entry;
    EXPECT_EQ(moved.begin()->first, entry == y ? alpha : entry == alpha ? y : entry);
    EXPECT_TRUE(moved.begin()->second == (entry == y ? -one : one)) << entry;
  }
}

// With one entry always zero, two proofs of a secret have something in common that those of another lack.
// Without the entry for y, that is the slope b of the line y = (alpha - epsilon a) b.
TEST_F(SecrecyOfWaves, EachEntryIsNeeded) {
  ASSERT_EQ(subject.valuesOf(subject.prove().outputs), other.valuesOf(other.prove().outputs));
  size_t leaks = 0;
  for (size_t entry = 0; entry < messages.size(); ++entry) {
    auto trace = [&](const Subject& prover, uint64_t stream) {
      auto view = [&](uint64_t own) {
        WritableTable pad = randomPad(own);
        pad.slice(entry, 1).clear();
        return messagesOfWalk(prover, pad);
      };
      Elements first = view(stream);
      if (entry != alpha)
        return first[entry == y ? alpha : entry];
      Elements second = view(stream + 1);
      return (first[y] - second[y]) * (first[alpha] - second[alpha]).inverse();
    };
    Element seen = trace(subject, 1);
    EXPECT_TRUE(seen == trace(subject, 3)) << entry;
    bool isLeak = seen != trace(other, 5);
    EXPECT_TRUE(isLeak || (entry != y && entry != alpha)) << entry;
    leaks += isLeak ? 1 : 0;
  }
  // The rest hide values that the two secrets share, such as a top coefficient of zero.
  EXPECT_GT(leaks, messages.size() * 3 / 4);
}

} // namespace
} // namespace spc::test

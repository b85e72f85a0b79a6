// Word fields, and ring switching by itself: in the clear, and with no commitment. The test knows the words,
// and so can tell whether the claim that is left is true.
#include "runtime/abi/word_field.h"
#include "runtime/argument/prover/word_rounds.h"
#include "runtime/argument/verifier/ring_switch.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/subfield.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/padding.h"
#include "test/unit/argument/subject.h"

namespace spc::test {
namespace {

// A map that is linear over GF(2) keeps all products if it keeps those of single bits.
TEST(WordField, HoldsTheSmallFieldWithItsProducts) {
  for (unsigned bits : {1, 2, 3, 4, 5, 8, 12, 16, 31}) {
    abi::BaseField small = abi::BaseField::binary(bits);
    abi::FieldSpec words = abi::wordFieldOf(small);
    EXPECT_EQ(words.base.bits(), 128 - 128 % bits);
    EXPECT_EQ(words.embed(1), 1);
    for (mpz_class a = 1; a < small.size(); a *= 2) {
      EXPECT_EQ(words.project(words.embed(a)), a) << bits;
      for (mpz_class b = a; b < small.size(); b *= 2)
        EXPECT_EQ(words.embed(small.multiply(a, b)), words.base.multiply(words.embed(a), words.embed(b)))
            << bits;
    }
  }
}

/// Plays both sides on a table of random entries.
class SwitchBench : public argument::Conduct, Random {
public:
  SwitchBench(const LoadedProgram& code, unsigned bits) : field_(code.field()), store_(code.program(), {}) {
    WritableBuffer spellings(powerOfTwo(bits) * field_.spellingBytes());
    for (uint64_t at = 0; at < spellings.size(); at += field_.spellingBytes()) {
      uint32_t entry = 0;
      cipher_.bytes({reinterpret_cast<uint8_t*>(&entry), sizeof entry});
      entry &= lowMask(field_.spec().programField().bits());
      std::memcpy(spellings.data() + at, &entry, field_.spellingBytes());
    }
    entries_ = storeSpellings(field_, spellings);
    words_ = packEntries(entries_);
    while (point_.size() < bits)
      point_.push_back(cipher_.element(field_));
    plan_.trees = {{.bits = static_cast<uint8_t>(bits),
                    .isPacked = true,
                    .slotBits = static_cast<uint8_t>(std::min(bits, field_.spec().packingBits()))}};
  }

  /// Whether a claim that is off by `error` passes the check, and leaves a true claim on the words.
  bool passes(const Element& error) {
    Judge transcript(field_, *this);
    argument::ProvingChannel channel(transcript, WritableTable(field_, Over::Extension, 0), *this);
    Speaker speaker(store_, channel, words_);
    argument::Products products(channel, speaker, true);
    said_.clear();
    drawn_ = 0;
    argument::TreeClaim left = argument::switchToWords(
        plan_, 0, {.point = point_, .value = valueAt(entries_, point_) + error}, products, speaker);
    return !transcript.hasRefused && left.value.known == valueAt(words_, left.point);
  }

  /// The challenges, for as long as they last.
  Elements chosen;
  /// Is told how many messages of the kind came before.
  std::function<void(Said, size_t, Element&)> lie;

private:
  struct Judge : argument::ProvingTranscript {
    using ProvingTranscript::ProvingTranscript;
    void refuse(Check, const std::string&) override { hasRefused = true; }
    bool hasRefused = false;
  };

  class Speaker : public argument::Party {
  public:
    Speaker(const TableStore& store, argument::ProvingChannel& channel, Table words)
        : Party(store), channel_(channel), words_(std::move(words)) {}

    void beginPartialSums(size_t, const Elements& r, const Table& coefficients) override {
      Elements sums = argument::partialSums(words_, r, coefficients);
      for (size_t j = 1; j < sums.size(); ++j)
        channel_.say(Said::PartialSum, sums[j]);
    }
    void beginWords(size_t, const Elements& r, const Table& factors) override {
      rounds_ = std::make_unique<argument::WordRounds>(words_, r, factors, points_);
    }
    void beforeRound(const argument::Round& round, const argument::Told& claim) override {
      rounds_->say(channel_, round, claim);
    }
    void afterRound(const Element& challenge) override { rounds_->bind(challenge); }
    void beforeOperand(size_t) override { channel_.say(Said::Operand, rounds_->finalValues()[0]); }

  private:
    argument::ProvingChannel& channel_;
    Table words_;
    argument::KnownPoints points_;
    std::unique_ptr<argument::Rounds> rounds_;
  };

  Element valueAt(const Table& table, const Elements& point) const {
    return dot(equalityTable(field_, point, lowMask(point.size())), table);
  }

  Random* coins() override { return this; }
  using Conduct::alter;
  void alter(Said kind, Element& value) override {
    if (lie)
      lie(kind, said_[kind]++, value);
  }
  void bytes(std::span<uint8_t>) override { ADD_FAILURE(); }
  void fill(const WritableTable& table) override {
    for (uint64_t i = 0; i < table.size(); ++i)
      table.set(i, drawn_ < chosen.size() ? chosen[drawn_++] : cipher_.element(field_));
  }

  const Field& field_;
  TableStore store_;
  CipherRandom cipher_{Digest{}, 0};
  abi::ArgumentPlan plan_;
  Table entries_, words_;
  Elements point_;
  size_t drawn_ = 0;
  std::map<Said, size_t> said_;
};

TEST(RingSwitch, LeavesATrueClaimIffItWasGivenOne) {
  struct Case {
    unsigned entryBits, mostWordBits, degree;
  };
  for (auto [entryBits, mostWordBits, degree] :
       {Case{1, 128, 1}, {1, 128, 2}, {3, 128, 1}, {16, 128, 1}, {1, 13, 4}, {8, 64, 1}, {2, 8, 6}}) {
    LoadedProgram code(abi::wordFieldOf(abi::BaseField::binary(entryBits), mostWordBits).withDegree(degree));
    for (unsigned bits : {0, 1, 3, 7, 8, 9, 12, 18}) {
      SCOPED_TRACE(testing::Message() << entryBits << " in " << mostWordBits << ", 2^" << bits << " entries");
      SwitchBench bench(code, bits);
      EXPECT_TRUE(bench.passes(code.field().zero()));
      EXPECT_FALSE(bench.passes(code.field().one()));
    }
  }
}

// Over 16 elements, two words give two tries: the merge and one round, whose bounds are 1 and 2 in 16. The
// claim is off by some d, and the cheat puts H_1 off by 1. That leaves the errors d + 1 and 1 in the first
// two equations. It then adds a multiple of (X + 4)(X + 6) to the round.
TEST(RingSwitch, TheBestCheatMeetsEachBound) {
  LoadedProgram code(abi::wordFieldOf(abi::BaseField::binary(1), 4));
  auto spelt = [&](unsigned spelling) { return code.field().fromSpelling(spelling); };
  SwitchBench bench(code, 3);
  for (unsigned d = 1; d < 16; ++d) {
    for (unsigned h = 0; h < 16; ++h) {
      Element offset = spelt(d ^ 1) + spelt(h) * spelt(h), multiple = offset * spelt(1 ^ 4 ^ 6).inverse();
      bench.lie = [&](Said kind, size_t before, Element& value) {
        if (kind == Said::PartialSum && before == 0)
          value += spelt(1);
        else if (kind == Said::Coefficient)
          value += before == 0 ? multiple * spelt(4) * spelt(6) : multiple;
      };
      for (unsigned r = 0; r < 16; ++r) {
        bench.chosen = {spelt(h), spelt(7), spelt(9), spelt(r)};
        ASSERT_EQ(bench.passes(spelt(d)), offset.isZero() || r == 4 || r == 6) << d << ", " << h << ", " << r;
      }
    }
  }
}

// Over 4 elements, every choice of the one partial sum meets every challenge.
TEST(RingSwitch, NoPartialSumPassesForMoreThanOneChallenge) {
  LoadedProgram code(abi::wordFieldOf(abi::BaseField::binary(1), 2));
  auto spelt = [&](unsigned spelling) { return code.field().fromSpelling(spelling); };
  SwitchBench bench(code, 1);
  for (unsigned error = 1; error < 4; ++error) {
    for (unsigned shift = 0; shift < 4; ++shift) {
      bench.lie = [&](Said kind, size_t, Element& value) {
        value += spelt(kind == Said::PartialSum ? shift : 0);
      };
      unsigned passed = 0;
      for (unsigned h = 0; h < 4; ++h) {
        bench.chosen = {spelt(h)};
        passed += bench.passes(spelt(error)) ? 1 : 0;
      }
      EXPECT_EQ(passed, shift == 0 ? 0U : 1U) << error << ", " << shift;
    }
  }
}

} // namespace
} // namespace spc::test

// Zero knowledge, exactly. With the verifier's coins fixed, the words of a proof are an affine function
// over F of the prover's randomness, so they are uniform on an affine space. Two secrets look alike
// exactly when their spaces are the same. Random proofs span such a space, and one more that adds no
// rank shows that it is complete, but for a chance of about 2^-64.
//
// Some words are not affine: digests, and those that the pad's merged weights enter. The rest of the proof
// fixes the latter. Each only adds a dimension of its own to both spaces.
#include "runtime/core/algebra/vector_ops.h"
#include "test/unit/argument/subject.h"

#include <set>

namespace spc::test {
namespace {

using Words = std::vector<uint64_t>;

void appendWords(Words& words, ByteSpan bytes) {
  size_t start = words.size();
  words.resize(start + bytes.size() / sizeof(uint64_t));
  std::copy(bytes.begin(), bytes.end(), reinterpret_cast<uint8_t*>(words.data() + start));
}

void appendWords(Words& words, const WritableTable& table) {
  for (unsigned plane = 0; plane < table.planes(); ++plane)
    appendWords(words, table.planeBytes(plane));
}

/// An affine space over Goldilocks. A point may carry a tail, which is combined along with it.
class AffineSpace {
public:
  /// Returns whether the space grew.
  bool add(const Words& point, const Words& tail = {}) {
    WritableTable rest = reduce(point, tail);
    uint64_t pivot = pivotOf(rest);
    if (pivot > point.size())
      return false;
    scale(rest, rest[pivot].inverse(), rest);
    basis_.emplace_back(pivot, rest);
    return true;
  }

  bool contains(const Words& point) const { return pivotOf(reduce(point, {})) > point.size(); }

  Words tailOf(const Words& point) const {
    WritableTable rest = reduce(point, Words(basis_[0].second.size() - point.size() - 1));
    EXPECT_GT(pivotOf(rest), point.size());
    scale(rest, -field_.one(), rest);
    Words tail;
    appendWords(tail, rest.slice(point.size() + 1, rest.size() - point.size() - 1));
    return tail;
  }

private:
  static uint64_t pivotOf(const WritableTable& row) {
    uint64_t pivot = 0;
    while (pivot < row.size() && row.isZeroAt(pivot))
      ++pivot;
    return pivot;
  }

  /// A leading 1 makes the affine space a linear one.
  WritableTable reduce(Words words, const Words& tail) const {
    words.insert(words.begin(), 1);
    words.insert(words.end(), tail.begin(), tail.end());
    for (uint64_t& word : words)
      word %= 0xffff'ffff'0000'0001;
    WritableTable rest(field_, Over::Base, words.size()), multiple = rest.clone();
    std::memcpy(rest.word(0), words.data(), words.size() * sizeof(uint64_t));
    for (const auto& [pivot, row] : basis_) {
      scale(multiple, rest[pivot], row);
      subtract(rest, rest, multiple);
    }
    return rest;
  }

  const Field& field_ = example("small").field();
  std::vector<std::pair<uint64_t, Table>> basis_;
};

/// A verifier with fixed coins.
class Onlooker {
public:
  /// Finds the salts and the digests above them, as the words that other salts change.
  Onlooker(const Subject& subject, Coins coins) : coins_(std::move(coins)) {
    Words first, second;
    Bytes proof = subject.prove({.coins = coins_}).proof;
    EXPECT_TRUE(failsNone(subject.audit(proof, coins_)));
    appendWords(first, proof);
    appendWords(second, subject.prove({.coins = coins_, .saltSeed = 2}).proof);
    std::set<uint64_t> salted;
    for (size_t i = 0; i < first.size(); ++i) {
      isSalted_.push_back(first[i] != second[i]);
      EXPECT_TRUE(first[i] == second[i] || salted.insert(first[i]).second) << "a salt serves twice";
    }
  }

  /// Adds the rest of a proof to the view, and all of u, which the recursion hashes with no salt.
  Bytes watch(const Subject& subject, Play play, Words& view) const {
    play.coins = coins_;
    play.onStage = [&](Stage stage, Place place, const WritableTable& u) {
      if (stage == Stage::Combination && isAt(place, {0, 0}) &&
          subject.plan().trees[0].opening.levels.size() > 1)
        appendWords(view, u);
    };
    Bytes proof = subject.prove(play).proof;
    Words words;
    appendWords(words, proof);
    for (size_t i = 0; i < words.size(); ++i)
      if (!isSalted_.at(i))
        view.push_back(words[i]);
    return proof;
  }

private:
  Coins coins_;
  std::vector<bool> isSalted_;
};

using Leak = std::function<void(Draw, const WritableTable&)>;

struct Experiment {
  /// How many proofs the verifier sees, each under other coins.
  unsigned proofs = 1;
  /// If not zero, `t` is published for this many.
  unsigned openings = 0;
  /// Is copied afresh for each sample.
  Leak leak;
  std::function<void(size_t, const WritableTable&)> choose;
};

/// The same statement from another secret: w, t and e reversed, and a negated along with a scalar b.
Subject withOtherSecret(Subject subject) {
  for (auto& [name, values] : subject.entries) {
    if (name == "w" || name == "t" || name == "e")
      std::ranges::reverse(values);
    else if (name == "a" || (name == "b" && values.size() == 1))
      values[0] = -values[0];
  }
  return subject;
}

bool secretsLookAlike(Subject subject, const Experiment& experiment = {}) {
  if (experiment.openings != 0)
    subject.publish("t", experiment.openings);
  std::vector<Onlooker> onlookers;
  for (uint64_t proof = 1; proof <= experiment.proofs; ++proof)
    onlookers.emplace_back(subject, Coins{proof, experiment.choose});
  uint64_t seed = 0;
  auto sample = [&](Subject& prover) {
    Words view;
    Leak leak = experiment.leak ? experiment.leak : [](Draw, const WritableTable&) {};
    if (experiment.openings != 0) {
      prover.publish("t", experiment.openings);
      appendWords(view, prover.commitments["t"]);
    }
    for (const Onlooker& onlooker : onlookers)
      onlooker.watch(prover, {.seed = ++seed, .onDraw = std::ref(leak)}, view);
    return view;
  };
  auto covers = [&](Subject& first, Subject& second) {
    AffineSpace space;
    while (space.add(sample(first))) {
    }
    return space.contains(sample(second));
  };

  Subject other = withOtherSecret(subject);
  EXPECT_EQ(subject.valuesOf(subject.prove().outputs), other.valuesOf(other.prove().outputs));
  return covers(subject, other) && covers(other, subject);
}

Experiment spoiling(Draw spoilt, const std::function<void(const WritableTable&)>& spoil) {
  return {.leak = [=](Draw draw, const WritableTable& table) {
    if (draw == spoilt)
      spoil(table);
  }};
}

void keepInBaseField(const WritableTable& table) { table.plane(1).clear(); }
void dropLastEntry(const WritableTable& table) { table.slice(table.size() - 1, 1).clear(); }

Leak reusingTheMask() {
  return [first = Table()](Draw draw, const WritableTable& mask) mutable {
    if (draw == Draw::Mask && first.size() == 0)
      first = mask.clone();
    else if (draw == Draw::Mask)
      mask.assign(first);
  };
}

/// By the number of levels: u sent whole, and with recursion.
class Secrecy : public testing::TestWithParam<unsigned> {
protected:
  Subject subject = example("small").shrunk(GetParam());
};
INSTANTIATE_TEST_SUITE_P(Levels, Secrecy, testing::Values(1, 2));

TEST_P(Secrecy, HoldsForOneProofAndForTwo) {
  EXPECT_TRUE(secretsLookAlike(subject));
  EXPECT_TRUE(secretsLookAlike(subject, {.proofs = 2}));
}

TEST_P(Secrecy, NeedsABlinderForEachQuery) {
  EXPECT_FALSE(secretsLookAlike(subject.with(
      [](abi::ArgumentPlan& plan, abi::Interface&) { --plan.trees[0].opening.levels[0].blinders; })));
  EXPECT_FALSE(secretsLookAlike(
      subject.with([](abi::ArgumentPlan& plan, abi::Interface&) { --plan.padOpening.levels[0].blinders; })));
}

TEST_P(Secrecy, NeedsWholeMasksOverE) {
  for (Draw mask : {Draw::Mask, Draw::PadMask}) {
    EXPECT_FALSE(secretsLookAlike(subject, spoiling(mask, keepInBaseField)));
    EXPECT_FALSE(secretsLookAlike(subject, spoiling(mask, dropLastEntry)));
  }
}

TEST_P(Secrecy, NeedsAFreshMask) {
  EXPECT_FALSE(secretsLookAlike(subject, {.proofs = 2, .leak = reusingTheMask()}));
}

TEST_P(Secrecy, NeedsThePadAndItsBlindersOverE) {
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Pad, &WritableTable::clear)));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Pad, keepInBaseField)));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::PadBlinders, keepInBaseField)));
}

// The product's x follows the entries for a, b, and the total's three rounds and operand. The last entry
// hides mu.
TEST_P(Secrecy, NeedsTheEntriesForXAndMu) {
  EXPECT_FALSE(secretsLookAlike(
      subject, spoiling(Draw::Pad, [](const WritableTable& pad) { pad.slice(6, 1).clear(); })));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Pad, dropLastEntry)));
}

/// The same, where the witness tree carries the pad.
class SecrecyOfOneTree : public testing::TestWithParam<unsigned> {
protected:
  Subject subject = example("small").carrying(GetParam());
};
INSTANTIATE_TEST_SUITE_P(Levels, SecrecyOfOneTree, testing::Values(1, 2));

TEST_P(SecrecyOfOneTree, HoldsForOneProofAndForTwo) {
  EXPECT_TRUE(secretsLookAlike(subject));
  EXPECT_TRUE(secretsLookAlike(subject, {.proofs = 2}));
}

TEST_P(SecrecyOfOneTree, HoldsWithASampleOutOfTheDomain) {
  EXPECT_TRUE(secretsLookAlike(subject.with([](abi::ArgumentPlan& plan, abi::Interface&) {
    for (abi::Level& level : plan.trees[0].opening.levels)
      level.multiplicity = 4;
  })));
}

TEST_P(SecrecyOfOneTree, NeedsTheSpare) {
  EXPECT_FALSE(secretsLookAlike(
      subject, spoiling(Draw::PadBlinders, [](const WritableTable& drawn) { drawn.slice(0, 1).clear(); })));
}

TEST_P(SecrecyOfOneTree, NeedsABlinderForEachQueryBesideTheSpare) {
  for (Draw blinders : {Draw::Blinders, Draw::PadBlinders})
    EXPECT_FALSE(secretsLookAlike(subject, spoiling(blinders, dropLastEntry)));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::PadBlinders, keepInBaseField)));
}

TEST_P(SecrecyOfOneTree, NeedsAWholeAndFreshMask) {
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Mask, keepInBaseField)));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Mask, dropLastEntry)));
  EXPECT_FALSE(secretsLookAlike(subject, {.proofs = 2, .leak = reusingTheMask()}));
}

TEST_P(SecrecyOfOneTree, NeedsThePadAndItsEntryForMu) {
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Pad, keepInBaseField)));
  EXPECT_FALSE(secretsLookAlike(subject, spoiling(Draw::Pad, dropLastEntry)));
}

TEST(SecrecyOfAWalk, SurvivesAnyOneChallengeOfZero) {
  Subject subject = example("small").carrying();
  for (size_t zeroed : subject.draws()) {
    auto choose = [=](size_t before, const WritableTable& drawn) {
      if (before == zeroed)
        drawn.clear();
    };
    EXPECT_TRUE(secretsLookAlike(subject, {.choose = choose})) << zeroed;
  }
}

/// A guess at the secret fixes the randomness that explains the view. Does that give the same root?
bool rootConfirms(const Subject& guess, const Subject& truth, uint64_t saltSeed) {
  Onlooker onlooker(truth, {});
  Words seen;
  Bytes proof = onlooker.watch(truth, {.seed = 1, .saltSeed = saltSeed}, seen);

  AffineSpace space;
  for (uint64_t seed = 2;; ++seed) {
    Words view, randomness;
    onlooker.watch(
        guess,
        {.seed = seed, .onDraw = [&](Draw, const WritableTable& drawn) { appendWords(randomness, drawn); }},
        view);
    if (!space.add(view, randomness))
      break;
  }
  Words randomness = space.tailOf(seen);
  const uint64_t* next = randomness.data();
  auto replay = [&](Draw, const WritableTable& drawn) {
    for (unsigned plane = 0; plane < drawn.planes(); ++plane, next += drawn.size())
      std::memcpy(drawn.word(0, plane), next, drawn.size() * sizeof *next);
  };
  Bytes rebuilt = onlooker.watch(guess, {.saltSeed = 0, .onDraw = replay}, seen);
  // The witness tree's root follows the two outputs.
  constexpr size_t root = abi::proofHeaderBytes + 2 * 8;
  return std::equal(&proof[root], &proof[root + sizeof(Digest)], &rebuilt[root]);
}

TEST_P(Secrecy, NeedsSalts) {
  EXPECT_TRUE(rootConfirms(subject, subject, 0));
  EXPECT_FALSE(rootConfirms(withOtherSecret(subject), subject, 0));
  EXPECT_FALSE(rootConfirms(subject, subject, 1));
}

TEST(SecrecyOfAWalk, HoldsWithChallengesAndPublicVertices) {
  EXPECT_TRUE(secretsLookAlike(example("asserts").shrunk(2)));
  EXPECT_FALSE(secretsLookAlike(example("asserts").shrunk(2), spoiling(Draw::Pad, &WritableTable::clear)));
}

TEST(SecrecyOfAWalk, HoldsForWavesAndStacks) {
  EXPECT_TRUE(secretsLookAlike(example("waves", false).shrunk()));
}

TEST(SecrecyOfAWalk, HoldsForATreeOfFractions) {
  Subject subject = Subject(withFractions(sourceOf("fractions"))).shrunk();
  EXPECT_TRUE(secretsLookAlike(subject));
  // A level takes two pad entries for each round, and four for its values. These hide the first level's q0,
  // the next level's first coefficient, and the private key.
  for (uint64_t entry : {1, 4, 18})
    EXPECT_FALSE(secretsLookAlike(
        subject, spoiling(Draw::Pad, [=](const WritableTable& pad) { pad.slice(entry, 1).clear(); })))
        << entry;
}

// The rank tests use few queries. These are the sizes that they stand for.
TEST(SecrecyOfAWalk, ThePlannerGivesABlinderForEachQuery) {
  for (const char* size : {"1", "1000", "4000000"}) {
    Bytes protocol =
        planSource(std::string("witness w[") + size + "]; vertex s = sum(i: len(w)) w[i]^2; output s;",
                   {true, {}})
            .protocol;
    auto plan = abi::deserialise<abi::ArgumentPlan>(protocol);
    ASSERT_TRUE(plan.trees[0].opening.carriesPad);
    EXPECT_EQ(plan.trees[0].opening.levels[0].blinders, plan.trees[0].opening.levels[0].queries + 1);
  }
  const abi::Level& ownTree = example("published").plan().padOpening.levels.at(0);
  EXPECT_EQ(ownTree.blinders, ownTree.queries);
}

TEST(SecrecyOfAWalk, TheReleasedProverDrawsFreshRandomness) {
  const Subject& subject = example("small");
  Progress progress;
  EXPECT_NE(argument::prove(subject.program(), subject.inputs(), {}, progress).proof,
            argument::prove(subject.program(), subject.inputs(), {}, progress).proof);
}

TEST(SecrecyOfACommitment, HoldsUntilItsOpeningsAreSpent) {
  // So low a level needs few queries and no grinding.
  Subject subject = example("published").shrunk().with([](abi::ArgumentPlan& plan, abi::Interface&) {
    plan.requiredBits = 2;
  });
  EXPECT_TRUE(secretsLookAlike(subject, {.proofs = 1, .openings = 1}));
  EXPECT_TRUE(secretsLookAlike(subject, {.proofs = 2, .openings = 2}));
  EXPECT_FALSE(secretsLookAlike(subject, {.proofs = 2, .openings = 1}));
  EXPECT_FALSE(secretsLookAlike(subject, {.proofs = 2, .openings = 2, .leak = reusingTheMask()}));
}

} // namespace
} // namespace spc::test

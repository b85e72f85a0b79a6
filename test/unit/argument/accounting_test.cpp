// The printed level against what the verifier really does, and the hash chain before its first challenge.
#include "compiler/passes/pipeline.h"
#include "runtime/abi/logarithm.h"
#include "test/support/opt/source.h"
#include "test/unit/argument/subject.h"

#include <fmt/format.h>

#include <cmath>

namespace spc::test {
namespace {

/// Notes each run of draws between which the verifier reads nothing.
class RoundWatcher : public argument::Transcript {
public:
  using Transcript::Transcript;

  void fill(const WritableTable& table) override {
    if (table.size() != 0)
      current().first += table.size();
    isFilling_ = true;
    Transcript::fill(table);
    isFilling_ = false;
  }

  void bytes(std::span<uint8_t> out) override {
    if (!isFilling_)
      current().second = true;
    Transcript::bytes(out);
  }

  /// How many elements were drawn, and whether positions were.
  using Drawn = std::pair<uint64_t, bool>;
  std::vector<Drawn> rounds;

private:
  Drawn& current() {
    if (std::exchange(unreadAtLastDraw_, unread_.size()) != unread_.size())
      rounds.emplace_back();
    return rounds.back();
  }

  size_t unreadAtLastDraw_ = SIZE_MAX;
  bool isFilling_ = false;
};

void expectTheRealRounds(const Subject& subject, const ir::Circuit& written, bool optimise,
                         plan::ZeroKnowledge hiding) {
  ir::Circuit circuit = passes::lowerForArgument(written, {.optimise = optimise});
  plan::FunctionSet functions;
  plan::CircuitForms forms = plan::formsOf(circuit, plan::wordsOf(circuit, {}), functions);
  plan::Walk walk = plan::planProtocol(circuit, forms, {.zeroKnowledge = hiding}, functions).walk;
  walk.plan = subject.plan();
  std::vector<RoundWatcher::Drawn> counted;
  for (const plan::ChallengeRound& round : plan::challengeRounds(circuit, forms, walk))
    counted.emplace_back(round.elements, round.queried.has_value());

  Bytes proof = subject.prove().proof;
  RoundWatcher watcher(subject.field(), proof);
  Progress progress;
  argument::verify(subject.program(), subject.publicInputs(), subject.commitments, watcher, progress);
  EXPECT_EQ(counted, watcher.rounds);
}

TEST(Accounting, CountsTheRoundsThatTheVerifierHas) {
  using plan::ZeroKnowledge;
  for (const char* name : {"chain", "wiring", "joins", "asserts", "copies", "indices", "waves"}) {
    for (bool optimise : {false, true}) {
      SCOPED_TRACE(std::string(name) + (optimise ? "" : " at -O0"));
      expectTheRealRounds(example(name, optimise), elaborateSource(sourceOf(name)), optimise,
                          ZeroKnowledge::Auto);
    }
  }
  for (ZeroKnowledge hiding : {ZeroKnowledge::Auto, ZeroKnowledge::Off})
    for (unsigned levels : {1, 3})
      expectTheRealRounds(example("small", true, hiding).shrunk(levels), elaborateSource(sourceOf("small")),
                          true, hiding);
  for (unsigned levels : {1, 3}) {
    Subject withLists = example("small").carrying(levels).with([](abi::ArgumentPlan& plan, abi::Interface&) {
      plan.trees[0].opening.levels.back().multiplicity = 4;
    });
    expectTheRealRounds(withLists, elaborateSource(sourceOf("small")), true, ZeroKnowledge::Auto);
  }
  const std::string both = "committed t[5000]; witness w[5000]; output s = sum(i: 5000) t[i] * w[i];";
  Subject twoTrees(both, {.plan = {.favour = abi::Favour::Size}});
  twoTrees.publish("t", abi::defaultOpenings);
  expectTheRealRounds(twoTrees, elaborateSource(both), true, ZeroKnowledge::Auto);
  Subject published = example("published");
  published.publish("t", abi::defaultOpenings);
  expectTheRealRounds(published, elaborateSource(sourceOf("published")), true, ZeroKnowledge::Auto);
}

TEST(Accounting, CountsTheRoundsOnPackedTrees) {
  const std::string both = "field binary(1); committed t[5]; witness w[3000];"
                           "output s = sum(i: 5) t[i] * w[i] + sum(i: 3000) w[i];";
  Subject hidden(both, {.plan = {}});
  hidden.publish("t", abi::defaultOpenings);
  expectTheRealRounds(hidden, elaborateSource(both), true, plan::ZeroKnowledge::Auto);
  const std::string one = "field binary(4); witness w[3000]; output s = sum(i: 3000) w[i];";
  expectTheRealRounds(Subject(one, {.plan = {.zeroKnowledge = plan::ZeroKnowledge::Off}}),
                      elaborateSource(one), true, plan::ZeroKnowledge::Off);
}

TEST(Accounting, CountsTheRoundsOfATreeOfFractions) {
  ir::Circuit circuit = withFractions(sourceOf("fractions"));
  for (plan::ZeroKnowledge hiding : {plan::ZeroKnowledge::On, plan::ZeroKnowledge::Off})
    expectTheRealRounds(Subject(circuit, {.plan = {.zeroKnowledge = hiding}}), circuit, true, hiding);
}

std::string layersOfOutputs(unsigned layers) {
  std::string source = "field prime(251); input a[2]; input wire[2]: 2; vertex v0[i: 2] = a[i]; output v0;";
  for (unsigned layer = 1; layer < layers; ++layer) {
    std::string name = "v" + std::to_string(layer);
    source += fmt::format("vertex {0}[i: 2] = v{1}[wire[i]]; output {0};", name, layer - 1);
  }
  return source;
}

// Each layer merges its own output's claim with the one passed down, and no message comes between. A false
// last output is forgotten if any one of those coefficients is zero.
TEST(Accounting, MergesInARowAddTheirErrors) {
  constexpr unsigned layers = 60, prime = 251, tries = 750;
  Subject subject(layersOfOutputs(layers), {.optimise = false, .plan = {.securityBits = 1, .extension = 1}});
  subject.entries = {{"a", {0, 0}}, {"wire", {1, 0}}};
  Bytes proof = subject.prove().proof;
  size_t lastOutput = abi::proofHeaderBytes + 2 * (layers - 1);
  unsigned accepted = 0;
  for (unsigned forged = 1; forged <= tries; ++forged) {
    proof[lastOutput] = forged % prime;
    proof[lastOutput + 1] = forged / prime;
    accepted += subject.verdict(proof) ? 0 : 1;
  }
  double printed = std::exp2(-subject.program().interface().securityBits);
  EXPECT_NEAR(printed * prime, layers, 1e-6);
  EXPECT_LE(accepted, printed * tries);
  // The bound is nearly tight, so one that left out half the merges would fail.
  EXPECT_GT(accepted, printed * tries / 2);
}

TEST(Accounting, ALogarithmIsNeverRoundedToTheWrongSide) {
  // With d binary places, floor(2^d log2 x) is one less than the length of x^(2^d).
  constexpr unsigned places = 12;
  for (const mpz_class& number :
       {mpz_class(3), mpz_class(251), mpz_class(1023), mpz_class(1025), mpz_class((mpz_class(1) << 61) - 1),
        mpz_class((mpz_class(1) << 127) - 1), mpz_class((mpz_class(1) << 200) + 1)}) {
    mpz_class power;
    mpz_pow_ui(power.get_mpz_t(), number.get_mpz_t(), 1 << places);
    auto below = static_cast<abi::FixedBits>(mpz_sizeinbase(power.get_mpz_t(), 2) - 1);
    EXPECT_EQ(abi::log2Below(number) >> (abi::fractionBits - places), below) << number;
    EXPECT_GT(abi::log2Above(number), below << (abi::fractionBits - places)) << number;
  }
  EXPECT_EQ(abi::log2Below(1024), 10 * abi::oneBit);
  EXPECT_EQ(abi::log2Above(1024), 10 * abi::oneBit);
  // log2(3) is 1.95c01a39fbd68... in hexadecimal.
  EXPECT_EQ(abi::log2Below(3), 0x195c01a39fbd68);
  EXPECT_EQ(abi::formatBits(abi::toDouble(abi::log2Below((mpz_class(1) << 61) - 1))), "60.9");
}

std::string squarings(unsigned depth) {
  std::string source = "input x[2]; vertex v0[i: 2] = x[i];";
  for (unsigned layer = 1; layer <= depth; ++layer)
    source += "vertex v" + std::to_string(layer) + "[i: 2] = v" + std::to_string(layer - 1) + "[i]^2 + 1;";
  return source + "output v" + std::to_string(depth) + ";";
}

TEST(HashChain, IsLongerThanTheCircuitIsDeep) {
  for (unsigned depth : {1, 10, 100})
    for (bool optimise : {false, true})
      // Each layer has a product and then a sum.
      EXPECT_GT(
          abi::deserialise<abi::ArgumentPlan>(planSource(squarings(depth), {.optimise = optimise}).protocol)
              .chainLength,
          2 * depth);
}

// The first challenge, worked out from docs/formats.md with nothing but the hash.
TEST(HashChain, StandsBetweenTheStatementAndTheFirstChallenge) {
  class FirstDraw : public Auditor {
  public:
    using Auditor::Auditor;
    void bytes(std::span<uint8_t> out) override {
      Auditor::bytes(out);
      drawn.insert(drawn.end(), out.begin(), out.end());
    }
    Bytes drawn;
  };
  Subject subject(squarings(3));
  Bytes proof = subject.prove().proof;
  FirstDraw transcript(subject.field(), proof);
  Progress progress;
  argument::verify(subject.program(), subject.publicInputs(), {}, transcript, progress);
  ASSERT_TRUE(failsNone(transcript.failures));

  const Bytes absorb = {2}, squeeze = {3};
  Buffer x = subject.inputs().at("x").words;
  ByteSpan header = ByteSpan(proof).first(abi::proofHeaderBytes),
           output = ByteSpan(proof).subspan(header.size(), x.size());
  Digest state =
      Sha256().add(absorb).add(Digest{}).add(header).add(ByteSpan(x.data(), x.size())).add(output).finish();
  for (uint64_t link = 0; link < subject.plan().chainLength; ++link)
    state = Sha256().add(absorb).add(state).finish();
  Digest block = Sha256().add(squeeze).add(state).addNumber(0).finish();
  EXPECT_TRUE(std::ranges::equal(ByteSpan(block).first(16), ByteSpan(transcript.drawn).first(16)));

  Subject hasty = subject.with([](abi::ArgumentPlan& plan, abi::Interface&) { --plan.chainLength; });
  EXPECT_EQ(subject.verdict(hasty.prove().proof), Check::Combiner);
}

} // namespace
} // namespace spc::test

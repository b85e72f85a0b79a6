// The schedule is free: no constant of it reaches a digest or a proof.
#include "compiler/ipcp/plan_ipcp.h"
#include "compiler/passes/pipeline.h"
#include "runtime/abi/argument_schedule.h"
#include "runtime/abi/commitment_schedule.h"
#include "test/support/jit/tunings.h"
#include "test/support/opt/source.h"
#include "test/unit/argument/subject.h"

namespace spc::test {
namespace {

/// Every constant, so that one added later is tested too.
template <class Constants>
void collect(Constants& constants, std::vector<int*>& found) {
  if constexpr (std::is_same_v<Constants, int>)
    found.push_back(&constants);
  else
    std::apply([&](auto&... member) { (collect(member, found), ...); }, constants.members());
}

std::vector<int*> constantsOf(plan::Tuning& tuning) {
  std::vector<int*> found;
  collect(tuning, found);
  return found;
}

/// The default with one constant far below, and then far above, its value.
std::vector<plan::Tuning> extremesOf(size_t constant) {
  std::vector<plan::Tuning> tunings(2);
  *constantsOf(tunings[0])[constant] = 1;
  *constantsOf(tunings[1])[constant] = 40;
  return tunings;
}

bool haveOneSchedule(const plan::Plan& a, const plan::Plan& b) {
  auto encoded = [](const plan::FunctionSet::Entry& entry) {
    return std::visit([](const auto& spec) { return abi::serialise(spec); }, entry.spec);
  };
  return a.schedule == b.schedule && abi::serialise(a.evaluation) == abi::serialise(b.evaluation) &&
         std::ranges::equal(a.functions.entries(), b.functions.entries(), {}, encoded, encoded);
}

TEST(Schedule, NoConstantChangesADigest) {
  ir::Circuit circuit = passes::lowerForArgument(elaborateSource(sourceOf("tuned")), {.optimise = false});
  ir::Circuit onBits = passes::lowerForArgument(
      elaborateSource("field binary(1); witness a[64, 64]; output s = sum(i: 64, k: 64) a[i, k] * a[k, i];"),
      {});
  plan::Plan packed = plan::planArgument(onBits, {});
  plan::Tuning usual;
  for (uint32_t version = abi::firstProofVersion; version <= abi::latestProofVersion; ++version) {
    plan::Options options{.version = abi::ProofVersion(version)}, interactive = options;
    interactive.securityBits = 1;
    plan::Plan argument = plan::planArgument(circuit, options),
               pcp = ipcp::planIpcp(circuit, interactive, {});
    for (size_t constant = 0; constant < constantsOf(usual).size(); ++constant) {
      SCOPED_TRACE("constant " + std::to_string(constant) + " in version " + std::to_string(version));
      bool matters = false;
      for (const plan::Tuning& tuning : extremesOf(constant)) {
        plan::Plan retuned = plan::planArgument(circuit, options, tuning);
        EXPECT_EQ(retuned.interface.digest, argument.interface.digest);
        EXPECT_EQ(ipcp::planIpcp(circuit, interactive, {}, tuning).interface.digest, pcp.interface.digest);
        plan::Plan repacked = plan::planArgument(onBits, {}, tuning);
        EXPECT_EQ(repacked.interface.digest, packed.interface.digest);
        matters = matters || !haveOneSchedule(retuned, argument) || !haveOneSchedule(repacked, packed);
      }
      EXPECT_TRUE(matters) << "the program gives this constant nothing to decide";
    }
  }
}

TEST(Schedule, AFactoredMergeGivesTheSameProof) {
  // Bounds on rows, on columns and on both; a transposed read; and a short table that is read through a
  // wiring.
  const char* source =
      "witness a[3, 700]; witness b[90, 5]; witness c[128]; witness d[7]; witness e; input wire[9]: 7;"
      "output x = sum(k: 3, i: 700) a[k, i]^2; output y = sum(j: 5, i: 90) b[i, j]^2 * c[3];"
      "output z = e * sum(i: 128) c[i]^3; output t = sum(i: 9) d[wire[i]]^2;";
  Subject written(source, {.tuning = {.leastFactoredBits = 62}}),
      factored(source, {.tuning = {.leastFactoredBits = 0}});
  ASSERT_NE(abi::deserialise<abi::ArgumentSchedule>(factored.program().schedule()).steps.back().columnBits,
            0);
  EXPECT_TRUE(written.prove().proof == factored.prove().proof);
}

TEST(Schedule, AFactoredLoneClaimGivesTheSameProof) {
  for (const char* source :
       {"witness a[512]; output s = sum(i: 512) a[i]^2;",
        "field babybear; witness a[8, 32]; output s = [sum(i: 8) a[i, j]^3 for j: 32];"}) {
    SCOPED_TRACE(source);
    Subject written(source, {.tuning = {.leastFactoredBits = 62}}),
        factored(source, {.tuning = {.leastFactoredBits = 0}});
    ASSERT_FALSE(factored.plan().steps.back().isWeighted);
    ASSERT_NE(abi::deserialise<abi::ArgumentSchedule>(factored.program().schedule()).steps.back().columnBits,
              0);
    EXPECT_TRUE(written.prove().proof == factored.prove().proof);
  }
}

TEST(Schedule, ASlopeKernelGivesTheSameProof) {
  // On a grid and in one round; beside a scalar, with the weights of one claim, and with those of two.
  for (const char* body :
       {"output s = sum(i: 4096) a[i] * b[i];", "output s = sum(i: 4096) c * a[i]^3;",
        "output s = sum(i: 64) a[i] * b[i];", "output s = [a[i] * b[i] - 3 * a[i]^2 for i: 4096];",
        "vertex v[i: 4096] = a[i] * b[i]; output s = sum(i: 4096) v[i] * v[4095 - i];"}) {
    for (const char* field : {"goldilocks", "binary(32)"}) {
      std::string source = std::string("field ") + field + "; input a[4096]; input b[4096]; input c;" + body;
      SCOPED_TRACE(source);
      Subject written(source, {.optimise = false, .tuning = {.leastSlopeKernelBits = 62}}),
          fused(source, {.optimise = false, .tuning = {.leastSlopeKernelBits = 0}});
      ASSERT_FALSE(std::ranges::equal(written.program().schedule(), fused.program().schedule()));
      EXPECT_TRUE(written.prove().proof == fused.prove().proof);
    }
  }
}

// The verifier checks the columns that are encoded again against the root of those that were hashed, and
// against u.
TEST(Schedule, ACodewordThatIsNotKeptStillOpens) {
  Subject subject(
      "witness a[2097152]; witness b[70000]; output s = (sum(i: len(a)) a[i]) + sum(i: len(b)) b[i];");
  const abi::Level& level = subject.plan().trees[0].opening.levels[0];
  ASSERT_FALSE(abi::EncodingSchedule(level.columns, level.blinders,
                                     level.rows() * subject.field().wordBytes(), level.codeBits)
                   .isKept);
  EXPECT_TRUE(failsNone(subject.audit(Play{})));
}

// Each piece reads the whole row, so many short pieces would take quadratic time.
TEST(Schedule, ARowThatIsMostlyBlindersHasFewPieces) {
  constexpr unsigned codeBits = 22;
  abi::EncodingSchedule encoding(1024, 1'200'000, 8, codeBits);
  EXPECT_FALSE(encoding.isKept);
  EXPECT_LE(codeBits - encoding.pieceBits, 3U);
}

TEST(Schedule, StreamingEverythingOrNothingGivesTheSameProof) {
  for (const char* name : {"tuned", "sparse"}) {
    for (bool optimise : {false, true}) {
      SCOPED_TRACE(std::string(name) + (optimise ? "" : " at -O0"));
      Subject dense(sourceOf(name), {.optimise = optimise, .tuning = neverStreaming}),
          streamed(sourceOf(name), {.optimise = optimise, .tuning = alwaysStreaming});
      ASSERT_FALSE(std::ranges::equal(dense.program().schedule(), streamed.program().schedule()));
      Bytes proof = dense.prove().proof;
      EXPECT_TRUE(proof == streamed.prove().proof);
      EXPECT_TRUE(failsNone(streamed.audit(proof)));
    }
  }
}

} // namespace
} // namespace spc::test

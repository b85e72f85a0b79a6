#include "compiler/passes/pipeline.h"
#include "runtime/abi/argument_schedule.h"
#include "runtime/base/support/parallel.h"
#include "test/support/opt/equivalence.h"
#include "test/support/random/bit_program.h"
#include "test/support/random/seeds.h"
#include "test/unit/argument/subject.h"

// Packed bits are schedule: with them and without, a program must give the same proof.
namespace spc::test {
namespace {

constexpr plan::Tuning onWordsAlone{.leastFactoredBits = 62, .leastPackedBits = 62, .mostBitRounds = 0};

/// Returns the schedule of the packed one.
abi::ArgumentSchedule checkAgainstWords(const std::string& source, uint64_t seed, bool checksValues = true) {
  SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + source);
  ir::Circuit circuit = elaborateSource(source);
  Build build{.optimise = seed % 3 != 0, .plan = {.securityBits = 40, .extension = seed % 4 == 3 ? 2U : 1U}};
  Subject packed(source, build);
  build.tuning = onWordsAlone;
  Subject plain(source, build);
  packed.entries = plain.entries = randomInputs(circuit, seed);

  argument::Proved proved = packed.prove();
  EXPECT_TRUE(proved.proof == plain.prove().proof);
  EXPECT_EQ(packed.verdict(proved.proof), std::nullopt);
  if (checksValues) {
    ir::Evaluation values = ir::evaluate(circuit, packed.entries);
    for (size_t index = 0; index < circuit.outputs.size(); ++index)
      EXPECT_TRUE(packed.valuesOf(proved.outputs)[circuit.outputs[index].name] == values.outputs[index]);
  }
  return abi::deserialise<abi::ArgumentSchedule>(packed.program().schedule());
}

bool hasBitRounds(const abi::ArgumentSchedule& schedule) {
  return std::ranges::any_of(schedule.steps, [](const auto& step) { return step.onBits.rounds != 0; });
}

TEST(PackedBits, RandomProgramsGiveTheirValuesAndTheProofsOfWords) {
  forSeeds(16, [](uint64_t seed) { EXPECT_NO_THROW(checkAgainstWords(randomBitProgram(seed), seed)); });
}

// Several chunks below the grid, several groups of rows in a fold, and a cut through a shift and a bound.
TEST(PackedBits, LongTablesGiveTheProofsOfWords) {
  const char* source =
      "field binary(1); param n = 4090; witness a[n, 16, 32]; witness b[n, 8];"
      "hint c[i: n, t: 16, k: 32] = a[i, t, (k + 5) % 32] * (a[i, (t + 1) % 16, k] + b[i, k % 8]);"
      "assert forall(i: n, t: 16, k: 32)"
      "  c[i, t, k] == a[i, t, (k + 5) % 32] * (a[i, (t + 1) % 16, k] + b[i, k % 8]);"
      "output s = [sum(i: n - 1) b[i, k] * b[i + 1, 7 - k] * c[i + 1, 3, k] for k: 8];";
  for (unsigned threads : {1, 3}) {
    withThreads(threads, [&] {
      abi::ArgumentSchedule schedule = checkAgainstWords(source, threads + 1, false);
      EXPECT_TRUE(std::ranges::any_of(
          schedule.steps, [](const auto& step) { return step.onBits.factoredRounds > step.onBits.rounds; }));
      EXPECT_TRUE(std::ranges::any_of(schedule.steps, &abi::StepSchedule::mergesBits));
    });
  }
}

// An honest prover's grid is zero on its corners, so only a false assert shows that they are summed.
TEST(PackedBits, AFalseProductIsRefused) {
  Subject subject("field binary(1); witness a[256, 64]; witness b[256, 64]; witness c[256, 64];"
                  "assert forall(i: 256, k: 64) a[i, k] * b[i, (k + 1) % 64] == c[i, k];",
                  {.plan = {.securityBits = 40}});
  ASSERT_TRUE(hasBitRounds(abi::deserialise<abi::ArgumentSchedule>(subject.program().schedule())));
  for (const char* name : {"a", "b", "c"})
    std::ranges::fill(subject.entries[name], 1);
  EXPECT_TRUE(failsNone(subject.audit(Play{})));
  for (size_t position : {0, 777, 16383}) {
    Subject cheat = subject;
    cheat.entries["c"][position] = 0;
    EXPECT_NE(cheat.verdict(cheat.prove().proof), std::nullopt);
  }
}

TEST(PackedBits, AHintOnWordsTakesOneCallForEachRow) {
  plan::Plan plan =
      planSource("field binary(1); witness x[4, 32]; fn word(row) = sum(k: 32) (int(row[k]) << k);"
                 "hint rows[i: 4, k: 32] = (word(x[i]) * 3 >> k) & 1;"
                 "hint single[i: 4, k: 32] = if k == 0 then x[i, 0] else single[i, k - 1] + x[i, k];"
                 "output s = sum(i: 4, k: 32) rows[i, k] * single[i, k];",
                 {});
  std::map<std::string, unsigned> rowBits;
  for (const abi::TablePlan& table : plan.evaluation.tables)
    rowBits[table.name] = table.rowBits;
  EXPECT_EQ(rowBits.at("rows"), 5U);
  EXPECT_EQ(rowBits.at("single"), 0U);
}

} // namespace
} // namespace spc::test

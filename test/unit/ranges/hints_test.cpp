// What hints and formulas do with typed tables, against the reference evaluator.
#include "runtime/core/evaluation/evaluate.h"
#include "test/unit/ranges/running.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

TEST(Lift, GivesTheIntegerOfItsRangeOrElseTheHighEnd) {
  for (const char* field : primeFields)
    expectAgreement(inField(field, R"(
        witness a[40] within [-100, 155];
        witness far[40] within [3000000000, 3000000100];
        witness below[40] within [-36893488147419103332, -36893488147419103232];
        hint halves[i: 40] = field(div(lift(a[i], -100, 155), 2));
        hint clamped[i: 40] = field(div(lift(a[i], -7, 20), 3) + 100 * (lift(a[i], 0, 9) % 7));
        hint beyond[i: 40] = field(div(lift(far[i], 3000000000, 3000000100), 7));
        hint wide[i: 40] = field(lift(below[i], -36893488147419103332, -36893488147419103232) >> 3);
        )" + outputsOf({{"halves", 40}, {"clamped", 40}, {"beyond", 40}, {"wide", 40}})));
}

TEST(Lift, CoversAWholeField) {
  for (const char* name : primeFields) {
    mpz_class half = abi::BaseField::named(name)->size() / 2;
    std::string ends = "-" + half.get_str() + ", " + half.get_str();
    expectAgreement(
        inField(name, fmt::format("input a[30] within [{0}]; witness b[30] within [{0}];"
                                  "hint h[i: 30] = field(div(a[i], 3) + (a[i] < lift(b[i], {0})));{1}",
                                  ends, outputsOf({{"h", 30}}))));
  }
}

TEST(TypedInput, IndexesAndComparesAsAnIndexTableDoes) {
  for (const char* field : primeFields)
    expectAgreement(inField(field, R"(
        input key[50] within [-3, 3];
        input far[50] within [3000000000, 3000000006];
        input few[50] sparse within [-2, 4];
        witness t[7];
        witness v[50];
        vertex gathered[i: 50] = t[key[i] + 3] * t[far[i] - 3000000000] * t[few[i] + 2];
        vertex scattered[g: 7] = sum(i: 50) field(g == key[i] + 3) * v[i];
        vertex formula[i: 50] = field(key[i] < few[i]) * key[i] + field(div(far[i], 3)) * few[i];
        output gathered = gathered; output scattered = scattered; output formula = formula;)"));
}

TEST(TypedInput, DividesByZeroWithoutAFaultOutsideHints) {
  expectAgreement("input d[30] within [-2, 2]; vertex q[i: 30] = field(div(i + 5, d[i])) + field(i % d[i]); "
                  "output q = q;");
}

TEST(Hint, TakesGreatestAndSortedEntries) {
  for (const char* field : primeFields)
    expectAgreement(inField(field, R"(
        witness a[3, 21] within [-50, 1000];
        witness low[9] within [-20, -10];
        hint most[r: 3] = field((greatest(i: 21) lift(a[r, i], -50, 1000)) + 10000 * greatest(j: 9) lift(low[j], -20, -10));
        hint ordered[i: 63] = sorted(a[i % 3, div(i, 3)]) + 100000 * sorted(low[i % 9]);
        )" + outputsOf({{"most", 3}, {"ordered", 63}})));
}

TEST(Hint, SortsALongRow) {
  for (const char* field : primeFields) {
    ir::Circuit circuit = circuitOf(
        inField(field, "witness a[3000] within [-900000000, 1000000000]; hint h[i: 3000] = sorted(a[i]);" +
                           outputsOf({{"h", 3000}})));
    Entries inputs = entriesInRange(circuit);
    std::vector<mpz_class> expected;
    for (const mpz_class& entry : inputs.at("a"))
      expected.push_back(circuit.field.fromInteger(entry));
    std::ranges::sort(expected);
    LoadedProgram loaded(plan::planArgument(circuit, {}));
    Progress progress;
    EXPECT_TRUE(loaded.entriesOf(evaluate(loaded.program(), loaded.inputs(inputs), progress)).at("h") ==
                expected);
  }
}

TEST(Hint, CountsAndFindsWithinRows) {
  for (const char* field : primeFields)
    expectAgreement(inField(field, R"(
        witness a[3, 5, 6] within [-2, 7];
        hint h[i: 180] = field(count(a[i % 3], field(i % 12 - 2)) + 100 * find(a[i % 3], field(i % 11)) +
            10000 * find(a[i % 3, i % 5], field(i % 7)) + 1000000 * count(a, field(i % 9)) +
            100000000 * count(a[i % 3, i % 5, i % 6], 7));
        )" + outputsOf({{"h", 180}})));
}

TEST(Hint, InvertsManyEntriesAndKeepsZeros) {
  for (const char* field : primeFields)
    expectAgreement(
        inField(field, "witness a[100]; hint h[i: 100] = inv(a[i] - a[99 - i]);" + outputsOf({{"h", 100}})));
}

constexpr const char* scatters = R"(
    witness key[3, 70] within [-4, 24];
    witness v[70] within [-1000, 1000];
    hint counts[g: 21] = sum(k: 3, i: 70) field(g == lift(key[k, i], -4, 24));
    hint sums[g: 21] = sum(i: 70) field(lift(key[0, i], -4, 24) + 1 == g) * (v[i] * v[i] - 5);
    hint chosen[g: 21] = sum(i: 70) select(g == lift(key[1, i], -4, 24) - 1, field(div(700, lift(key[1, i], -4, 24))), 0);
    hint integers[g: 21] = field(sum(i: 70) (g == lift(key[2, i], -4, 24)) * lift(v[i], -1000, 1000));
    hint rows[k: 3, g: 21] = sum(i: 70) v[i] * field(g == lift(key[k, i], -4, 24));
    hint pairs[f: 5, g: 21] = sum(i: 70) field(f == i % 6) * field(g == lift(key[0, i], -4, 24));
    hint byWeight[g: 21] = sum(i: 70) field(g == lift(key[0, i], -4, 24)) * v[g];
    hint byIndex[g: 21] = sum(i: 70) field(g == lift(key[0, i], -4, 24) - g);
    hint both[g: 21] = rows[g % 3, g] + 1000000 * pairs[g % 5, g];
)";

TEST(ScatterHint, GivesWhatItsSumDoes) {
  for (const char* field : primeFields)
    expectAgreement(inField(field, scatters + outputsOf({{"counts", 21},
                                                         {"sums", 21},
                                                         {"chosen", 21},
                                                         {"integers", 21},
                                                         {"both", 21},
                                                         {"byWeight", 21},
                                                         {"byIndex", 21}})));
}

TEST(ScatterHint, IsRecognisedUnlessATermDependsOnItsEntry) {
  std::vector<std::string> scattering;
  for (const abi::TablePlan& table :
       plan::planArgument(circuitOf(scatters + outputsOf({{"both", 21}})), {}).evaluation.tables)
    if (table.scatter)
      scattering.push_back(table.name);
  EXPECT_THAT(scattering, testing::ElementsAre("counts", "sums", "chosen", "integers", "rows", "pairs"));
}

// As written, this takes 2^36 steps.
TEST(ScatterHint, SharesManyPointsAmongThreads) {
  LoadedProgram loaded(plan::planArgument(circuitOf(R"(
      hint h[g: 65536] = sum(k: 2, i: 1000000) field(g == (i + k) % 70000);
      vertex ends[j: 2] = h[65535 * j];
      output ends = ends;)"),
                                          {}));
  Progress progress;
  EXPECT_THAT(loaded.entriesOf(evaluate(loaded.program(), {}, progress)).at("ends"),
              testing::ElementsAre(29, 28));
}

TEST(ScatterHint, ReportsAFault) {
  EXPECT_EQ(verdictOf("witness a[3]; hint h[g: 20] = sum(i: 3) field(g == div(9, int(a[i])));" +
                          outputsOf({{"h", 20}}),
                      {{"a", {1, 0, 2}}}),
            "error: the hint h divides by zero");
}

TEST(Digest, CoversTheRangesOfInputsAndOutputs) {
  std::set<Digest> digests;
  for (const char* input : {"", "within [0, 9]", "within [0, 10]", "within [-1, 9]"})
    for (const char* output : {"", "within [0, 9]", "within [0, 10]"})
      digests.insert(plan::planArgument(circuitOf(std::string("input a[2] ") + input +
                                                  "; vertex v[i: 2] = a[i]; output v = v " + output + ";"),
                                        {})
                         .interface.digest);
  EXPECT_EQ(digests.size(), 12U);
}

} // namespace
} // namespace spc::test

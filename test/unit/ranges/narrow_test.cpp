// Tables that are kept as small integers, and code that runs on them.
#include "runtime/core/evaluation/evaluate.h"
#include "test/unit/ranges/running.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

using testing::ElementsAre;

std::vector<std::string> tablesWhere(const plan::Plan& plan,
                                     const std::function<bool(const abi::TablePlan&)>& holds) {
  std::vector<std::string> names;
  for (const abi::TablePlan& table : plan.evaluation.tables)
    if (holds(table))
      names.push_back(table.name);
  return names;
}

TEST(NarrowTable, HoldsBothEndsOfEachStorageAndIsWiderPastThem) {
  struct Case {
    const char* ends;
    int bytes;
  };
  const std::vector<Case> cases = {{"0, 255", 1},
                                   {"0, 256", 2},
                                   {"-128, 127", 1},
                                   {"-129, 0", 2},
                                   {"-1, 128", 2},
                                   {"0, 65535", 2},
                                   {"-32768, 32767", 2},
                                   {"-32769, 0", 4},
                                   {"65535, 65536", 4},
                                   {"4294967000, 4294967295", 4},
                                   {"4294967000, 4294967296", 0},
                                   {"-2147483648, -2147483000", 4},
                                   {"-2147483649, -2147483000", 0}};
  for (const char* field : {"goldilocks", "koalabear", "bn254"}) {
    std::string text, sum = "0";
    for (size_t i = 0; i < cases.size(); ++i) {
      std::string name = "t" + std::to_string(i), ends = cases[i].ends;
      text +=
          fmt::format("witness {0}[37] within [{1}];\nhint half{0}[i: 37] = field(lift({0}[i], {1}) >> 1);\n",
                      name, ends);
      sum = fmt::format("({0}) * 3 + {1}[i] + 5 * half{1}[i]", sum, name);
    }
    text = inField(field,
                   fmt::format("{}input x[37]; vertex all[i: 37] = x[i] + {}; output all = all;", text, sum));
    expectAgreement(text);
    plan::Plan plan = plan::planArgument(circuitOf(text), {}, allNarrow);
    for (size_t i = 0; i < cases.size(); ++i)
      EXPECT_EQ(plan.evaluation.tables[2 * i].storage.bytes,
                cases[i].bytes % plan.interface.field.base.wordBytes())
          << cases[i].ends;
  }
}

constexpr const char* arithmetic = R"(
    witness a[3, 77] within [-30000, 30000];
    witness b[77] within [0, 255];
    witness c[3] within [-5, 5];
    input wide[77] within [-1000000000, 1000000000];
    input plain[77];
    hint mixed[k: 3, i: 77] = {
      integer x = lift(a[k, i], -30000, 30000);
      integer y = lift(b[i], 0, 255);
      field(div(x, 7) + x % 5 + (x >> 8 * k) + (y << k) + xor(x, y) + (x & y | i) + min(x, y) - max(x, 3 * y) + div(y, 3) +
            select(x < y, x * lift(c[k], -5, 5), (x == -30000) + (y <= i)) + wide[i] % 16 + div(wide[i], 65536))
    };
    hint shifted[i: 70] = b[i + 7] * plain[i + 2] + select(i < 9, b[i], a[2, i]);
    hint clamped[i: 77] = field(lift(a[1, i], -9, 20000) + lift(b[i] - a[0, i], -30000, 30255)) within [-30009, 50255];
    hint running[i: 77] = select(i == 0, 0, field((lift(running[max(i - 1, 0)], 0, 99) + lift(b[i], 0, 255)) % 100)) within [0, 99];
    hint totals[k: 3] = field((sum(i: 77, j: 2) lift(a[k, i], -30000, 30000) * (j + 1)) + greatest(i: 77) (lift(b[i], 0, 255) - 300)) + sum(i: 77) plain[i] * b[i];
    vertex combined[i: 77] = sum(k: 3) (mixed[k, i] * field(k + 1) - 2 * b[i]);
    vertex square[] = sum(i: 77) combined[i] * b[i];
    vertex reversed[i: 77] = b[76 - i] - a[1, i];
    vertex product[k: 3, l: 3] = sum(i: 77) a[k, i] * a[l, i] * plain[i];
    vertex gathered[i: 77] = reversed[i % 7 * 11] * c[i % 3] * plain[i] + square[];
    vertex scattered[g: 5] = sum(i: 77) field(g == i % 5) * reversed[i];
    output product = product; output gathered = gathered; output scattered = scattered;
)";

std::string arithmeticIn(const char* field) {
  return inField(field,
                 arithmetic + outputsOf({{"shifted", 70}, {"clamped", 77}, {"running", 77}, {"totals", 3}}));
}

TEST(NarrowTable, GivesWhatWordsDoInHintsAndVertices) {
  for (const char* field : primeFields)
    expectAgreement(arithmeticIn(field));
}

TEST(NarrowTable, GivesTheSameOnShorterVectors) {
  for (unsigned bytes : {16, 32})
    for (const char* field : {"goldilocks", "koalabear"})
      expectAgreement(arithmeticIn(field), {.vectorBytes = bytes});
}

TEST(NarrowTable, IsComputedOnIntegersAndOnVectors) {
  plan::Plan plan = plan::planArgument(circuitOf(arithmeticIn("goldilocks")), {}, allNarrow);
  EXPECT_THAT(
      tablesWhere(plan, [](const abi::TablePlan& table) { return table.method == abi::Method::Integers; }),
      ElementsAre("combined", "square", "reversed", "clampedCopy", "runningCopy"));
  EXPECT_THAT(tablesWhere(plan,
                          [&](const abi::TablePlan& table) {
                            if (table.method != abi::Method::Hint && table.method != abi::Method::Integers)
                              return false;
                            const auto& spec = std::get<plan::ScalarSpec>(
                                plan.functions.entries()[table.hint.function].spec);
                            return spec.hasLanes ||
                                   std::ranges::any_of(spec.nodes, &plan::ScalarSpec::Node::hasLanes);
                          }),
              ElementsAre("mixed", "shifted", "clamped", "totals", "combined", "square", "clampedCopy",
                          "runningCopy"));
}

TEST(NarrowTable, HintsReadTheirEarlierRowsOnVectors) {
  const std::string rows = R"(
      witness x[37] within [0, 9];
      hint down[k: 4, i: 37] = x[i] + sum(j: 4) select(j < k, down[j, i] * field(j + 2), 0);
      hint across[k: 4, i: 37] = x[i] + select(i == 0, 0, across[k, max(i - 1, 0)]);
      hint uneven[k: 4, i: 37] = select(k * i == 0, x[i], uneven[max(k - 1, 0), i] + 1);
      vertex all[k: 4, i: 37] = down[k, i] + 3 * across[k, i] + 5 * uneven[k, i];
      output all = all;)";
  for (const char* field : {"goldilocks", "koalabear"})
    expectAgreement(inField(field, rows));
  plan::Plan plan = plan::planArgument(circuitOf(rows), {});
  auto runsOnVectors = [&](const abi::TablePlan& table) {
    return table.readsItself &&
           std::get<plan::ScalarSpec>(plan.functions.entries()[table.hint.function].spec).hasLanes;
  };
  EXPECT_THAT(tablesWhere(plan, runsOnVectors), ElementsAre("down"));
  EXPECT_THAT(verdictOf(R"(
      witness x[37];
      hint h[k: 4, i: 37] = x[i] + select(k < 2, 0, h[2, i]);
      vertex copy[k: 4, i: 37] = h[k, i];
      output copy = copy;)",
                        {{"x", std::vector<mpz_class>(37, 1)}}),
              testing::HasSubstr("h[2, 0] reads an entry of its own that is not yet computed"));
}

/// Large enough for narrow tables and for rounds in batches. The tree has narrow tables, words and gaps.
constexpr const char* limbs = R"(
    witness x[9000] within [0, 4294967295];
    witness y[9000] within [-100, 100];
    witness other[5];
    hint spare[i: 9000] = field(lift(x[i], 0, 4294967295) >> 16) within [0, 65535];
    hint limb[k: 2, i: 9000] = select(k == 0, x[i] - 65536 * spare[i], spare[i]) within [0, 65535];
    vertex value[i: 9000] = limb[0, i] + 65536 * limb[1, i];
    vertex total[] = sum(i: 9000) value[i] * y[i] * other[1];
    vertex squares[k: 2] = sum(i: 9000) limb[k, i] * limb[k, i] * y[i];
    output total = total; output squares = squares;
)";

TEST(NarrowTable, ChangesNoByteOfAProof) {
  for (const char* field : {"goldilocks", "bn254"}) {
    ir::Circuit circuit = circuitOf(inField(field, limbs));
    Entries inputs = entriesInRange(circuit);
    EXPECT_TRUE(repeatableProof(LoadedProgram(plan::planArgument(circuit, {})), inputs) ==
                repeatableProof(LoadedProgram(plan::planArgument(circuit, {}, noneNarrow)), inputs))
        << field;
  }
}

TEST(NarrowTable, ThatOnlyHintsReadIsScratch) {
  plan::Plan plan = plan::planArgument(circuitOf(limbs), {});
  EXPECT_THAT(tablesWhere(plan, [](const abi::TablePlan& table) { return table.storage.isNarrow(); }),
              ElementsAre("x", "y", "spare", "limb", "value"));
  EXPECT_THAT(tablesWhere(plan, &abi::TablePlan::isScratch), ElementsAre("x", "spare"));
}

TEST(NarrowTable, MayLeaveItsRangeAfterAFalseAssert) {
  ir::Circuit circuit = circuitOf(R"(
      witness x[50];
      constant t[4] = {1, 2, 3, 4};
      hint isOutside[i: 50] = field(3 < int(x[i])) within [0, 1];
      vertex check[i: 50] = isOutside[i];
      vertex typed[i: 50] = x[i] within [0, 3];
      hint entry[i: 50] = t[lift(typed[i], 0, 3)];
      hint counts[g: 4] = sum(i: 50) field(g == lift(typed[i], 0, 3));
      vertex both[i: 50] = entry[i] + counts[i % 4];
      assert check condition shows x x indices [i];
      output both = both;)");
  LoadedProgram loaded(plan::planArgument(circuit, {}, allNarrow));
  std::vector<mpz_class> x(50, 2);
  x[17] = 1000255;
  x[40] = -1;
  Progress progress;
  EXPECT_THAT(
      [&] { evaluate(loaded.program(), loaded.inputs({{"x", x}}), progress); },
      testing::ThrowsMessage<FalseStatement>(testing::StrEq("assert is false, at i = 17: x = 1000255")));
}

} // namespace
} // namespace spc::test

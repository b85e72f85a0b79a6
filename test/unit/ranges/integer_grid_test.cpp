// A sumcheck's first pass on integers gives the proof that the field gives.
#include "compiler/ir/analysis.h"
#include "runtime/abi/argument_schedule.h"
#include "test/unit/ranges/running.h"

#include <fmt/core.h>

namespace spc::test {
namespace {

struct GridCase {
  const char *aEnds, *bEnds, *body;
  /// What the schedule makes of it in a field of 64 bits or more: the rounds without weights, and the rounds
  /// and the digits with them.
  int rounds, weightedRounds, digits;
};

// On three bits a difference of integers from 0 to m reaches 4 m, so the first rows lie on both sides of each
// limit: 2^21 and 2^53 for a sum, and 2^32 values for one digit.
const GridCase gridCases[] = {
    {"0, 362", "0, 362", "a * b", 3, 3, 1},
    {"0, 363", "0, 363", "a * b", 3, 3, 1},
    {"0, 11585", "0, 11585", "a * b", 3, 3, 1},
    {"0, 11586", "0, 11586", "a * b", 3, 3, 2},
    {"0, 23726566", "0, 23726566", "a * b", 3, 3, 2},
    {"0, 23726567", "0, 23726567", "a * b", 2, 3, 2},
    {"-128, 127", "-32768, 32767", "a * b - 7 * b * b", 3, 3, 2},
    {"-2147483648, 2147483647", "-1, 1", "a * b", 3, 3, 2},
    {"0, 4294967295", "0, 1", "a - a * b", 3, 3, 2},
    {"200, 255", "-128, -100", "a * a * b", 2, 2, 1},
    {"0, 1", "-1, 2", "a * a * a * b * b * b + b", 1, 1, 1},
    {"0, 4294967295", "0, 4294967295", "a * b", 0, 0, 0},
};

/// Has the body's sum, which has no weights; its entries, which have them on all bits; and its rows' sums.
ir::Circuit circuitFor(const char* field, const GridCase& given, int columns) {
  std::string body;
  for (char letter : std::string(given.body))
    body += letter == 'a' || letter == 'b' ? letter + std::string("[i, j]") : std::string(1, letter);
  return circuitOf(inField(field, fmt::format(R"(
      input a[16, {3}] within [{0}];
      input b[16, {3}] within [{1}];
      vertex total[] = sum(i: 16, j: {3}) ({2});
      vertex each[i: 16, j: {3}] = {2};
      vertex rows[i: 16] = sum(j: {3}) ({2});
      output total = total; output each = each; output rows = rows;)",
                                              given.aEnds, given.bEnds, body, columns)));
}

/// Differences on the three highest bits are greatest where the ends of a range alternate with the parity
/// of those bits. All lanes then agree, so their sums are greatest too.
Entries extremeEntries(const ir::Circuit& circuit, int columns, bool areOpposed) {
  Entries inputs;
  for (const ir::Definition& table : circuit.tables)
    for (unsigned row = 0; ir::isSupplied(table) && row < 16; ++row)
      inputs[table.name].insert(inputs[table.name].end(), columns,
                                (std::popcount(row >> 1) % 2 == 0) == (areOpposed && table.name == "b")
                                    ? table.range->low
                                    : table.range->high);
  return inputs;
}

void expectOneProof(const char* field, const GridCase& given, int columns, unsigned vectorBytes = 0) {
  SCOPED_TRACE(fmt::format("{} on {} and {} in {}", given.body, given.aEnds, given.bEnds, field));
  ir::Circuit circuit = circuitFor(field, given, columns);
  plan::Tuning inField = allNarrow;
  inField.leastIntegerGridBits = 62;
  LoadedProgram on(plan::planArgument(circuit, {}, allNarrow), {.vectorBytes = vectorBytes}),
      off(plan::planArgument(circuit, {}, columns % 2 == 0 ? noneNarrow : inField));
  for (const Entries& inputs : {entriesInRange(circuit), extremeEntries(circuit, columns, false),
                                extremeEntries(circuit, columns, true)})
    EXPECT_TRUE(repeatableProof(on, inputs) == repeatableProof(off, inputs));
}

TEST(IntegerGrid, IsAsLargeAsTheRangesAllow) {
  for (const GridCase& given : gridCases) {
    SCOPED_TRACE(fmt::format("{} on {} and {}", given.body, given.aEnds, given.bEnds));
    plan::Plan plan = plan::planArgument(circuitFor("goldilocks", given, 64), {}, allNarrow);
    std::vector<std::pair<int, int>> found, wanted;
    for (const abi::StepSchedule& step : abi::deserialise<abi::ArgumentSchedule>(plan.schedule).steps)
      if (step.integerGrid)
        found.emplace_back(step.integerGrid->rounds, step.integerGrid->digits);
    if (given.rounds != 0)
      wanted = {
          {given.rounds, 0}, {given.weightedRounds, given.digits}, {given.weightedRounds, given.digits}};
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(wanted));
  }
}

TEST(IntegerGrid, ChangesNoByteOfAProof) {
  for (const GridCase& given : gridCases)
    expectOneProof("goldilocks", given, 1024);
  for (size_t index : {2, 6, 9, 10})
    expectOneProof("koalabear", gridCases[index], 1024);
  for (size_t index : {4, 7, 8, 9})
    expectOneProof("bn254", gridCases[index], 64);
}

TEST(IntegerGrid, ChangesNoneOnShorterVectorsOrWithPadding) {
  for (const char* field : {"goldilocks", "koalabear"}) {
    expectOneProof(field, gridCases[0], 1001, 32);
    expectOneProof(field, gridCases[3], 1001, 32);
    expectOneProof(field, gridCases[9], 3, 16);
  }
}

} // namespace
} // namespace spc::test

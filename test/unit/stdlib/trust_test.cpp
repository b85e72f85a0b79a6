// Private arguments that a result relies on. Version 1 trusts them, and version 2 asserts them.
#include "test/unit/stdlib/written_circuit.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace spc::test {
namespace {

using Witnesses = std::set<ir::Entries>;

/// What version 1 proves for this prover, and the one assert that stops it in version 2.
void expectMended(const std::string& source, const Tables& cheat, const ir::Entries& forged,
                  const std::string& message) {
  SCOPED_TRACE(source);
  EXPECT_EQ(WrittenCircuit(source, 1).provedOutput(cheat), forged);
  EXPECT_EQ(WrittenCircuit(source, 2).falseAsserts(cheat), Messages{message});
}

TEST(Trust, Edges) {
  expectMended("witness e[2, 2]; output reach = walks(e, 1, 0);", {{"e", {2, 0, 0, 0}}}, {4, 0, 0, 0},
               "a value is neither 0 nor 1");
  expectMended("witness e[2, 2]; output reach = walks(e, 1, 1);", {{"e", {2, 0, 0, 0}}}, {4, 0, 0, 0},
               "a value is neither 0 nor 1");
  // Two walks cancel, so a node that can be reached seems not to be.
  expectMended("field binary(8); witness e[2, 2]; output reach = walks(e, 1, 1);", {{"e", {1, 1, 1, 1}}},
               {0, 0, 0, 0}, "two edges leave one node");
}

TEST(Trust, ExactlyTheGraphsOfEachKindPass) {
  auto graphs = [](const std::string& declarations, int isDeterministic) {
    return WrittenCircuit(declarations + "walks(e, 1, " + std::to_string(isDeterministic) + ");", 2)
        .acceptedWitnesses()
        .size();
  };
  EXPECT_EQ(graphs("field prime(3); witness e[2, 2];", 0), 16U);
  EXPECT_EQ(graphs("field prime(3); witness e[bit^1, bit^1];", 1), 3U * 3);
  // Here a row of three ones has the sum 1.
  EXPECT_EQ(graphs("field binary(1); witness e[3, 3];", 1), 4U * 4 * 4);
}

TEST(Trust, Wiring) {
  expectMended("witness m[1]; output layer = indexed_layer([[2, 3]], [0], [1], m);", {{"m", {1000}}}, {1005},
               "a value is neither 0 nor 1");
  for (const char* name : {"add", "mul"})
    expectMended(std::string("witness p[1, 1, 1]; output layer = layered_circuit([[2]], [{") + name +
                     ": p}]);",
                 {{"p", {1000}}}, {4000}, "a value is neither 0 nor 1");
  EXPECT_EQ(WrittenCircuit("field prime(5); witness m[2]; indexed_layer([[2, 3]], [0, 0], [1, 1], m);", 2)
                .acceptedWitnesses(),
            (Witnesses{{0, 0}, {0, 1}, {1, 0}, {1, 1}}));
}

TEST(Trust, Bytes) {
  const char* source = "witness b[3]; output word = sha256_pad(b)[0, 0];";
  expectMended(source, {{"b", {96, 354, 99}}}, {0x61626380}, "a value is not from 0 to 255");
  EXPECT_EQ(WrittenCircuit(source, 2).provedOutput({{"b", {97, 98, 99}}}), ir::Entries{0x61626380});
}

TEST(Trust, CountsOfRepeats) {
  const char* source = "witness table[3]; output n = multiplicities([5, 5], table);";
  expectMended(source, {{"table", {7, 5, 5}}, {"counts", {0, 1, 1}}}, {0, 1, 1}, "a repeat has a count");
  expectMended("witness v[2]; output n = multiplicities(v, [7, 5, 5]);",
               {{"v", {5, 5}}, {"counts", {0, 1, 1}}}, {0, 1, 1}, "a repeat has a count");

  WrittenCircuit mended(source, 2);
  EXPECT_EQ(mended.provedOutput({{"table", {7, 5, 5}}}), (ir::Entries{0, 2, 0}));
  EXPECT_EQ(mended.provedOutput({{"table", {7, 8, 5}}}), (ir::Entries{0, 0, 2}));
}

TEST(Trust, EachAssertOnRepeatsStopsItsOwnProver) {
  // With p = 65537 and three entries, a step has five limbs of four bits.
  constexpr long p = 65537;
  WrittenCircuit mended("field prime(65537); witness table[3]; multiplicities([5, 5], table);", 2);
  // All these provers give the count to the last entry.
  auto cheat = [&](Tables hints) {
    hints.insert({{"table", {5, 7, 5}}, {"counts", {0, 0, 2}}, {"first", {0, 1, 2}}});
    return mended.falseAsserts(hints);
  };
  const Messages outOfRange{"a value is not from 0 to 2"};
  EXPECT_EQ(cheat({{"first", {2, 1, 2}}}), outOfRange);
  EXPECT_EQ(cheat({}), Messages{"the tables are no permutation of each other"});
  EXPECT_EQ(cheat({{"label", {0, 2, 1}}}), Messages{"equal entries name different first ones"});

  // These keep the two fives apart. The steps are then 2, p - 2 and p - 1, which is once too often round.
  Tables unsorted{{"sorted", {5, 7, 5}}, {"label", {0, 1, 2}}};
  EXPECT_EQ(cheat(unsorted), outOfRange);
  auto withLimbs = [&](const ir::Entries& lowest) {
    Tables hints = unsorted;
    hints["step_limb"] = lowest;
    hints["step_limb"].resize(14);
    hints["step_limb"].emplace_back(1);
    return cheat(hints);
  };
  EXPECT_EQ(withLimbs({0, 0, 0}), Messages{"a step is misspelt"});
  EXPECT_EQ(withLimbs({2, p - 2, 0}), Messages{"a value is not from 0 to 15"});
}

TEST(Trust, AnHonestProverCountsAnyTable) {
  std::mt19937 random(1);
  for (const char* field : {"prime(23)", "koalabear", "goldilocks", "bn254"}) {
    WrittenCircuit circuit(
        std::string("field ") + field + "; witness t[11]; output n = multiplicities(t, t);", 2);
    mpz_class p = circuit.circuit().field.size();
    const ir::Entries spread{0, 1, 3, 4, p / 4, p / 2, p / 2 + 1, p - 2, p - 1};
    for (size_t choices = 1; choices <= spread.size(); ++choices) {
      ir::Entries table(11), counts(11);
      std::ranges::generate(table, [&] { return spread[spread.size() - 1 - random() % choices]; });
      for (const mpz_class& entry : table)
        ++counts[std::ranges::find(table, entry) - table.begin()];
      EXPECT_EQ(circuit.provedOutput({{"t", table}}), counts) << field;
    }
  }
}

TEST(Trust, ATableThatMayRepeatMustBeShortEnoughToOrder) {
  auto error = [](const std::string& n) {
    return WrittenCircuit("field prime(97); witness table[" + n + "]; multiplicities(1, table);", 2).error();
  };
  EXPECT_EQ(error("48"), "");
  EXPECT_TRUE(error("49").starts_with("this field cannot order the 49 entries"));
}

/// Whether each program asks for asserts of the library's that version 1 lacks.
void expectAsserted(bool isAsserted, const std::string& prelude, const std::vector<std::string>& programs) {
  for (const std::string& program : programs) {
    SCOPED_TRACE(program);
    WrittenCircuit latest(prelude + program, 2);
    ASSERT_EQ(latest.error(), "");
    EXPECT_EQ(latest.losesVersion1(), isAsserted);
  }
}

constexpr const char* someTables = "witness b[4]; witness c[4]; witness e[2, 2]; input open[4];";

TEST(Trust, WhatIsPublicOrKnownIsNotAssertedAgain) {
  expectAsserted(false, someTables,
                 {"sha256_pad(open);",
                  "sha256_pad([97, 98]);",
                  "assert_unsigned(b, 8); sha256_pad(b);",
                  "sha256_pad(b); assert_below(b, 200);",
                  "assert_between(b, 32, 127); sha256_pad([b[3 - i] for i: 3]);",
                  "assert_in(b, [48, 49]); sha256_pad([255, b[0], b[2]]);",
                  "assert_unsigned(b[1..4], 8); sha256_pad(b[1..4]);",
                  "for i in 0..4 { assert_unsigned(b[i], 8); } sha256_pad(b);",
                  "assert_signed(b, 8); sha256_pad([b[i] + 128 for i: 4]);",
                  "assert_between(b, 0, 999); assert_between(b, -999, 256); sha256_pad(b);",
                  "sha256_pad(from_bits(to_bits(b, 8)));",
                  "sha256_pad(divide(b, 256, 8)[0]); sha256_pad(divide(c, 200, 20)[1]);",
                  "sha256_pad(relu(b, 9));",
                  "sha256_pad(look_up([10, 255], b));",
                  "assert_bits(b); assert_permutation(b, c); sha256_pad(c);",
                  "assert_bits([b, c]); vertex v[i: 8] = [b, c][div(i, 4), i % 4]; sha256_pad(v);",
                  "assert_bits(e); walks(transpose(e), 1, 0);",
                  "assert forall(u: 2, v: 2) e[u, v]^2 == e[u, v]; walks(walks(e, 1, 0), 1, 0);",
                  "walks(is_zero(e), 1, 0); walks(is_less(e, 3, 8), 0, 1);",
                  "walks(reshape(open, [2, 2]), 1, 1);",
                  "assert_bits(b); indexed_layer(e, [0, 1], [1, 0], [1 - b[i] * b[i + 2] for i: 2]);",
                  "assert_in(b, c);",
                  "multiplicities(b, open); multiplicities(b, [3, 1, 2]); multiplicities(b, c[0..1]);",
                  "vertex squares[i: 3] = i * i; multiplicities(b, squares);",
                  "assert forall(i: 4) b[i] == 0; sha256_pad(b);",
                  "witness wide[64]; assert_bits(wide); assert wide[63] == 0; from_bits(wide);",
                  "histogram(b, 5);"});
}

TEST(Trust, WhatIsOnlyNearlyKnownIsAsserted) {
  expectAsserted(true, someTables,
                 {"assert_unsigned(c, 8); sha256_pad(b);",
                  "assert_below(b, 257); sha256_pad(b);",
                  "assert_between(b, -1, 100); sha256_pad(b);",
                  "assert_unsigned(b[0..3], 8); sha256_pad(b);",
                  "assert_unsigned(b[1..4], 8); sha256_pad(b[0..3]);",
                  "assert_unsigned([b[2 * i] for i: 2], 8); sha256_pad(b[0..2]);",
                  "for i in 0..3 { assert_unsigned(b[i], 8); } sha256_pad(b);",
                  "assert_unsigned(b, 8); sha256_pad([b[i] + 1 for i: 4]);",
                  "assert_unsigned(b, 7); sha256_pad([sum_of(b[0..3])]);",
                  "assert_unsigned(b, 8); hint copy[i: 4] = b[i]; sha256_pad(copy);",
                  "assert_in(b, c); sha256_pad(b);",
                  "sha256_pad(from_bits(e));",
                  "assert_bits([e[u, u] for u: 2]); walks(e, 1, 0);",
                  "assert forall(u: 2, v: 2) e[u, v] * (2 - e[u, v]) == 0; walks(e, 1, 0);",
                  "assert forall(u: 2, v: 2) e[u, v]^3 == e[u, v]; walks(e, 1, 0);",
                  "assert forall(u: 2, v: 2) e[u, v] * (1 - e[v, u]) == 0; walks(e, 1, 0);",
                  "assert forall(u: 2, v: 2) (e[u, v] + 1) * e[u, v] == e[u, v]^2 + e[u, v]; walks(e, 1, 0);",
                  "assert_bits(e); walks(e, 1, 1);",
                  "challenge r[2, 2]; walks(r, 1, 0);",
                  "multiplicities(b, [div(i, 2) for i: 3]);",
                  "vertex halves[i: 3] = div(i, 2); multiplicities(b, halves);",
                  "vertex halves[i: 3] = div(i, 2); multiplicities(b, [halves[0], halves[1]]);",
                  "leaf halves[i: 3] = div(i, 2); multiplicities(b, halves);"});
}

TEST(Trust, WalksDoNotVouchForTheirOwnEdges) {
  auto assertions = [](const std::string& table) {
    std::string program = "assert_in(e, flatten([walks(e, 1, 1), e][" + table + "]));";
    return WrittenCircuit(someTables + program, 2).circuit().assertions.size();
  };
  EXPECT_EQ(assertions("0"), assertions("1"));
}

} // namespace
} // namespace spc::test

// Numbers that the field cannot hold, on both sides of each boundary.
#include "test/unit/stdlib/written_circuit.h"

#include <gmock/gmock.h>

namespace spc::test {
namespace {

/// A program with a `#`, which compiles with one text there and is refused with the other.
struct Boundary {
  std::string program, accepted, refused, error = "would wrap in this field";
};

void checkBoundaries(const std::string& prelude, const std::vector<Boundary>& boundaries) {
  for (const Boundary& boundary : boundaries) {
    SCOPED_TRACE(boundary.program);
    auto with = [&](const std::string& text) {
      return prelude + std::string(boundary.program).replace(boundary.program.find('#'), 1, text);
    };
    WrittenCircuit accepted(with(boundary.accepted), 2);
    EXPECT_EQ(accepted.error(), "");
    EXPECT_FALSE(accepted.losesVersion1());
    EXPECT_THAT(WrittenCircuit(with(boundary.refused), 2).error(), testing::HasSubstr(boundary.error));
    WrittenCircuit released(with(boundary.refused), 1);
    EXPECT_EQ(released.error(), "");
    EXPECT_TRUE(released.losesVersion1());
  }
}

constexpr const char* smallField = "field prime(97); witness t; witness v[2];";

TEST(Wrapping, BoundsAreReadingsOfElements) {
  checkBoundaries(smallField,
                  {{"assert_between(t, 90, #);", "97", "98"}, {"assert_between(t, #, -40);", "-48", "-49"}});
  checkBoundaries("field binary(8); witness t;", {{"assert_between(t, #);", "0, 2", "2, 4"},
                                                  {"#(t, 1);", "assert_unsigned", "assert_signed"}});
}

TEST(Wrapping, NoNumberPassesARangeAsItsAlias) {
  checkBoundaries(smallField,
                  {{"assert_bits([t, #]);", "96", "97"},
                   {"assert_unsigned(#, 4);", "-81", "-82"},
                   {"assert_unsigned([i for i: #], 4);", "97", "98"},
                   {"assert_unsigned([i * i + # for i: 10], 4);", "15", "16"},
                   {"input k[2]: #; assert_unsigned(k, 4);", "97", "98"},
                   {"assert_signed(#, 4);", "88", "89"},
                   {"assert_between(#, 3, 9);", "99", "100"},
                   {"divide(#, 3, 2);", "-85", "-86"},
                   {"relu([#], 4);", "88", "89"},
                   {"assert_below([#], 10);", "-87", "-88"},
                   {"histogram([#], 10);", "-87", "-88"},
                   {"group_by(v, [0, #], 10);", "-87", "-88"},
                   {"look_up(v, [#]);", "-95", "-96"},
                   {"fn f(z, b, a) = 1; assert_oracle_satisfies([1, #], bit, 0, f);", "96", "97"}});
  checkBoundaries("", {{"sha256([[field_size() + # for k in 0..16]]);", "-1", "0"}});
}

TEST(Wrapping, NumbersTestedForEqualityAreBelowTheCharacteristic) {
  checkBoundaries(smallField, {{"is_zero(#);", "96", "97"},
                               {"is_equal(t, #);", "-96", "-97"},
                               {"is_equal(#, 0 - 1);", "95", "96"},
                               {"assert_in(t, [1, #]);", "96", "97"},
                               {"multiplicities([#], 0..4);", "96", "97"},
                               {"assert_permutation(v, [0, #]);", "96", "97"},
                               {"assert_permutation([v], [[0, #]]);", "96", "97"}});
  checkBoundaries("field binary(8); witness t;",
                  {{"is_equal(t, #);", "element(2)", "2"},
                   {"accepts({states: 2, symbols: 3, cells: 1, start: 0, accept: 1, rules: []}, [#]);",
                    "element(2)", "2"}});
}

TEST(Wrapping, Comparisons) {
  checkBoundaries(smallField, {{"is_less(t, #, 4);", "80", "81"},
                               {"is_less(#, t, 4);", "-32", "-33"},
                               {"in_order(v, [t, #], 4);", "80", "81"},
                               {"assert_signed(t, 4); is_less(t, #, 4);", "73", "74"},
                               {"assert_between(t, 90, 97); is_less(t, #, 4);", "96", "97"},
                               {"is_less(t, #, 4); assert_between(t, 90, 97);", "16", "15"},
                               {"argmax([[0, #]], 5);", "64", "65"}});
  // In the field of 97, version 1 has no room for the limbs of a bound that is large enough.
  checkBoundaries("field prime(17); witness v[2];",
                  {{"assert_below(v, #); is_less(v[0], v[1], 3);", "9", "10"},
                   {"assert_below(v, #); argmax([v], 3);", "9", "10"}});
  for (const char* comparison : {"is_less(v[0], v[1], 5);", "argmax([v], 5);"}) {
    auto error = [&](const std::string& bound, uint32_t version) {
      return WrittenCircuit(smallField + ("assert_below(v, " + bound + ");") + comparison, version).error();
    };
    EXPECT_EQ(error("65", 2), "");
    EXPECT_THAT(error("66", 2), testing::HasSubstr("would wrap in this field"));
    EXPECT_THAT(error("66", 1), testing::HasSubstr("is too large for this field"));
  }
  // Any two signed numbers of the width can be compared, even where the field has no room beyond.
  checkBoundaries("field prime(67); witness t;", {{"is_less(t, #, 5);", "-16", "-17"}});
}

TEST(Wrapping, BitsSpellOneNumber) {
  checkBoundaries("field prime(97);",
                  {{"witness b[#]; from_bits(b);", "6", "7"},
                   {"witness b[3, 9]; from_bits([(k < #) * b[i, k] for i: 3, k: 9]);", "6", "7"},
                   {"from_bits(spelling(#, 8));", "96", "97"}});
  checkBoundaries("field binary(8);", {{"witness b[#]; from_bits(b);", "1", "2"}});
  checkBoundaries("", {{"field prime(#); sha256_pad([97]);", "2^32 + 15", "2^32 - 5"}});
}

TEST(Wrapping, AConstraintSystemIsOverAPrime) {
  checkBoundaries("", {{"field binary(#); assert_r1cs({prime: field_size(), wires: 1, constraints: 0}, [1]);",
                        "1", "2"}});
}

TEST(Wrapping, TheSumUnderAMean) {
  checkBoundaries("field prime(97);",
                  {{"witness v[#]; assert_unsigned(v, 4); mean_of(v, 2);", "6", "7"},
                   {"witness v[4]; mean_of(v, 3); assert_between(v, #, 0);", "-16", "-17"}});
}

TEST(Wrapping, IllFormedArguments) {
  checkBoundaries("witness t; input a[2, 2]; input wide[2, 3];",
                  {{"spells([t, t, t], #);", "7", "8", "the number 8 has more than 3 bits"},
                   {"spells([t, t, t], #);", "-4", "-5", "the number -5 has more than 3 bits"},
                   {"assert_between(t, #);", "0, 2", "1/2, 5/2", "found a fraction"},
                   {"is_less(t, #, 8);", "2", "5/2", "found a fraction"},
                   {"matrix_power(a, #);", "1", "1/2", "found a fraction"},
                   {"accepts({states: 2, symbols: 1, cells: 1, start: 0, accept: 1,"
                    " rules: [[0, 0, 0, 0, 0, #, 0]]}, [0]);",
                    "1", "1/2", "found a fraction"},
                   {"walks(a, #, 0);", "0", "-1", "there cannot be -1 squarings"},
                   {"walks(#, 1, 0);", "a", "wide", "must be a square matrix"},
                   {"walks([[#, 0], [0, 0]], 1, 0);", "1", "2", "an edge must be from 0 to 1, not 2"},
                   {"indexed_layer(a, [0], [1], [#]);", "0", "-1", "wiring must be from 0 to 1, not -1"},
                   {"predicate_layer(a, 0, [l + # * r for g: 1, l: 2, r: 2]);", "0", "1", "not 2"},
                   {"sha256_pad([96, #]);", "255", "256", "a byte must be from 0 to 255, not 256"}});
}

TEST(Wrapping, VersionOneProvesFalseStatements) {
  auto proved = [](const std::string& source, const Tables& tables) {
    return WrittenCircuit("field prime(97); witness t;" + source, 1).provedOutput(tables);
  };
  EXPECT_EQ(proved("assert_between(t, 95, 105); output t;", {{"t", {5}}}), ir::Entries{5});
  EXPECT_EQ(proved("assert_unsigned(t, 4); output less = is_less(t, 90, 4);", {{"t", {5}}}), ir::Entries{0});
  EXPECT_EQ(proved("witness b[7]; assert_bits(b); assert from_bits(b) == t; output parity = b[0];",
                   {{"t", {0}}, {"b", {1, 0, 0, 0, 0, 1, 1}}}),
            ir::Entries{1});
  EXPECT_EQ(proved("assert_unsigned(t, 4); output mean = mean_of([t for i: 7], 2);", {{"t", {15}}}),
            ir::Entries{1});
  EXPECT_EQ(WrittenCircuit("field binary(3); witness t; assert_between(t, 2, 4);", 1).acceptedWitnesses(),
            (std::set<ir::Entries>{{0}, {1}}));
}

} // namespace
} // namespace spc::test

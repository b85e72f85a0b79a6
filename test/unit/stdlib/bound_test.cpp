// `assert_below` takes every bound that the field can hold, however many values there are.
#include "test/unit/stdlib/written_circuit.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace spc::test {
namespace {

WrittenCircuit below(const std::string& field, uint64_t length, const mpz_class& bound) {
  return {fmt::format("field {}; witness v[{}]; assert_below(v, {});", field, length, bound.get_str()), 2};
}

TEST(AssertBelow, CompilesAtEveryLength) {
  for (const auto& [field, p] : {std::pair<const char*, mpz_class>("prime(97)", 97),
                                 {"babybear", 2013265921},
                                 {"goldilocks", mpz_class("18446744069414584321")}})
    for (uint64_t length : {1U, 32U, 97U, 100U, 4000U, 1U << 30}) {
      for (const mpz_class& bound : std::vector<mpz_class>{1, 2, p / 20, p / 2, p - 1, p})
        EXPECT_EQ(below(field, length, bound).error(), "") << field << " " << length << " " << bound;
      EXPECT_TRUE(below(field, length, p + 1).error().ends_with("is too large for this field"));
    }
}

TEST(AssertBelow, HoldsUpToTheBoundAndNoFurther) {
  constexpr long p = 2130706433;
  for (long bound : {100'000'000L, 1'000'000'000L, 1L << 30, (1L << 30) + 1, p - 1}) {
    WrittenCircuit circuit = below("koalabear", 32, bound);
    for (long value : {0L, bound / 2, bound - 1, bound, p - 1})
      EXPECT_EQ(circuit.falseAsserts({{"v", ir::Entries(32, value)}}).empty(), value < bound)
          << value << " " << bound;
  }
}

TEST(AssertBelow, EachPartIsBounded) {
  // 10^8 is 2^26 and a step. The 26 bits are six limbs of four, and two more.
  WrittenCircuit circuit = below("koalabear", 32, 100'000'000);
  auto each = [](const std::vector<long>& parts) {
    ir::Entries entries;
    for (long part : parts)
      entries.insert(entries.end(), 32, part);
    return entries;
  };
  auto cheat = [&](long value, long step, long lowestLimb, long highestBit) {
    return circuit.falseAsserts({{"v", each({value})},
                                 {"has_step", each({step})},
                                 {"limb", each({lowestLimb, 0, 0, 0, 0, 0})},
                                 {"top", each({0, highestBit})}});
  };
  constexpr long step = 100'000'000 - (1 << 26);
  EXPECT_EQ(cheat(step + 15 + (1 << 25), 1, 15, 1), Messages{});
  EXPECT_EQ(cheat(4 * step, 4, 0, 0), Messages{"a value is neither 0 nor 1"});
  EXPECT_EQ(cheat(1 << 27, 0, 1 << 27, 0), Messages{"a value is not in its table"});
  EXPECT_EQ(cheat(1 << 27, 0, 0, 4), Messages{"a value is neither 0 nor 1"});
  EXPECT_EQ(cheat(1 << 27, 0, 0, 0), Messages{"a value is not from 0 to 99999999"});
}

TEST(AssertBelow, NoHintHelpsInAFieldTooSmallToCountIn) {
  EXPECT_EQ(below("binary(2)", 2, 2).acceptedWitnesses(),
            (std::set<ir::Entries>{{0, 0}, {0, 1}, {1, 0}, {1, 1}}));
  EXPECT_EQ(below("binary(2)", 2, 1).acceptedWitnesses(), (std::set<ir::Entries>{{0, 0}}));
  EXPECT_EQ(below("prime(3)", 3, 2).acceptedWitnesses().size(), 8U);
}

} // namespace
} // namespace spc::test

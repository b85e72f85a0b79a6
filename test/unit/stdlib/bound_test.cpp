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

TEST(AssertBelow, NoHintHelpsInAFieldTooSmallToCountIn) {
  EXPECT_EQ(below("binary(2)", 2, 2).acceptedWitnesses(),
            (std::set<ir::Entries>{{0, 0}, {0, 1}, {1, 0}, {1, 1}}));
  EXPECT_EQ(below("binary(2)", 2, 1).acceptedWitnesses(), (std::set<ir::Entries>{{0, 0}}));
  EXPECT_EQ(below("prime(3)", 3, 2).acceptedWitnesses().size(), 8U);
}

} // namespace
} // namespace spc::test

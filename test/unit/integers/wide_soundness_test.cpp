// Each lowering of wide integers, against every prover there is. Below 32, a prime's limbs are bits.
#include "test/unit/integers/expect_sound.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace spc::test {
namespace {

TEST(WideLowering, Types) {
  expectSound(23, "witness x: -5..22; output x;", [](In x) { return x; });
  // This one ends where its top limb steps up.
  expectSound(37, "witness x: 0..48; output x;", [](In x) { return x; });
  expectSound(23, "witness x: 0..64; vertex v: 0..20 = x; output v;",
              [](In x) { return onlyIf(x[0] < 20, x); });
}

TEST(WideLowering, SumsAndProducts) {
  expectSound(23, "witness a: 0..32; witness b: 0..4; output v = a + b;",
              [](In x) { return Numbers{x[0] + x[1]}; });
  expectSound(31, "witness a: 0..32; witness b: -1..2; output v = a * b - 7;",
              [](In x) { return Numbers{x[0] * x[1] - 7}; });
  expectSound(31, "witness a: 0..8; witness b: 0..8; output v = a * b;",
              [](In x) { return Numbers{x[0] * x[1]}; });
  expectSound(23, "witness c: bool; witness a: 0..32; output v = if c then 2 * a else 40;",
              [](In x) { return Numbers{x[0] != 0 ? 2 * x[1] : 40}; });
}

TEST(WideLowering, AnIntegerThatNearlyFillsTheFieldHasOneSetOfLimbs) {
  for (int count : {16, 21})
    expectSound(23, "witness a: 0.." + std::to_string(count) + "; witness b: 0..32; output v = a + b;",
                [](In x) { return Numbers{x[0] + x[1]}; });
}

TEST(WideLowering, AssertedComparisons) {
  const std::string both = "witness a: 0..32; witness b: 0..4; ";
  expectSound(23, both + "assert a == b;", [](In x) { return onlyIf(x[0] == x[1]); });
  expectSound(23, both + "assert a != b;", [](In x) { return onlyIf(x[0] != x[1]); });
  expectSound(23, both + "assert a > 8 * b;", [](In x) { return onlyIf(x[0] > 8 * x[1]); });
  expectSound(23, "witness a: 0..32; assert a == 26;", [](In x) { return onlyIf(x[0] == 26); });
  expectSound(23,
              "witness c: bool; witness a: 0..32; circuit is_two(x) { assert x == 2; return 1; } output v = "
              "if c then is_two(a) else 0;",
              [](In x) { return onlyIf(x[0] == 0 || x[1] == 2, {x[0]}); });
}

TEST(WideLowering, Comparisons) {
  expectSound(23, "witness a: 0..32; output less = a < 5;", [](In x) { return Numbers{x[0] < 5}; });
  expectSound(23, "witness a: 0..32; output same = a == 26;", [](In x) { return Numbers{x[0] == 26}; });
  expectSound(23, "witness a: 0..32; output m = max(a, 3);", [](In x) { return Numbers{std::max(x[0], 3)}; });
}

TEST(WideLowering, Division) {
  expectSound(31, "witness a: 0..32; output r = a % 3;", [](In x) { return Numbers{x[0] % 3}; });
  expectSound(31, "witness a: 0..32; witness b: 1..4; output q = div(a, b);",
              [](In x) { return Numbers{x[0] / x[1]}; });
  expectSound(31, "witness a: 0..64; assert a % 3 == 0;", [](In x) { return onlyIf(x[0] % 3 == 0); });
}

TEST(WideLowering, BitOperations) {
  // From 37 on, a limb has two bits.
  expectSound(37, "witness a: 0..64; output v = a & 6;", [](In x) { return Numbers{x[0] & 6}; });
  expectSound(37, "witness a: 0..64; output bits = [(a >> i) & 1 for i: 6];", [](In x) {
    return Numbers{x[0] & 1, x[0] >> 1 & 1, x[0] >> 2 & 1, x[0] >> 3 & 1, x[0] >> 4 & 1, x[0] >> 5};
  });
}

TEST(WideLowering, TheGreatestEntry) {
  expectSound(23, "witness a: 0..32; output m = max([if i == 0 then a else 9 for i: 2]);",
              [](In x) { return Numbers{std::max(x[0], 9)}; });
}

} // namespace
} // namespace spc::test

// Each lowering of integers that fit, against every prover there is.
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/evaluator.h"
#include "test/support/opt/source.h"
#include "test/unit/integers/cheats.h"
#include "test/unit/integers/expect_sound.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace spc::test {
namespace {

const integers::Options withLookups{.balancesCost = 0};

TEST(Lowering, RangesInBits) {
  for (int count = 1; count < 11; ++count)
    for (const char* kind : {"witness x: T; output x;", "witness x; vertex v: T = x; output v;"})
      expectSound(
          11, "let T = -3.." + std::to_string(count - 3) + "; " + kind,
          [&](In x) { return onlyIf(floorModulo(x[0] + 3, 11) < count, x); }, Stages::AndBounds);
}

TEST(Lowering, RangesInLimbs) {
  // These counts take every form of digits.h: whole limbs, a short top limb, and limbs below one bit or
  // several.
  for (int count : {3, 4, 5, 7, 8, 11, 12, 15, 16, 17, 18})
    for (const char* kind : {"witness x: T; output x;", "witness x; vertex v: T = x; output v;"})
      expectSound(19, "let T = 0.." + std::to_string(count) + "; " + kind,
                  [&](In x) { return onlyIf(x[0] < count, x); }, Stages::AndBounds, {.limbBits = 2});
}

TEST(Lowering, AssertedComparisons) {
  for (Stages stages : {Stages::Operations, Stages::AndBounds}) {
    expectSound(
        13, "witness a: 0..5; witness b: 0..5; assert a < b;", [](In x) { return onlyIf(x[0] < x[1]); },
        stages);
    expectSound(
        13, "witness a: -4..5; assert a >= -1 && !(a > 2);",
        [](In x) { return onlyIf(x[0] >= -1 && x[0] <= 2); }, stages);
    expectSound(
        13, "witness a: 0..5; witness b: 0..5; assert a != b;", [](In x) { return onlyIf(x[0] != x[1]); },
        stages);
    expectSound(
        13, "witness a: 0..4; witness b: 0..6; assert 2 * a == b + 1;",
        [](In x) { return onlyIf(2 * x[0] == x[1] + 1); }, stages);
  }
  expectSound(13, "witness a: bool; witness b: bool; assert a || !b;",
              [](In x) { return onlyIf(x[0] >= x[1]); });
  expectSound(7, "witness a; witness b; assert a != b;", [](In x) { return onlyIf(x[0] != x[1]); });
}

TEST(Lowering, Comparisons) {
  for (Stages stages : {Stages::Operations, Stages::AndBounds}) {
    expectSound(
        13, "witness a: -2..3; witness b: -2..3; output less = a < b;",
        [](In x) { return Numbers{x[0] < x[1]}; }, stages);
    expectSound(
        13, "witness a: 0..4; witness b: 0..5; output same = a == b;",
        [](In x) { return Numbers{x[0] == x[1]}; }, stages);
  }
  // The difference takes up more than half of the field.
  expectSound(13, "witness a: 0..12; output less = a < 3;", [](In x) { return Numbers{x[0] < 3}; });
  expectSound(13, "witness a: -2..3; witness b: -2..3; output m = [min(a, b), max(a, b)];",
              [](In x) { return Numbers{std::min(x[0], x[1]), std::max(x[0], x[1])}; });
  expectSound(13, "witness a: -3..3; output size = abs(a);", [](In x) { return Numbers{std::abs(x[0])}; });
  expectSound(13, "witness c: 0..3; witness a: 0..3; output picked = if c then a else 5;",
              [](In x) { return Numbers{x[0] != 0 ? x[1] : 5}; });
}

TEST(Lowering, Division) {
  auto both = [](In x) {
    return x[1] == 0 ? std::nullopt : onlyIf(true, {floorDivide(x[0], x[1]), floorModulo(x[0], x[1])});
  };
  for (int divisor : {3, -3, 4, 7})
    expectSound(17,
                "witness a: -5..7; let b = " + std::to_string(divisor) +
                    "; output q = div(a, b); output r = a % b;",
                [&](In x) { return both({x[0], divisor}); });
  expectSound(
      17, "witness a: -5..7; output q = div(a, 3);", [](In x) { return Numbers{floorDivide(x[0], 3)}; },
      Stages::AndBounds);
  const std::string divides = "output q = div(a, b); output r = a % b;";
  expectSound(19, "witness a: 0..5; witness b: 0..4; " + divides, both);
  expectSound(23, "witness a: -2..3; witness b: -3..3; " + divides, both);
  // A quotient times a divisor could wrap, so this is long division.
  expectSound(19, "witness a: 0..12; witness b: 1..5; " + divides, both);
}

TEST(Lowering, ADivisorWhoseImageIsZeroVouchesForNothing) {
  Statement statement{
      .circuit = elaborateSource(
          "field prime(13); witness x: -2..2; output q = div(x, 13); assert (x << 1) != x * 2;"),
      .observed = {0}};
  statement.obligations = integers::lowerOperations(statement.circuit, {});
  forAcceptedOutcomes(statement, [](const Outcome& outcome) {
    ADD_FAILURE() << "accepts x = " << outcome[0];
    return false;
  });
}

TEST(Lowering, BranchesThatAreNotTaken) {
  expectSound(19, "witness c: bool; witness d: 0..3; output q = if c then div(4, d) else 0;", [](In x) {
    return x[0] == 0 ? Numbers{0} : x[1] == 0 ? std::nullopt : onlyIf(true, {4 / x[1]});
  });
  expectSound(13, "witness c: bool; witness k: 0..4; output e = if c then [5, 2][k] else 0;",
              [](In x) { return x[0] == 0 ? Numbers{0} : onlyIf(x[1] < 2, {x[1] == 0 ? 5 : 2}); });
}

TEST(Lowering, BitOperations) {
  expectSound(11, "witness a: 0..4; witness b: 0..4; output v = [a & b, a | b, xor(a, b)];",
              [](In x) { return Numbers{x[0] & x[1], x[0] | x[1], x[0] ^ x[1]}; });
  expectSound(11, "witness a: -2..2; witness b: -2..2; output v = a & b;",
              [](In x) { return Numbers{x[0] & x[1]}; });
  expectSound(11, "witness a: -4..4; output v = [a >> k for k: 4]; output w = [(a >> k) & 1 for k: 4];",
              [](In x) {
                return Numbers{x[0],     x[0] >> 1,     x[0] >> 2,     x[0] >> 3,
                               x[0] & 1, x[0] >> 1 & 1, x[0] >> 2 & 1, x[0] >> 3 & 1};
              });
  expectSound(11, "witness a: 0..8; output v = a & 2;", [](In x) { return Numbers{x[0] & 2}; });
  expectSound(17, "witness a: 0..16; output v = a & 9;", [](In x) { return Numbers{x[0] & 9}; },
              Stages::Operations, {.limbBits = 2});
}

TEST(Lowering, PrivateIndices) {
  for (const integers::Options& options : {integers::Options{}, withLookups}) {
    expectSound(
        7, "witness k: 0..5; output e = [4, 1, 4][k];",
        [](In x) { return onlyIf(x[0] < 3, {x[0] == 1 ? 1 : 4}); }, Stages::Operations, options);
    expectSound(
        5, "witness t[2]; witness k: 0..3; output e = t[k];",
        [](In x) { return onlyIf(x[2] < 2, {x[x[2] % 2]}); }, Stages::Operations, options);
    expectSound(
        5, "witness k: bool; output row = [[1, 2], [2, 4]][k];",
        [](In x) { return Numbers{1 << x[0], 2 << x[0]}; }, Stages::Operations, options);
    expectSound(
        5, "witness k[2]: bool; output e = [[[1, 2], [3, 4]][b, k[b]] for b: 2];",
        [](In x) { return Numbers{1 + x[0], 3 + x[1]}; }, Stages::Operations, options);
  }
}

TEST(Lowering, SumsByKey) {
  expectSound(
      5, "witness key[2]: 0..3; witness v[2]; output sums = [sum(i: 2) (key[i] == g) * v[i] for g: 4];",
      [](In x) {
        Numbers sums(4);
        sums[x[0]] += x[2];
        sums[x[1]] += x[3];
        return sums;
      },
      Stages::Operations, withLookups);
}

TEST(Lowering, SumsByKeyWhoseTermsReadTheGroup) {
  expectSound(
      7, "witness key[2]: bool; output sums = [sum(i: 2) (key[i] == g) * ([2, 1][g] + i) for g: 2];",
      [](In x) {
        Numbers sums(2);
        sums[x[0]] += 2 - x[0];
        sums[x[1]] += 3 - x[1];
        return sums;
      },
      Stages::Operations, withLookups);
}

TEST(Lowering, ExtremesAndSorting) {
  expectSound(7, "witness t[3]: -1..2; output most = max(t); output least = min(t);",
              [](In x) { return Numbers{std::ranges::max(x), std::ranges::min(x)}; });
  expectSound(7, "witness t[3]: -1..2; output ordered = sort(t);", [](Numbers x) {
    std::ranges::sort(x);
    return x;
  });
  expectSound(5, "witness t[2, 2]: bool; output ordered = [sort(t[r]) for r: 2];",
              [](In x) { return Numbers{x[0] & x[1], x[0] | x[1], x[2] & x[3], x[2] | x[3]}; });
}

TEST(Lowering, TypedHints) {
  expectSound(
      17,
      "witness a; hint q: 0..4 = div(int(a), 2) % 4; hint r: bool = int(a) % 2; assert 2 * q + r == a; "
      "output q;",
      [](In x) { return onlyIf(x[0] < 8, {x[0] / 2}); }, Stages::AndBounds);
}

TEST(Lowering, OneBalanceCannotMakeUpForAnother) {
  ir::Circuit circuit = elaborateSource("witness a; witness b;");
  ir::Builder build(circuit);
  auto balance = [&](ir::TableId plus, ir::TableId minus) {
    return integers::Balance{
        .tallies = {{.key = build.read(plus, {}), .weight = build.element(1)},
                    {.key = build.read(minus, {}), .weight = build.element(circuit.field.size() - 1)}}};
  };
  circuit.typedValues.emplace_back();
  integers::lowerBalances(circuit, {balance(0, 1), balance(1, 0)});
  EXPECT_TRUE(ir::evaluate(circuit, {{"a", {3}}, {"b", {3}}}).holds.at(0));
  EXPECT_FALSE(ir::evaluate(circuit, {{"a", {3}}, {"b", {4}}}).holds.at(0));
}

} // namespace
} // namespace spc::test

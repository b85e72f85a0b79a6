// Each lowering over a small prime, against every prover there is. What passes must be exactly what is true,
// and something false must pass as soon as any one equation, bound or balance is left out.
#include "compiler/integers/lower.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/evaluator.h"
#include "test/support/opt/source.h"
#include "test/unit/integers/cheats.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace spc::test {
namespace {

using Numbers = std::vector<int>;
/// The outputs for the witnesses' entries, or nothing if the statement is false.
using Truth = std::function<std::optional<Numbers>(const Numbers&)>;
using In = const Numbers&;

enum class Stages : uint8_t { Operations, AndBounds };

std::optional<Numbers> onlyIf(bool holds, Numbers outputs = {}) {
  return holds ? std::optional(std::move(outputs)) : std::nullopt;
}
int floorDivide(int a, int b) { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); }
int floorModulo(int a, int b) { return a - b * floorDivide(a, b); }

std::set<Outcome> trueOutcomes(const ir::Circuit& circuit, const Truth& truth) {
  int prime = static_cast<int>(circuit.field.size().get_si());
  std::vector<Numbers> witnesses{{}};
  for (const ir::Definition& table : circuit.tables) {
    ir::Range range = table.range.value_or(ir::Range{0, prime - 1});
    for (uint64_t entry = 0; table.kind == ir::Kind::Witness && entry < ir::pointCount(table.axes); ++entry)
      for (Numbers shorter : std::exchange(witnesses, {}))
        for (shorter.push_back(static_cast<int>(range.low.get_si())); shorter.back() <= range.high;
             ++shorter.back())
          witnesses.push_back(shorter);
  }
  std::set<Outcome> outcomes;
  for (Numbers all : witnesses)
    if (std::optional<Numbers> outputs = truth(all)) {
      all.insert(all.end(), outputs->begin(), outputs->end());
      for (int& number : all)
        number = floorModulo(number, prime);
      outcomes.insert(all);
    }
  return outcomes;
}

void expectSound(int prime, const std::string& source, const Truth& truth, Stages stages = Stages::Operations,
                 const integers::Options& options = {}) {
  SCOPED_TRACE("over " + std::to_string(prime) + ": " + source);
  Statement whole{.circuit = elaborateSource("field prime(" + std::to_string(prime) + "); " + source)};
  std::set<Outcome> expected = trueOutcomes(whole.circuit, truth), accepted;
  for (ir::TableId id = 0; id < whole.circuit.tables.size(); ++id)
    if (whole.circuit.tables[id].kind == ir::Kind::Witness)
      whole.observed.push_back(id);
  for (const ir::Output& output : whole.circuit.outputs)
    whole.observed.push_back(output.table);
  whole.obligations = integers::lowerOperations(whole.circuit, options);
  if (stages == Stages::AndBounds)
    integers::lowerBounds(whole.circuit, whole.obligations, options);
  forAcceptedOutcomes(whole, [&](const Outcome& outcome) {
    accepted.insert(outcome);
    return expected.contains(outcome);
  });
  ASSERT_EQ(accepted, expected);

  unsigned removed = 0;
  auto expectForgeryWithout = [&](const std::string& what, const std::function<void(Statement&)>& remove) {
    Statement weakened = whole;
    remove(weakened);
    bool isForged = false;
    forAcceptedOutcomes(weakened,
                        [&](const Outcome& outcome) { return !(isForged = !expected.contains(outcome)); });
    EXPECT_TRUE(isForged) << "nothing needs " << what;
    ++removed;
  };
  for (size_t at = 0; at < whole.circuit.assertions.size(); ++at)
    if (whole.circuit.assertions[at].proved)
      expectForgeryWithout("equation " + std::to_string(at),
                           [&](Statement& each) { each.circuit.assertions[at].proved = false; });
  // An operand's type is no part of the operation, which may happen to show it as well.
  auto isTypeOfWitness = [&](const integers::Bound& bound) {
    return bound.table && whole.circuit.tables[*bound.table].kind == ir::Kind::Witness;
  };
  for (size_t at = 0; at < whole.obligations.bounds.size(); ++at)
    if (!isTypeOfWitness(whole.obligations.bounds[at]))
      expectForgeryWithout("bound " + std::to_string(at), [&](Statement& each) {
        each.obligations.bounds.erase(each.obligations.bounds.begin() + at);
      });
  for (size_t at = 0; at < whole.obligations.balances.size(); ++at) {
    expectForgeryWithout("balance " + std::to_string(at), [&](Statement& each) {
      each.obligations.balances.erase(each.obligations.balances.begin() + at);
    });
  }
  EXPECT_GT(removed, 0);
}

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

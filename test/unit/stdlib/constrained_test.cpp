// Every library circuit that takes a witness or makes a hint, against plain integer arithmetic.
// Instances sit at the edges of their ranges, so that small changes make the statement false.
#include "test/unit/stdlib/forgery.h"

#include "runtime/base/support/sha256.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace spc::test {
namespace {

using Given = const NamedNumbers&;

bool allIn(const Numbers& values, int64_t low, int64_t high) {
  return std::ranges::all_of(values, [&](int64_t value) { return low <= value && value < high; });
}

Truth onlyIf(bool holds, NamedNumbers outputs = {}) {
  return holds ? Truth(std::move(outputs)) : std::nullopt;
}

TEST(ForgerySearch, FindsBitsThatAreNotAssertedToBeBits) {
  EXPECT_EQ(findForgery("witness x; hint b[k: 2] = (int(x) >> k) & 1; assert b[0] + 2 * b[1] == x;",
                        {{"x", {1}}}, [](Given) { return onlyIf(true); }),
            "b is free at entry 0");
}

TEST(ForgerySearch, FindsAWitnessThatMayLeaveItsRange) {
  EXPECT_EQ(findForgery("witness x; assert x * x == 1;", {{"x", {1}}},
                        [](Given in) { return onlyIf(allIn(in.at("x"), 0, 2)); }),
            "x is free at entry 0");
}

TEST(FullyConstrained, Ranges) {
  const char* source = R"(import std.compare;
    witness u[2]; witness s[2]; witness r[2]; witness d[2];
    output bits = to_bits(u, 3);
    assert_signed(s, 3);
    assert_between(r, -2, 3);
    let [q, rest] = divide(d, 5, 3);
    output q; output rest;)";
  auto truth = [](Given in) {
    NamedNumbers out;
    for (size_t i = 0; i < 2; ++i) {
      for (int k = 0; k < 3; ++k)
        out["bits"].push_back(in.at("u")[i] >> k & 1);
      out["q"].push_back(in.at("d")[i] / 5);
      out["rest"].push_back(in.at("d")[i] % 5);
    }
    return onlyIf(allIn(in.at("u"), 0, 8) && allIn(in.at("s"), -4, 4) && allIn(in.at("r"), -2, 3) &&
                      allIn(in.at("d"), 0, 40),
                  out);
  };
  EXPECT_EQ(findForgery(source, {{"u", {0, 7}}, {"s", {-4, 3}}, {"r", {-2, 2}}, {"d", {5, 39}}}, truth), "");
}

TEST(FullyConstrained, Comparisons) {
  const char* source = R"(import std.compare;
    witness a[4]; witness b[4];
    output equal = is_equal(a, b);
    output less = is_less(a, b, 3);
    let [low, high] = in_order(a, b, 3);
    output low; output high;)";
  auto truth = [](Given in) {
    NamedNumbers out;
    Numbers gaps;
    for (size_t i = 0; i < 4; ++i) {
      int64_t a = in.at("a")[i], b = in.at("b")[i];
      gaps.push_back(a - b);
      out["equal"].push_back(a == b ? 1 : 0);
      out["less"].push_back(a < b ? 1 : 0);
      out["low"].push_back(std::min(a, b));
      out["high"].push_back(std::max(a, b));
    }
    return onlyIf(allIn(gaps, -8, 8), out);
  };
  EXPECT_EQ(findForgery(source, {{"a", {3, -1, 7, 0}}, {"b", {3, 0, 0, 8}}}, truth), "");
}

TEST(FullyConstrained, LookupsAndRanges) {
  const char* source = R"(import std.lookup;
    witness values[4]; witness table[3]; witness wide[2]; witness narrow[2];
    assert_in(values, table);
    assert_below(wide[0], 100); assert_below(wide[1], 100);
    assert_below(narrow, 5);)";
  auto truth = [](Given in) {
    auto isListed = [&](int64_t value) { return std::ranges::count(in.at("table"), value) != 0; };
    return onlyIf(std::ranges::all_of(in.at("values"), isListed) && allIn(in.at("wide"), 0, 100) &&
                  allIn(in.at("narrow"), 0, 5));
  };
  EXPECT_EQ(
      findForgery(source,
                  {{"values", {4, 5, 5, 4}}, {"table", {4, 5, 9}}, {"wide", {0, 99}}, {"narrow", {0, 4}}},
                  truth),
      "");
}

TEST(FullyConstrained, CountsInAPrivateTableWithARepeat) {
  const char* source = R"(import std.lookup;
    witness values[3]; witness table[3];
    output counts = multiplicities(values, table);)";
  auto truth = [](Given in) {
    const Numbers &values = in.at("values"), &table = in.at("table");
    Numbers counts(table.size());
    for (int64_t value : values) {
      auto first = std::ranges::find(table, value);
      if (first == table.end())
        return onlyIf(false);
      ++counts[first - table.begin()];
    }
    return onlyIf(true, {{"counts", counts}});
  };
  EXPECT_EQ(findForgery(source, {{"values", {5, 4, 5}}, {"table", {4, 5, 5}}}, truth, Hints::MayVary), "");
}

TEST(FullyConstrained, PermutationsAndPrivatePositions) {
  const char* source = R"(import std.lookup;
    witness a[2]; witness b[2]; witness rows[2, 2]; witness swapped[2, 2]; witness at[2];
    assert_permutation(a, b);
    assert_permutation(rows, swapped);
    output found = look_up(rows, at);)";
  auto truth = [](Given in) -> Truth {
    const Numbers &rows = in.at("rows"), &at = in.at("at");
    if (!allIn(at, 0, 2))
      return std::nullopt;
    return onlyIf(
        std::ranges::is_permutation(in.at("a"), in.at("b")) &&
            (in.at("swapped") == rows || in.at("swapped") == Numbers{rows[2], rows[3], rows[0], rows[1]}),
        {{"found", {rows[2 * at[0]], rows[2 * at[0] + 1], rows[2 * at[1]], rows[2 * at[1] + 1]}}});
  };
  NamedNumbers inputs{
      {"a", {1, 2}}, {"b", {2, 1}}, {"rows", {1, 2, 3, 4}}, {"swapped", {3, 4, 1, 2}}, {"at", {1, 0}}};
  EXPECT_EQ(findForgery(source, inputs, truth), "");
}

TEST(FullyConstrained, Statistics) {
  const char* source = R"(import std.stats;
    witness pay[4]; witness team[4]; witness chosen[4];
    let groups = group_by(pay, team, 3);
    output sums = groups.sums; output counts = groups.counts;
    output bands = binned_histogram(pay, 3, 4);
    output mean = mean_of(pay, 4);
    output filtered = sum_where(pay, chosen);)";
  auto truth = [](Given in) -> Truth {
    const Numbers &pay = in.at("pay"), &team = in.at("team");
    if (!allIn(pay, 0, 12) || !allIn(team, 0, 3) || !allIn(in.at("chosen"), 0, 2))
      return std::nullopt;
    NamedNumbers out{{"sums", Numbers(3)}, {"counts", Numbers(3)}, {"bands", Numbers(3)}, {"filtered", {0}}};
    for (size_t i = 0; i < 4; ++i) {
      out["sums"][team[i]] += pay[i];
      ++out["counts"][team[i]];
      ++out["bands"][pay[i] / 4];
      out["filtered"][0] += in.at("chosen")[i] * pay[i];
    }
    out["mean"] = {(pay[0] + pay[1] + pay[2] + pay[3]) / 4};
    return out;
  };
  EXPECT_EQ(
      findForgery(source, {{"pay", {0, 11, 4, 3}}, {"team", {2, 0, 2, 1}}, {"chosen", {1, 0, 1, 0}}}, truth),
      "");
}

TEST(FullyConstrained, NetworkLayers) {
  const char* source = R"(import std.nn;
    witness x[2, 3];
    output active = relu(x, 4);
    output halved = rescale(x, 1, 4);
    output both = rescaled_relu(x, 2, 4);
    output label = argmax(x, 4);)";
  auto truth = [](Given in) {
    const Numbers& x = in.at("x");
    NamedNumbers out;
    for (int64_t value : x) {
      out["active"].push_back(std::max<int64_t>(value, 0));
      out["halved"].push_back(value >> 1);
      out["both"].push_back(std::max<int64_t>(value, 0) >> 2);
    }
    for (auto row = x.begin(); row != x.end(); row += 3)
      out["label"].push_back(std::max_element(row, row + 3) - row);
    return onlyIf(allIn(x, -8, 8), out);
  };
  EXPECT_EQ(findForgery(source, {{"x", {-8, 7, 7, -1, -3, 0}}}, truth), "");
}

TEST(FullyConstrained, Netlist) {
  // Every kind of gate: wires 2 to 7 are x ^ y, x & y, !(x ^ y), y, 0 and 1.
  const char* source = R"(import std.bristol;
    witness x[4, 2];
    output y = run_netlist({input_wires: 2, gates: 6, kind: [0, 1, 2, 3, 4, 5], left: [0, 0, 2, 1, 0, 0],
      right: [1, 1, 2, 1, 0, 0], results: [3, 4, 5, 6, 7]}, x);)";
  auto truth = [](Given in) {
    const Numbers& x = in.at("x");
    Numbers y;
    for (size_t i = 0; i < x.size(); i += 2)
      y.insert(y.end(), {x[i] & x[i + 1], 1 - (x[i] ^ x[i + 1]), x[i + 1], 0, 1});
    return onlyIf(allIn(x, 0, 2), {{"y", y}});
  };
  EXPECT_EQ(findForgery(source, {{"x", {0, 0, 0, 1, 1, 0, 1, 1}}}, truth), "");
}

TEST(FullyConstrained, ConstraintSystemAndClauses) {
  // No constraint reads wire 0, and no clause has variable 4.
  const char* source = R"(import std.cnf; import std.r1cs;
    witness w[3]; witness model[4];
    let x = {row: [0], column: [2], coefficient: [1]};
    let system = {prime: field_size(), wires: 3, constraints: 1, public_outputs: 1, public_inputs: 0,
      a: x, b: x, c: {row: [0, 0], column: [1, 2], coefficient: [1, -2]}};
    assert_r1cs(system, w);
    output signals = public_signals(system, w);
    assert_model({variables: 4, clauses: [[1, -2], [2], [-1, -2, -3]]}, model);)";
  auto truth = [](Given in) {
    const Numbers &w = in.at("w"), &model = in.at("model");
    return onlyIf(w[0] == 1 && w[2] * w[2] == w[1] - 2 * w[2] &&
                      (model == Numbers{1, 1, 0, 0} || model == Numbers{1, 1, 0, 1}),
                  {{"signals", {w[1]}}});
  };
  EXPECT_EQ(findForgery(source, {{"w", {1, 15, 3}}, {"model", {1, 1, 0, 1}}}, truth), "");
}

TEST(FullyConstrained, Oracle) {
  // Of entries 0 and 1 the oracle may not hold both, and of entries 2 and 3 it must hold one.
  const char* source = R"(import std.bits; import std.oracle_sat;
    witness a[4];
    fn formula(z, b, answers) = 1 - same_bit(b[0][1], z[0]) * same_bits(b[1], [1, z[0]]) * (1 - b[0][0]) *
      prod(k in 0..2) same_bit(answers[k], 1 - z[0]);
    assert_oracle_satisfies(a, bit, 1, formula);)";
  auto truth = [](Given in) {
    const Numbers& a = in.at("a");
    return onlyIf(allIn(a, 0, 2) && a[0] + a[1] < 2 && a[2] + a[3] > 0);
  };
  EXPECT_EQ(findForgery(source, {{"a", {0, 1, 1, 0}}}, truth), "");
}

TEST(FullyConstrained, MachineOnAPrivateWord) {
  // It guesses where two ones stand side by side, and keeps the first on its tape.
  const char* source = R"(import std.machine;
    witness word[3];
    output found = accepts({states: 2, symbols: 2, cells: 1, start: 0, accept: 1, rules: [[0, 0, 0, 0, 0, 1, 0],
      [0, 1, 0, 0, 0, 1, 0], [0, 1, 0, 0, 1, 1, 0], [0, 1, 1, 1, 0, 0, 0]]}, word);)";
  auto truth = [](Given in) {
    const Numbers& word = in.at("word");
    return onlyIf(allIn(word, 0, 2), {{"found", {word[1] & (word[0] | word[2])}}});
  };
  EXPECT_EQ(findForgery(source, {{"word", {1, 0, 1}}}, truth), "");
}

TEST(FullyConstrained, Sha256OfTwoBlocks) {
  const char* source = R"(import std.sha256;
    witness bytes[56];
    output digest = sha256(sha256_pad(bytes));)";
  auto truth = [](Given in) {
    Digest digest = Sha256().add(Bytes(in.at("bytes").begin(), in.at("bytes").end())).finish();
    Numbers words(8);
    for (size_t i = 0; i < digest.size(); ++i)
      words[i / 4] = words[i / 4] << 8 | digest[i];
    return onlyIf(allIn(in.at("bytes"), 0, 256), {{"digest", words}});
  };
  Numbers bytes{255};
  while (bytes.size() < 56)
    bytes.push_back((bytes.back() * 5 + 5) % 256);
  EXPECT_EQ(findForgery(source, {{"bytes", bytes}}, truth), "");
}

} // namespace
} // namespace spc::test

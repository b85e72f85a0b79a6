// A batch, a circuit in a hint or a branch, and a scan each mean what the unrolled program means.
#include "compiler/ir/analysis.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/evaluator.h"
#include "compiler/passes/pipeline.h"
#include "test/support/opt/source.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>

namespace spc::test {
namespace {

using Data = std::map<std::string, ir::Entries>;
/// The outputs, or nothing if the statement is false.
using Verdict = std::optional<std::vector<ir::Entries>>;

const std::string batchPrelude = R"(import std.compare; import std.lookup; import std.stats; import std.nn;
  witness t[4, 3]; witness x[4, 3]: 0..4; witness k[4]: 0..4;
  fn unrolled_scan(step, start, n) {
    var states = [start];
    for i in 0..n { states = states ++ [step(states[i], i)]; }
    return states;
  }
)";

Verdict verdictOf(const ir::Circuit& circuit, const Data& data) {
  ir::Evaluation values = ir::evaluate(circuit, data);
  for (size_t at = 0; at < values.holds.size(); ++at)
    if (circuit.assertions[at].proved && !values.holds[at])
      return std::nullopt;
  return values.outputs;
}

enum class Expected : uint8_t { AlwaysTrue, SometimesFalse };

void expectSameMeaning(const std::string& batched, const std::string& unrolled,
                       Expected expected = Expected::AlwaysTrue) {
  SCOPED_TRACE(batched);
  ir::Circuit batch = elaborateSource(batchPrelude + batched),
              copies = elaborateSource(batchPrelude + unrolled);
  ASSERT_EQ(ir::whyMalformed(batch), std::nullopt);
  ir::Circuit lowered = passes::lowerForArgument(batch, {});
  std::mt19937 random(1);
  std::set<bool> truths;
  for (unsigned trial = 0; trial < (expected == Expected::AlwaysTrue ? 4 : 40); ++trial) {
    Data data{{"t", ir::Entries(12)}, {"x", ir::Entries(12)}, {"k", ir::Entries(4)}};
    // Narrow data makes the asserts hold now and then.
    for (auto& [name, entries] : data)
      std::ranges::generate(entries, [&] { return random() % (4 - trial % 4); });
    Verdict verdict = verdictOf(copies, data);
    EXPECT_EQ(verdictOf(batch, data), verdict) << testing::PrintToString(data);
    EXPECT_EQ(verdictOf(lowered, data), verdict) << testing::PrintToString(data);
    truths.insert(verdict.has_value());
  }
  EXPECT_EQ(truths, (expected == Expected::AlwaysTrue ? std::set{true} : std::set{false, true}));
}

/// `@` stands for a binder b over 4.
void expectBatchLikeCopies(const std::string& program, Expected expected = Expected::AlwaysTrue) {
  auto with = [&](const char* binder) { return std::string(program).replace(program.find('@'), 1, binder); };
  expectSameMeaning(with("b: 4"), with("b in 0..4"), expected);
}

/// `@` stands for the scan.
void expectScanLikeCopies(const std::string& program, Expected expected = Expected::AlwaysTrue) {
  auto with = [&](const char* name) {
    std::string text = program;
    for (size_t at = text.find('@'); at != std::string::npos; at = text.find('@'))
      text.replace(at, 1, name);
    return text;
  };
  expectSameMeaning(with("scan"), with("unrolled_scan"), expected);
}

TEST(Batches, GiveEachIndexItsOwnResult) {
  for (const char* call : {"is_zero(t[b])", "is_less(t[b], t[3 - b], 2)", "to_bits(t[b], 2)",
                           "divide(t[b], 2, 2)", "histogram(t[b], 4)", "multiplicities(t[b], [0, 1, 2, 3])",
                           "multiplicities(t[b], t[b])", "look_up([t[b, j % 3] for j: 4], t[3 - b])",
                           "group_by(t[b], x[b], 4).sums", "argmax([t[b], t[0]], 3)", "running_sums(x[b])",
                           "sort(x[b])", "max(x[b])", "rescale([t[b, j] - 2 for j: 3], 1, 3)"})
    expectBatchLikeCopies(std::string("output o = [") + call + " for @];");
}

TEST(Batches, AreOneCheckForEachIndexAndNotOneOverTheirUnion) {
  for (const char* body : {"assert_permutation(t[b], t[(b + 1) % 4]);", "assert_in(t[b], t[3 - b]);",
                           "assert_unsigned(t[b, 0] + b, 2);", "assert x[b, 0] <= k[b];",
                           "vertex v[j: 3]: 0..5 = x[b, j] + b;", "for c: 3 { assert_in([t[b, c]], t[0]); }"})
    expectBatchLikeCopies(std::string("for @ { ") + body + " }", Expected::SometimesFalse);
}

TEST(Batches, LetNoCountBeSplitAmongRepeats) {
  for (const char* table : {"[[1, 1], [1, 2]][b]", "[1, b + 1]"}) {
    ir::Circuit circuit =
        elaborateSource(std::string("import std.lookup; witness v[2]; output c = [multiplicities(v, ") +
                        table + ") for b: 2];");
    std::ranges::find(circuit.tables, "counts", &ir::Definition::name)->kind = ir::Kind::Witness;
    EXPECT_NE(verdictOf(circuit, {{"v", {1, 1}}, {"counts", {2, 0, 2, 0}}}), std::nullopt);
    EXPECT_EQ(verdictOf(circuit, {{"v", {1, 1}}, {"counts", {1, 1, 2, 0}}}), std::nullopt);
  }
}

TEST(Batches, KeepAHintThatReadsItself) {
  expectBatchLikeCopies(R"(circuit powers(v) { hint p[j: 3] = if j == 0 then 1 else p[j - 1] * v;
    assert p[0] == 1; assert forall(j: 2) p[j + 1] == p[j] * v; return p; }
    output o = [powers(t[b, 0]) for @];)");
}

TEST(Branches, AssertOnlyWhereTheyAreTaken) {
  const std::string circuits = R"(circuit halved(v) { vertex h: 0..2 = v; return h; }
    circuit small(v) { assert_unsigned(v, 1); assert v * v == v; return v; }
    circuit reciprocal(v) { hint h = div(6, int(v)); assert h * v == 6; return h; })";
  for (const char* call : {"halved(x[b, 0])", "small(t[b, 0])"})
    expectSameMeaning(circuits + "output o = [if k[b] == 1 then " + call + " else 0 for b: 4];",
                      std::string("let v = ") + (call[0] == 'h' ? "x" : "element(t)") + R"(;
                      assert forall(b: 4) k[b] != 1 || v[b, 0] == 0 || v[b, 0] == 1;
                      output o = [(k[b] == 1) * v[b, 0] for b: 4];)",
                      Expected::SometimesFalse);
  expectSameMeaning(circuits + "output o = [if k[b] > 0 then reciprocal(k[b]) else 0 for b: 4];",
                    "output o = [[0, 6, 3, 2][k[b]] for b: 4];");
}

TEST(Branches, VouchForNothingOutsideThemselves) {
  auto bytesAsserted = [](const std::string& condition) {
    return elaborateSource("import std.compare; import std.sha256; witness c: bool; witness b[2];"
                           "circuit checked(v) { assert_unsigned(v, 8); return 1; }"
                           "output o = if " +
                           condition + " then checked(b) else 0; sha256_pad(b);")
        .assertions.size();
  };
  EXPECT_GT(bytesAsserted("c"), bytesAsserted("1"));
}

TEST(CircuitsInHints, GiveTheirValueAndProveNothing) {
  for (const char* call :
       {"is_zero(t[b])[1]", "histogram(t[b], 4)[2]", "look_up([t[b, j % 3] for j: 4], t[3 - b])[0]",
        "argmax([t[b]], 3)[0]", "sort(x[b])[1]", "relu(t[b, 0] - 2, 3)"}) {
    std::string value = std::string("hint h[b: 4] = ") + call + "; output h;";
    expectSameMeaning(value, std::string("output o = [") + call + " for b in 0..4];");
    EXPECT_EQ(elaborateSource(batchPrelude + value).assertions.size(), 0) << call;
  }
  expectSameMeaning(R"(circuit next(v) { vertex w[j: 2] = v * v + j; assert v == 77; return w[0] * w[1]; }
                       hint h[i: 3] = if i == 0 then t[0, 0] else next(h[i - 1]); output h;)",
                    "fn next(v, i) = v * v * (v * v + 1); output o = unrolled_scan(next, t[0, 0], 2);");
}

TEST(Scans, GiveTheStatesOfTheUnrolledLoop) {
  for (const char* program :
       {"fn step(s, i) = s * s + t[i, 0] + i; output o = @(step, t[0, 1], 4);",
        "fn step(s, i) = s + 1; output o = @(step, t[0, 1], 0); output p = @(step, 5, 1);",
        "fn step(s, i) { let both = (s[0] * s[1])^2; return [both + t[i, 0], both * s[0]]; } output o = "
        "@(step, [t[0, 0], 1], 4);",
        "fn step(s, i) = [sum(j: 3) t[r, j] * (s[j] + i)^3 for r: 3]; output o = @(step, t[3], 3);",
        "circuit step(s, i) { vertex m[r: 2, c: 3] = s[1 - r, c] * t[i, c]; vertex v = sum(c: 3) m[0, c]; "
        "return [m[r, c] + v for r: 2, c: 3]; }"
        "output o = @(step, t[0..2], 3);",
        "circuit step(s, i) { return s + is_zero(s - t[i, 0]) + is_less(s, 2, 4); } output o = @(step, t[0, "
        "0], 4);",
        "circuit step(s, i) { return multiplicities([s[j] for j: 3], [0, 1, 2, 3])[0..3]; } output o = "
        "@(step, t[0], 3);",
        "circuit row(r) { fn step(s, i) = s * 2 + r[i]; return @(step, r[0], 3); } output o = [row(t[b]) for "
        "b: 4];",
        "circuit outer(s, i) { fn inner(u, j) = u * s + t[i, j]; return @(inner, s, 3)[3]; } output o = "
        "@(outer, t[0, 0], 3);"})
    expectScanLikeCopies(program);
  expectScanLikeCopies(
      "circuit step(s, i) { assert_unsigned(s, 2); return s + t[i, 0]; } output o = @(step, t[0, 0], 4);",
      Expected::SometimesFalse);
  expectSameMeaning(
      "fn step(s, i) = s * s + t[i, 0]; hint h[b: 4] = scan(step, t[b, 1], 4)[4]; output h;",
      "fn step(s, i) = s * s + t[i, 0]; output o = [unrolled_scan(step, t[b, 1], 4)[4] for b in 0..4];");
}

TEST(Scans, KeepTypedStatesInTheirType) {
  auto expectLikeCopies = [](const std::string& step, const std::string& start, Expected expected) {
    expectSameMeaning(step + "output o = scan(step, " + start + ", 4, 0..7);",
                      step +
                          "circuit typed(s) { vertex v[j: shape(s)]: 0..7 = s[j]; return v; } circuit "
                          "next(s, i) { return typed(step(s, i)); }"
                          "output o = unrolled_scan(next, typed(" +
                          start + "), 4);",
                      expected);
  };
  expectLikeCopies("fn step(s, i) = s + k[i];", "k[0]", Expected::SometimesFalse);
  expectLikeCopies("fn step(s, i) = element(s) + t[i, 0];", "t[0, 0]", Expected::SometimesFalse);
  expectLikeCopies("fn step(s, i) = div(6, 2 - s % 3);", "k[0]", Expected::SometimesFalse);
  expectLikeCopies("fn step(s, i) = if s > 0 then div(6, s) else x[i, k[i] % 3];", "k[0]",
                   Expected::AlwaysTrue);
  expectLikeCopies("fn step(s, i) = [if j == k[i] then (s[s[0] % 3] + max(s)) % 7 else s[j] for j: 3];",
                   "x[0]", Expected::AlwaysTrue);
  expectLikeCopies("fn step(s, i) = sort((s + x[i]) % 7);", "x[0]", Expected::AlwaysTrue);
}

/// A prover who changes any one state is stopped, even if all the later ones follow from it.
TEST(Scans, LeaveNoStateFree) {
  for (const char* type : {"", ", 0..100"}) {
    ir::Circuit circuit = elaborateSource(
        std::string("witness start: 0..9; fn step(s, i) = s + i; output o = scan(step, start, 3") + type +
        ");");
    std::ranges::find(circuit.tables, "states", &ir::Definition::name)->kind = ir::Kind::Witness;
    ir::Entries honest{5, 5, 6, 8};
    EXPECT_EQ(verdictOf(circuit, {{"start", {5}}, {"states", honest}}), Verdict({honest}));
    for (size_t first = 0; first < honest.size(); ++first) {
      ir::Entries states = honest;
      std::for_each(states.begin() + first, states.end(), [](mpz_class& state) { ++state; });
      EXPECT_EQ(verdictOf(circuit, {{"start", {5}}, {"states", states}}), std::nullopt) << first;
    }
  }
}

TEST(Scans, ComputeWhatTheirEntriesShareOnce) {
  // Each row of the scratch hint has the three cubes, and then the state.
  ir::Circuit circuit =
      elaborateSource("input m[3, 3]; witness w[3]; fn step(s, i) = [sum(j: 3) m[r, j] * s[j]^3 for r: 3];"
                      "output o = scan(step, w, 9);");
  EXPECT_EQ(std::ranges::find(circuit.tables, "steps", &ir::Definition::name)->axes,
            (std::vector<ir::Axis>{{10}, {6}}));
}

} // namespace
} // namespace spc::test

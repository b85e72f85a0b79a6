#include "compiler/elaborate/elaborate.h"
#include "compiler/ir/checker.h"
#include "compiler/ir/evaluator.h"
#include "compiler/syntax/parse.h"

#include <gtest/gtest.h>

#include <algorithm>

// Programs are elaborated, and their circuits are run by the brute-force evaluator.
namespace spc::elaborate {
namespace {

using Inputs = std::map<std::string, ir::Entries>;
using Outputs = std::vector<std::vector<long>>;

ir::Circuit circuitOf(const std::string& text) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  std::optional<ast::Module> module = syntax::parse(sources.add("test.spc", text), diagnostics);
  auto circuit = module ? elaborate(std::move(*module), {}, sources, diagnostics) : std::nullopt;
  if (!circuit)
    throw std::runtime_error(diagnostics.render(false));
  EXPECT_EQ(ir::whyMalformed(*circuit), std::nullopt);
  return std::move(*circuit);
}

/// With representatives around zero.
Outputs outputsOf(const std::string& text, const Inputs& inputs = {}) {
  ir::Circuit circuit = circuitOf(text);
  Outputs outputs;
  for (const ir::Entries& entries : ir::evaluate(circuit, inputs).outputs) {
    outputs.emplace_back();
    for (const mpz_class& entry : entries)
      outputs.back().push_back(circuit.field.toSigned(entry).get_si());
  }
  return outputs;
}

size_t countTables(const ir::Circuit& circuit, ir::Kind kind) {
  return std::ranges::count(circuit.tables, kind, &ir::Definition::kind);
}

TEST(Meaning, IndicesAreValuesAndConditions) {
  EXPECT_EQ(outputsOf(R"(
    vertex logic[i: 6] = (i > 1 && i != 4) + 10 * (i % 3 || i >= 3) + 100 * !i;
    vertex rounded[i: 5] = div(i - 3, 2) * 10 + (i - 3) % 2;
    vertex bits[i: 4] = xor(i, 1) + 10 * (i & 2 | 1) + 100 * (8 >> i);
    vertex clamped[i: 5] = abs(i - 3) + 10 * min(i, 2) + 100 * max(i, 1, 3);
    vertex halves[i: 3] = (i / 2 + 1/2 * i) * 3;
    output logic; output rounded; output bits; output clamped; output halves;)"),
            (Outputs{{100, 10, 11, 11, 10, 11},
                     {-19, -10, -9, 0, 1},
                     {811, 410, 233, 132},
                     {303, 312, 321, 320, 421},
                     {0, 3, 6}}));
}

TEST(Meaning, AnIntegerTooWideToKeepIsComputedInTheField) {
  EXPECT_EQ(outputsOf(R"(
    field prime(7);
    vertex power[i: 4] = i^6002;
    vertex product[i: 4] = prod(k in 0..6002) i;
    vertex scaled[i: 4] = 2^6001 * i;
    output power; output product; output scaled; output constant = 2^6001;)"),
            (Outputs{{0, 1, -3, 2}, {0, 1, -3, 2}, {0, 2, -3, -1}, {2}}));
}

TEST(Meaning, TheFirstItemOfAVectorVariesFastest) {
  EXPECT_EQ(outputsOf(R"(
    domain H = {2, 5, 11};
    input t[H^2];
    leaf first[x: bit^2] = x[0] + 10 * x[1];
    vertex fixed[y: H] = t[[y, 5]] + 100 * y;
    vertex chosen[i: 2, y: H] = t[if i then [y, 2] else [2, y]];
    output first; output fixed; output chosen; output flat = flatten(t)[7];)",
                      {{"t", {0, 1, 2, 3, 4, 5, 6, 7, 8}}}),
            (Outputs{{0, 1, 10, 11}, {203, 504, 1105}, {0, 3, 6, 0, 1, 2}, {7}}));
}

TEST(Meaning, ViewsRearrangeATableWithoutAVertex) {
  std::string views = R"(
    input t[2, 6];
    let transposed = [t[i, j] for j: 6, i: 2];
    let picked = [t[1], t[0]][0..2, 4..6];
    output row = t[1]; output column = transposed[1..4, 1]; output picked;
    output regrouped = reshape(t, [3, 1, 4])[1]; output cube = reshape(t, [bit^2, 3])[[0, 1]];)";
  EXPECT_EQ(outputsOf(views, {{"t", {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}}}),
            (Outputs{{6, 7, 8, 9, 10, 11}, {7, 8, 9}, {10, 11, 4, 5}, {4, 5, 6, 7}, {6, 7, 8}}));
  ir::Circuit circuit = circuitOf(views);
  EXPECT_EQ(countTables(circuit, ir::Kind::Vertex), circuit.outputs.size());
}

TEST(Meaning, OneCircuitServesEveryShape) {
  EXPECT_EQ(outputsOf(R"(
    circuit squared(t) { vertex s[i: dimensions(t)] = t[i]^2; return s; }
    input scalar; input matrix[2, 2]; input cube[bit^1, 2];
    output a = squared(scalar); output b = squared(matrix); output c = squared(cube);
    output d = squared([3, 4]); output e = sum(i: shape(matrix), k: 2) matrix[i] * i[k];)",
                      {{"scalar", {5}}, {"matrix", {1, 2, 3, 4}}, {"cube", {5, 6, 7, 8}}}),
            (Outputs{{25}, {1, 4, 9, 16}, {25, 36, 49, 64}, {9, 16}, {13}}));
}

TEST(Meaning, ListsAreReadLikeTables) {
  EXPECT_EQ(outputsOf(R"(
    input a[3]; input wire[2]: 3;
    let order = [[2, 0], [1, 1]];
    vertex gathered[i: 2, j: 2] = a[order[i][j]] + a[wire[j]];
    vertex fractions[i: 2] = [1/2, 3][i] * 4;
    vertex mixed[i: 3] = [a[2], 7, i][i];
    vertex unrolled[c in [4, 5], j: 2] = c * a[j];
    vertex each = sum(i: 2, c in order[i]) a[c];
    output gathered; output fractions; output mixed; output unrolled; output each; output range = 3..5;)",
                      {{"a", {10, 20, 30}}, {"wire", {2, 0}}}),
            (Outputs{{60, 20, 50, 30}, {2, 12}, {30, 7, 2}, {40, 80, 50, 100}, {80}, {3, 4}}));
}

TEST(Meaning, EqualListsShareATableAndAChangedOneDoesNot) {
  std::string text = R"(
    fn weight(i) = [1, 2][i];
    var list = [1, 2];
    vertex before[i: 2] = list[i] + weight(i) + weight(1 - i);
    list[0] = 9;
    vertex after[i: 2] = list[i];
    output before; output after;)";
  EXPECT_EQ(outputsOf(text), (Outputs{{4, 5}, {9, 2}}));
  EXPECT_EQ(countTables(circuitOf(text), ir::Kind::Constant), 2);
}

TEST(Meaning, AHintReadsItselfAndOnlyWhatItNeeds) {
  EXPECT_EQ(outputsOf(R"(
    witness x[4];
    let steps = [5, 1, 2, 3];
    hint chain[i: 4] = if i == 0 then x[0] else chain[i - 1] * steps[i];
    hint rises[i: 4] = i > 0 && int(x[i - 1]) < int(x[i]);
    hint ends[i: 4] = i == 3 || int(x[i + 1]) == 0;
    hint follow[i: 4] = x[int(x[i])];
    hint exact = (prod(i: 4) (int(x[i] + 1) << 64)) >> 256;
    hint negative = signed(-x[1]) < 0;
    hint spelt = element(int(x[1]) + 1) * inv(x[0]);
    output chain; output rises; output ends; output follow; output all = [exact, negative, spelt];)",
                      {{"x", {2, 3, 0, 1}}}),
            (Outputs{{2, 2, 4, 12}, {0, 1, 0, 1}, {0, 1, 0, 1}, {0, 1, 2, 3}, {24, 1, 2}}));
}

TEST(Meaning, AHintSearchesTablesListsAndViews) {
  EXPECT_EQ(outputsOf(R"(
    witness x[2, 2];
    hint counts[v: 3] = count(x, v) + 10 * count(x[1], v);
    hint places[v: 3] = find(x, v) + 10 * find([2, 0], v);
    output counts; output places;)",
                      {{"x", {2, 0, 2, 2}}}),
            (Outputs{{1, 0, 23}, {11, -11, 0}}));
}

TEST(Meaning, AHintChecksTheIndicesOfAViewAsItRuns) {
  std::string text = "input t[4]; witness k; hint h = t[1..3][int(k)]; output h;";
  EXPECT_EQ(outputsOf(text, {{"t", {5, 6, 7, 8}}, {"k", {1}}}), (Outputs{{7}}));
  EXPECT_THROW(outputsOf(text, {{"t", {5, 6, 7, 8}}, {"k", {2}}}), ir::CircuitError);
}

TEST(Meaning, EachAssertKnowsItsIndicesAndItsSimplerSide) {
  ir::Circuit circuit = circuitOf(R"(
    input a[2, 4]; input b[4];
    assert forall(i: 2, x: bit^2) b[x[0]] == a[i, 0] * a[i, 1], "product";
    assert forall(k in [0, 1]) a[k] == b, "row";)");
  ASSERT_EQ(circuit.assertions.size(), 3);
  const ir::Assertion& first = circuit.assertions[0];
  EXPECT_EQ(first.indexNames, (std::vector<std::string>{"i", "x"}));
  EXPECT_EQ(first.shape, (std::vector<uint64_t>{2, 4}));
  EXPECT_TRUE(first.sideIsLeft);
  EXPECT_EQ(first.location.line, 3);
  EXPECT_EQ(circuit.assertions[2].message, "row, for k = 1");
  EXPECT_EQ(ir::evaluate(circuit, {{"a", {1, 1, 3, 4, 1, 1, 3, 5}}, {"b", {1, 1, 3, 4}}}).holds,
            (std::vector<bool>{true, true, false}));
}

TEST(DeclaredInputs, NameTheParamsThatAreDimensions) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  auto module = syntax::parse(
      sources.add("test.spc", "param n; let m = 2; committed t[m, n, n + 1]; challenge r[n];"), diagnostics);
  std::vector<DeclaredInput> inputs = declaredInputs(module.value());
  ASSERT_EQ(inputs.size(), 1);
  EXPECT_EQ(inputs[0].kind, ir::Kind::Committed);
  EXPECT_EQ(inputs[0].dimensionParams, (std::vector<std::string>{"", "n", ""}));
}

} // namespace
} // namespace spc::elaborate

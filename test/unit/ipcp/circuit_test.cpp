#include "compiler/ipcp/masking.h"
#include "compiler/ipcp/plan_ipcp.h"
#include "compiler/ir/parser.h"
#include "compiler/passes/pipeline.h"
#include "runtime/ipcp/prover/prover.h"
#include "runtime/ipcp/verifier/conversation.h"
#include "runtime/ipcp/verifier/layout.h"
#include "test/support/opt/equivalence.h"
#include "test/support/opt/source.h"
#include "test/support/random/seeds.h"
#include "test/unit/ipcp/programs.h"

#include <numeric>
#include <set>

namespace spc::ipcp::testing {
namespace {

constexpr const char* everything = R"(
  domain H = {2, 5, 11};
  input a[5];
  input s0;
  input pick[3]: 5;
  input t[H^2];
  witness w[5];
  witness s;
  challenge r;
  hint square[i: 5] = w[i]^2;
  leaf f[x: H, y: H] = x^4 * y + s0;
  vertex inner[x: H, y: H] = f[x, y] * t[[y, x]] * s;
  vertex total = sum(i: 5) i * w[i];
  vertex picked[g: 3] = w[pick[g]] * a[4 - g] + (g < 2) * total + w[0] * w[3];
  vertex domains[x: H] = inner[x, 5] * inner[x, x] + x;
  vertex onOutput = sum(g: 3) picked[2 - g] * square[g + 1];
  assert forall(i: 5) square[i] == w[i] * w[i];
  assert prod(i: 5) (r - w[i]) == prod(i: 5) (r - a[i]);
  output picked; output domains; output onOutput;
)";

const Values everythingsInputs{
    {"a", {3, 1, 4, 1, 5}}, {"pick", {4, 0, 4}}, {"t", {1, 2, 3, 4, 5, 6, 7, 8, 9}},
    {"w", {5, 4, 3, 1, 1}}, {"s", {7}},          {"s0", {2}}};

Plan planOf(const std::string& source, const plan::Options& options, uint64_t queryBound = 0) {
  return abi::deserialise<Plan>(planSource(source, options, {.queryBound = queryBound}).protocol);
}

TEST(Circuit, EveryKindOfIndexIsProvedAndEveryFalseEntryRejected) {
  // A small query bound keeps the oracles small.
  const std::pair<plan::Options, ipcp::Choices> variants[] = {
      {overTinyField(hiding), {}},
      {plain, {}},
      {overTinyField(hiding), {.queryBound = 3, .isWeak = true, .hidingSet = {3, 7, 8}}},
      {overTinyField(hiding), {.queryBound = 3, .opensDirectly = true, .recomputes = true}}};
  for (const auto& [options, choices] : variants) {
    Compiled compiled(everything, options, choices);
    SeededRandom random(1);
    const Instance honest = compiled.solve(everythingsInputs);
    EXPECT_EQ(play(honest, random), std::nullopt);
    for (size_t output = 0; output < honest.solution.outputs.size(); ++output) {
      Instance dishonest = honest;
      dishonest.falsify(output, entriesOf(compiled.field, honest.solution.outputs[output]).size() - 1,
                        compiled.field.one());
      EXPECT_EQ(play(dishonest, random), Check::RoundSum) << output;
    }
    for (const auto& [vertex, table] : honest.solution.witnesses) {
      Instance dishonest = honest;
      WritableTable changed = table.clone();
      dishonest.solution.witnesses[vertex] = changed;
      changed.set(0, table[0] + compiled.field.one());
      EXPECT_EQ(play(dishonest, random), Check::RoundSum) << compiled.protocol.plan.vertices[vertex].name;
    }
  }
}

TEST(Circuit, RandomProgramsAreProvedWithTheValuesThatTheyDefine) {
  test::forRandomPrograms(8, [](const ir::Circuit& circuit, uint64_t seed) {
    Values inputs = test::randomInputs(circuit, seed), expected;
    ir::Evaluation values = ir::evaluate(circuit, inputs);
    ir::Circuit lowered = passes::lowerForArgument(circuit, {.optimise = seed % 2 == 0});
    Compiled compiled(planIpcp(lowered, seed % 4 == 3 ? plain : hiding, {.opensDirectly = seed % 4 == 2}));
    if (std::ranges::count(values.holds, false) != 0) {
      EXPECT_THROW(compiled.solve(inputs), FalseStatement);
      return;
    }
    Instance instance = compiled.solve(inputs);
    for (size_t i = 0; i < circuit.outputs.size(); ++i)
      expected[circuit.outputs[i].name] = values.outputs[i];
    EXPECT_TRUE(compiled.loaded.entriesOf(instance.solution.outputs) == expected);
    SeededRandom random(seed);
    EXPECT_EQ(play(instance, random), std::nullopt);
  });
}

TEST(Circuit, FractionsAreAddedByVertices) {
  ir::Circuit circuit =
      ir::parse("witness w[3]; input s[3]; challenge r[]; vertex zero[] = 0; vertex one[] = 1;"
                "vertex less[] = 0 - 1; vertex pole[] = r[]; vertex a[i: 3] = w[i]; vertex b[i: 3] = s[i];"
                "assert zero adds one / (pole - a) adds less / (pole - b) unchecked;",
                "text");
  Compiled compiled(planIpcp(circuit, plain, {}));
  SeededRandom random(1);
  EXPECT_EQ(play(compiled.solve({{"w", {5, 9, 2}}, {"s", {2, 5, 9}}}), random), std::nullopt);
  EXPECT_NE(play(compiled.solve({{"w", {5, 9, 9}}, {"s", {2, 5, 9}}}), random), std::nullopt);
}

TEST(Circuit, IsBroughtIntoTheFormThatMaskingNeeds) {
  auto violations = [](const Plan& plan) {
    std::set<std::string> found;
    for (const VertexPlan& vertex : plan.vertices) {
      if (vertex.claims > mostClaims)
        found.insert("too many claims");
      if (vertex.role == VertexPlan::Role::Inner && vertex.layout.sets.empty())
        found.insert("no variable");
      for (const Edge& edge : vertex.edges)
        for (const Projection& projection : edge.projections)
          if (edge.to == Edge::To::Vertex && !projection.isVariable)
            found.insert("a constant index");
    }
    return found;
  };
  EXPECT_EQ(violations(planOf(everything, hiding)).size(), 0);
  EXPECT_EQ(violations(planOf(everything, plain)).size(), 3);
}

TEST(Circuit, AProductOfManyConstantIndicesKeepsALowDegree) {
  Compiled compiled("witness w[32, 2]; vertex s[i: 2] = prod(c in 0..8) w[c, i] * w[31, 1]; output s;",
                    hiding);
  // Each of the 16 factors has five or six fixed bits.
  for (const VariablePlan& variable : compiled.protocol.plan.vertices.back().variables)
    EXPECT_LE(variable.degree, 20);
  std::vector<mpz_class> entries(64);
  std::iota(entries.begin(), entries.end(), 1);
  SeededRandom random(1);
  Instance instance = compiled.solve({{"w", entries}});
  EXPECT_EQ(play(instance, random), std::nullopt);
}

TEST(Circuit, TheHidingVariablesCoverTheQueryBoundAndWhatIsRevealed) {
  const std::string source = "witness w[4]; vertex s = sum(i: 4) w[i] * w[3 - i] * w[0]; output s;";
  // Three claims on w: a curve of degree 2, on which R has degree 2 in each of two variables.
  const uint64_t revealed = 9;
  Plan plan = planOf(source, hiding);
  EXPECT_EQ(plan.queryBound + revealed, powerOfTwo(plan.hidingVariables));
  EXPECT_GT(plan.queryBound, plan.testing.queries + revealed);
  EXPECT_EQ(planOf(source, hiding, plan.queryBound + 1).hidingVariables, plan.hidingVariables + 1);
}

TEST(Circuit, HidingIsClaimedOnlyAboveTheQueriesOfTheVerifierInHand) {
  const std::string source = "witness w[2]; vertex s = sum(i: 2) w[i]^2; output s;";
  auto claims = [](const Plan& plan) {
    return std::tuple(plan.whyNotHiding(Trust::TrustOracle).empty(),
                      plan.whyNotHiding(Trust::TestOracle).empty(), plan.variant.enforcesBound);
  };
  Plan usual = planOf(source, hiding);
  ASSERT_EQ(usual.trusting.queries, 6);
  EXPECT_EQ(claims(planOf(source, hiding, 6)), std::tuple(false, false, false));
  EXPECT_EQ(claims(planOf(source, hiding, 7)), std::tuple(true, false, false));
  EXPECT_EQ(claims(planOf(source, hiding, usual.testing.queries)), std::tuple(true, false, false));
  EXPECT_EQ(claims(planOf(source, hiding, usual.testing.queries + 1)), std::tuple(true, true, true));
  // Where nothing is claimed, k is the paper's. Elsewhere it covers the one revealed value too.
  EXPECT_EQ(planOf(source, hiding, 4).hidingVariables, 2);
  EXPECT_EQ(planOf(source, hiding, 8).hidingVariables, 4);
}

TEST(Circuit, TheProverInPolynomialSpaceSendsWhatTheOneWithTablesDoes) {
  auto messages = [](const ir::Circuit& lowered, const Values& inputs,
                     bool recomputes) -> std::vector<std::string> {
    Compiled compiled(planIpcp(lowered, overTinyField(plain), {.recomputes = recomputes}));
    try {
      Instance instance = compiled.solve(inputs);
      SeededRandom random(1);
      Oracle oracle(compiled.protocol, random);
      deposit(compiled.protocol, instance.solution.witnesses, oracle);
      Conversation conversation(compiled.field, random);
      Prover(instance.statement, instance.solution.witnesses, conversation.prover(), oracle).prove(0);
      std::vector<std::string> said;
      for (const Conversation::Turn& turn : conversation.turns)
        for (const Element& value : turn.values.elements())
          said.push_back(value.toString());
      return said;
    } catch (const FalseStatement&) {
      return {"false"};
    }
  };
  auto compare = [&](const ir::Circuit& circuit, const Values& inputs, bool optimises) {
    ir::Circuit lowered = passes::lowerForArgument(circuit, {.optimise = optimises});
    std::vector<std::string> said = messages(lowered, inputs, false);
    EXPECT_EQ(messages(lowered, inputs, true), said);
    return said.size();
  };
  // It has more than a block of points.
  EXPECT_GT(compare(test::elaborateSource(
                        "leaf f[x: bit^13] = 1 + x[0] * x[12] + 2 * x[5]; vertex v[x: bit^13] = f[x]^2;"
                        "vertex s = sum(x: bit^13) v[x]^2; output s;"),
                    {}, false),
            50);
  Values inputs = everythingsInputs;
  EXPECT_GT(compare(test::elaborateSource(everything), inputs, false), 100);
  inputs["w"][0] = 6;
  EXPECT_EQ(compare(test::elaborateSource(everything), inputs, true), 1);
  test::forRandomPrograms(4, [&](const ir::Circuit& circuit, uint64_t seed) {
    compare(circuit, test::randomInputs(circuit, seed), seed % 2 == 0);
  });
}

TEST(Circuit, AnAffineWiringHasTheSameExtensionWithoutItsTable) {
  Compiled compiled(R"(
    domain H = {2, 5, 11};
    witness w[40];
    witness ring[8];
    witness t[H^2];
    vertex shifted[i: 13] = w[3 * i + 1];
    vertex mixed[i: 5, j: 3] = w[39 - 7 * i - j] * ring[(i + 3 * j + 5) % 8];
    vertex ranked[x: H^2] = reshape(w[2..11], [H^2])[x] * t[[5, 11]];
    vertex squared[i: 6] = w[i * i];
    output shifted; output mixed; output ranked; output squared;
  )",
                    overTinyField(hiding), {.queryBound = 2});
  const Plan& plan = compiled.protocol.plan;
  Statement statement(compiled.protocol, {});
  SeededRandom random(1);
  std::map<bool, int> wirings;
  for (const VertexPlan& vertex : plan.vertices) {
    if (vertex.kind != VertexPlan::Kind::Wired)
      continue;
    ++wirings[plan.schedule.additions[vertex.source].has_value()];
    Claims claims;
    for (int j = 0; j < 2; ++j)
      claims.push_back(
          {randomPoint(compiled.field, vertex.layout.sets.size(), random), compiled.field.one()});
    VertexSum sum(statement, vertex, claims, randomPoint(compiled.field, 2, random));
    Point point = randomPoint(compiled.field, vertex.variables.size(), random);
    EXPECT_EQ(sum.weightAt(point), extensionOf(sum.weights(), sum.weightSets())(point)) << vertex.name;
    EXPECT_FALSE(sum.weightAt(point).isZero());
  }
  EXPECT_EQ(wirings[true], 5);
  EXPECT_EQ(wirings[false], 1);
}

TEST(Circuit, RepetitionsReachTheLevelInBothWays) {
  const std::string source = "field babybear; input a[4]; vertex s = sum(i: 4) a[i]^2; output s;";
  for (unsigned extension : {0, 1}) {
    Plan plan = planOf(source, {plan::ZeroKnowledge::On, 50, extension});
    EXPECT_GE(plan.testing.bits(), 50);
    EXPECT_GE(plan.trusting.bits(), 50);
    EXPECT_EQ(plan.trusting.repetitions, extension == 0 ? 1 : 2);
    EXPECT_EQ(plan.testing.repetitions, 42);
  }
}

} // namespace
} // namespace spc::ipcp::testing

#include "runtime/ipcp/oracle/table_oracle.h"
#include "runtime/ipcp/prover/proof_string.h"
#include "runtime/ipcp/prover/prover.h"
#include "runtime/ipcp/simulator/simulator.h"
#include "test/unit/ipcp/distribution.h"
#include "test/unit/ipcp/programs.h"

namespace spc::ipcp::testing {
namespace {

class NoRandomness final : public Random {
public:
  void bytes(std::span<uint8_t> out) override { std::ranges::fill(out, 0); }
};

/// The real oracle, but that the polynomials whose names start with `omitted` get no randomness.
class WeakenedOracle final : public VerifierOracle, public ProverOracle, public WitnessKeeper {
public:
  WeakenedOracle(const Protocol& protocol, Random& random, std::string omitted)
      : plan_(protocol.plan), omitted_(std::move(omitted)), whole_(protocol, random), bare_(protocol, none_) {
  }

  Table query(uint32_t repetition, OracleId oracle, const Line& line) override {
    return holderOf(oracle).query(repetition, oracle, line);
  }
  Element sum(uint32_t repetition, OracleId oracle, const Point& prefix) override {
    return holderOf(oracle).sum(repetition, oracle, prefix);
  }
  void deposit(OracleId oracle, const Table& witness) override {
    whole_.deposit(oracle, witness);
    bare_.deposit(oracle, witness);
  }

private:
  Oracle& holderOf(OracleId oracle) {
    return !omitted_.empty() && plan_.oracles[oracle].name.starts_with(omitted_) ? bare_ : whole_;
  }

  const Plan& plan_;
  std::string omitted_;
  NoRandomness none_;
  Oracle whole_, bare_;
};

/// A dishonest verifier's views of a whole program. It spends every query that it is allowed, on
/// points that it builds from its own challenges.
class Views {
public:
  Views(const Instance& instance, uint64_t seed)
      : protocol_(instance.statement.protocol), choices_(protocol_.field, seed) {
    SeededRandom draws(seed);
    real(instance)(draws);
  }

  Experiment real(const Instance& instance, const std::string& omitted = {}) {
    return [=, this](Random& draws) {
      WeakenedOracle oracle(protocol_, draws, omitted);
      deposit(protocol_, instance.solution.witnesses, oracle);
      return watch(oracle, [&](ProverChannel& channel) {
        Prover(instance.statement, instance.solution.witnesses, channel, oracle).prove(0);
      });
    };
  }

  Experiment withTables(const Instance& instance) {
    return [=, this](Random& draws) {
      TableOracle oracle(protocol_);
      ProofString proof(protocol_, instance.solution.witnesses, {}, draws);
      proof.write(1, oracle);
      return watch(oracle, [&](ProverChannel& channel) {
        Prover(instance.statement, instance.solution.witnesses, channel, proof).prove(0);
      });
    };
  }

  Experiment simulated(const Statement& statement) {
    return [=, this](Random& draws) {
      Simulator simulator(statement, draws);
      return watch(simulator, [&](ProverChannel& channel) { simulator.simulate(0, channel); });
    };
  }

private:
  Elements watch(VerifierOracle& oracle, const std::function<void(ProverChannel&)>& speak) {
    choices_.rewind();
    CuriousVerifier verifier(protocol_.field, choices_);
    uint64_t queries = 0;
    auto ask = [&] {
      OracleId id = queries++ % protocol_.plan.oracles.size();
      size_t size = protocol_.plan.oracles[id].variables.size();
      Point point = verifier.choosePoint(size, verifier.sent.size() - std::min(size, verifier.sent.size()));
      verifier.view.push_back(oracle.query(0, id, Line::single(protocol_.field, point))[0]);
    };
    verifier.probe = [&] {
      if (queries + 1 < protocol_.plan.queryBound && choices_.coin(verifier.view) &&
          choices_.coin(verifier.view) && choices_.coin(verifier.view))
        ask();
    };
    speak(verifier);
    while (queries + 1 < protocol_.plan.queryBound)
      ask();
    return verifier.view;
  }

  const Protocol& protocol_;
  Choices choices_;
};

// Its combiners are linear in the masked values, so a view is affine in the randomness. It has a
// constant index, a vertex without variables and a vertex with several claims.
constexpr const char* linearSource = R"(
  field prime(7);
  input a[2];
  witness w[2];
  vertex t = w[1] * a[0];
  vertex s = sum(i: 2) (a[i] * w[i] + t);
  output s;
)";

const Compiled& linearProgram() {
  static const Compiled compiled(linearSource, overTinyField(hiding), {.queryBound = 14});
  return compiled;
}

class Secrecy : public ::testing::Test {
protected:
  const Compiled& compiled = linearProgram();
  const Field& field = compiled.field;
  // s is w[0] + 4 w[1].
  const Instance first = compiled.solve({{"a", {1, 2}}, {"w", {4, 0}}});
  const Instance second = compiled.solve({{"a", {1, 2}}, {"w", {0, 1}}});
};

TEST_F(Secrecy, TwoWitnessesAndTheSimulatorGiveOneDistribution) {
  Views views(first, 1);
  Coset simulated(field, views.simulated(first.statement));
  EXPECT_TRUE(simulated == Coset(field, views.real(first)));
  EXPECT_TRUE(simulated == Coset(field, views.real(second)));
}

TEST_F(Secrecy, EachKindOfMaskIsNeeded) {
  Views views(first, 1);
  for (const char* omitted : {"W[w]", "R[t]", "Z[s]"})
    EXPECT_FALSE(Coset(field, views.real(first, omitted)) == Coset(field, views.real(second, omitted)))
        << omitted;
}

constexpr const char* dotProduct =
    "field prime(7); input a[2]; witness w[2]; vertex s = sum(i: 2) a[i] * w[i]; output s;";

/// Two witnesses that give one output, and a verifier that stays below the query bound.
struct TwoWitnesses {
  TwoWitnesses(const std::string& source, const ipcp::Choices& choices)
      : compiled(source, overTinyField(hiding), choices) {}

  Coset of(const Experiment& experiment) const { return {compiled.field, experiment}; }

  const Compiled compiled;
  const Instance first = compiled.solve({{"a", {1, 2}}, {"w", {1, 0}}});
  const Instance second = compiled.solve({{"a", {1, 2}}, {"w", {4, 2}}});
  Views views{first, 1};
};

TEST(DirectWitness, IsHiddenByItsCommitmentAndItsOpenings) {
  TwoWitnesses two("field prime(7); input a[2]; witness w[2]; vertex s = sum(i: 2, j: 2) (a[i] * w[i] + a[j] "
                   "* w[j]); output s;",
                   {.queryBound = 7, .opensDirectly = true});
  Coset simulated = two.of(two.views.simulated(two.first.statement));
  EXPECT_TRUE(simulated == two.of(two.views.real(two.first)));
  EXPECT_TRUE(simulated == two.of(two.views.real(two.second)));
  EXPECT_FALSE(two.of(two.views.real(two.first, "W[w]")) == two.of(two.views.real(two.second, "W[w]")));
  EXPECT_FALSE(simulated == two.of(two.views.real(two.first, "A_2[w]")));
}

TEST(OtherSetG, HidesAsTheUsualOneDoes) {
  TwoWitnesses two(dotProduct, {.queryBound = 8, .hidingSet = {2, 3, 5}, .hidingDegree = 4});
  ASSERT_EQ(two.compiled.protocol.plan.hidingVariables, 2);
  Coset simulated = two.of(two.views.simulated(two.first.statement));
  EXPECT_TRUE(simulated == two.of(two.views.real(two.second)));
  EXPECT_FALSE(simulated == two.of(two.views.real(two.second, "W[w]")));
}

TEST(Tables, GiveTheViewsOfTheLazyOracle) {
  TwoWitnesses two(dotProduct, {.queryBound = 4, .opensDirectly = true, .hasTables = true});
  Coset tables = two.of(two.views.withTables(two.first));
  EXPECT_TRUE(tables == two.of(two.views.real(two.first)));
  EXPECT_FALSE(tables == two.of(two.views.real(two.first, "Z[s]")));
}

TEST(WeakSumcheck, IsSimulatedExactlyIfTheSummandIsPublic) {
  for (bool isPublic : {true, false}) {
    Compiled compiled(std::string("field prime(7); ") + (isPublic ? "input" : "witness") +
                          " w[2]; vertex s = sum(i: 2) w[i]; output s;",
                      overTinyField(hiding), {.queryBound = 30, .isWeak = true});
    EXPECT_EQ(compiled.protocol.plan.whyNotHiding(Trust::TrustOracle).empty(), isPublic);
    Instance instance = compiled.solve({{"w", {2, 3}}});
    Views views(instance, 1);
    EXPECT_EQ(Coset(compiled.field, views.real(instance)) ==
                  Coset(compiled.field, views.simulated(instance.statement)),
              isPublic);
  }
}

TEST(QueryBound, TheOracleRefusesTheQueryWithWhichItsSecrecyWouldEnd) {
  const Compiled compiled(linearSource, overTinyField(hiding));
  const Field& field = compiled.field;
  const Instance first = compiled.solve({{"a", {1, 2}}, {"w", {4, 0}}});
  SeededRandom random(1);
  Oracle oracle(compiled.protocol, random);
  deposit(compiled.protocol, first.solution.witnesses, oracle);
  Simulator simulator(first.statement, random);
  const Plan& plan = compiled.protocol.plan;
  const OracleId id = compiled.oracleNamed("W[w]");
  Line one = Line::single(field, Point(plan.oracles[id].variables.size(), field.zero())), many = one;
  many.parameters = WritableTable(field, Over::Extension, plan.queryBound - 2);
  for (BoundedOracle* bounded : std::initializer_list<BoundedOracle*>{&oracle, &simulator}) {
    bounded->query(0, id, one);
    bounded->query(0, id, many);
    EXPECT_THROW(bounded->query(0, id, one), Refused);
  }
  // Without the bound, the 2^k corners give the witness away.
  Element total = field.zero();
  for (uint64_t corner = 0; corner < powerOfTwo(plan.hidingVariables); ++corner) {
    Point point{field.zero()};
    for (unsigned bit = 0; bit < plan.hidingVariables; ++bit)
      point.push_back(field.nth(corner >> bit & 1));
    total += oracle.sum(0, id, point);
  }
  EXPECT_EQ(total, field.nth(4));
}

/// The largest two-sample chi-square statistic of any pair of the views' entries.
double largestDifference(const Experiment& a, const Experiment& b, size_t fieldSize) {
  constexpr int samples = 300;
  std::array<std::vector<Bytes>, 2> columns;
  SeededRandom random(1);
  for (int side = 0; side < 2; ++side) {
    for (int sample = 0; sample < samples; ++sample) {
      Elements view = (side == 0 ? a : b)(random);
      columns[side].resize(view.size());
      for (size_t i = 0; i < view.size(); ++i)
        columns[side][i].push_back(view[i].coordinates()[0].get_ui());
    }
  }
  double largest = 0;
  for (size_t i = 0; i < columns[0].size(); ++i) {
    for (size_t j = i; j < columns[0].size(); ++j) {
      std::vector<int> storage(2 * fieldSize * fieldSize);
      int* counts = storage.data();
      for (int side = 0; side < 2; ++side) {
        const uint8_t *x = columns[side][i].data(), *y = columns[side][j].data();
        for (int sample = 0; sample < samples; ++sample)
          ++counts[2 * (x[sample] * fieldSize + y[sample]) + side];
      }
      double statistic = 0;
      for (const int* cell = counts; cell < counts + storage.size(); cell += 2)
        statistic += cell[0] + cell[1] == 0
                         ? 0
                         : double(cell[0] - cell[1]) * (cell[0] - cell[1]) / (cell[0] + cell[1]);
      largest = std::max(largest, statistic);
    }
  }
  return largest;
}

TEST(Frequencies, MatchWhereTheCombinerMultipliesMaskedValues) {
  Compiled compiled("field prime(7); witness w[2]; vertex s = sum(i: 2) w[i]^2; output s;",
                    overTinyField(hiding), {.queryBound = 7});
  Instance instance = compiled.solve({{"w", {2, 3}}});
  Views views(instance, 1);
  // With 48 degrees of freedom, chance passes this less than once in ten million pairs.
  constexpr double threshold = 120;
  EXPECT_LT(largestDifference(views.real(instance), views.simulated(instance.statement), 7), threshold);
  EXPECT_GT(largestDifference(views.real(instance, "R[w]"), views.simulated(instance.statement), 7),
            threshold);
}

} // namespace
} // namespace spc::ipcp::testing

#include "runtime/ipcp/oracle/oracle.h"
#include "runtime/ipcp/plan/bounds.h"
#include "test/unit/ipcp/support.h"

namespace spc::ipcp::testing {
namespace {

class LowDegree : public ::testing::Test {
protected:
  UntrustedOracle oracleFor(const Reader& function) {
    auto query = [this, function](const Line& line) {
      WritableTable values(field, Over::Extension, line.parameters.size());
      for (uint64_t i = 0; i < values.size(); ++i, ++queries)
        values.set(i, function(line.at(line.parameters[i])));
      return values;
    };
    return {field, variables, query, random};
  }

  /// Differs from `honest` in about this share of the points, scattered by a hash.
  Reader corrupted(double share) const {
    return [this, share](const Point& point) {
      Digest hash = Sha256().add(point[0].bytes()).add(point[1].bytes()).finish();
      return honest(point) + (hash[0] * 256 + hash[1] < share * 65536 ? field.one() : field.zero());
    };
  }

  /// How often each check rejects.
  std::map<std::optional<Check>, int> outcomes(const Reader& function, int trials) {
    std::map<std::optional<Check>, int> counts;
    while (trials-- > 0)
      ++counts[failedCheck([&] { oracleFor(function).test(); })];
    return counts;
  }

  const Field& field = largeField();
  PointSet bits = setOf(field, {0, 1});
  Variables variables{{2, &bits}, {1, &bits}};
  OracleSize size{.variables = 2, .totalDegree = 3};
  Reader honest = [this](const Point& x) { return (x[0] * x[0] + field.one()) * x[1] + x[0]; };
  SeededRandom random{1};
  uint64_t queries = 0;
};

TEST_F(LowDegree, APolynomialPassesWithThePlannedNumberOfQueries) {
  Point point = randomPoint(field, 2, random);
  oracleFor(honest).test();
  EXPECT_EQ(oracleFor(honest).selfCorrect(point, 3), honest(point));
  EXPECT_EQ(queries, testQueries({.variables = {{.degree = 2}, {.degree = 1}}}, field.spec().size(), 1, 3));
}

TEST(LowDegreeInATinyField, MakesTheChecksForWhichALineIsLongEnough) {
  const Field& field = primeField(5);
  PointSet bits = setOf(field, {0, 1});
  SeededRandom random(1);
  uint64_t queries = 0;
  auto oracleOf = [&](const Reader& function) {
    auto query = [&queries, &field, function](const Line& line) {
      Elements values;
      for (const Element& t : line.parameters.elements())
        values.push_back(function(line.at(t)));
      queries += values.size();
      return Table::of(field, values);
    };
    return UntrustedOracle(field, {{2, &bits}, {4, &bits}}, query, random);
  };
  // Only the first variable's degree leaves a point of a line over.
  UntrustedOracle honest = oracleOf([](const Point& x) { return x[0] * x[0] * x[1].power(4); });
  honest.test();
  EXPECT_EQ(honest.selfCorrect({field.nth(2), field.nth(3)}, 1), field.nth(4));
  EXPECT_EQ(queries, testQueries({.variables = {{.degree = 2}, {.degree = 4}}}, 5, 1, 1));
  int caught = 0;
  for (int trial = 0; trial < 20; ++trial)
    caught += failedCheck([&] { oracleOf([](const Point& x) { return x[0].power(3); }).test(); }) ==
              Check::IndividualDegree;
  EXPECT_GT(caught, 0);
}

TEST_F(LowDegree, TooHighATotalDegreeFails) {
  EXPECT_EQ(outcomes([&](const Point& x) { return honest(x) * x[1]; }, 5)[Check::TotalDegree], 5);
}

TEST_F(LowDegree, TooHighADegreeInOneVariableFails) {
  EXPECT_EQ(outcomes([&](const Point& x) { return honest(x) + x[1] * x[1]; }, 5)[Check::IndividualDegree], 5);
}

TEST_F(LowDegree, AnOracleJustPastCloseFailsAtTheStatedRate) {
  const int trials = 100;
  double bound = testError(size, field.spec().log2Size());
  EXPECT_LT(bound, 0.44);
  int passes = outcomes(corrupted(1.05 * closeness(size)), trials)[std::nullopt];
  EXPECT_LT(passes, trials * bound);
  EXPECT_GT(passes, 0);
}

TEST_F(LowDegree, TwoPolynomialsSplicedTogetherFail) {
  auto spliced = [&](const Point& x) { return x[0].data()[0] % 2 == 0 ? honest(x) : x[1]; };
  EXPECT_EQ(outcomes(spliced, 10)[Check::TotalDegree], 10);
}

TEST_F(LowDegree, NothingIsClaimedForASmallField) { EXPECT_EQ(testError(size, 15), 1); }

TEST_F(LowDegree, SelfCorrectionMendsTheValueThatIsRead) {
  Point point = randomPoint(field, 2, random);
  auto wrongThere = [&](const Point& x) { return x == point ? field.zero() : honest(x); };
  EXPECT_EQ(oracleFor(wrongThere).selfCorrect(point, 1), honest(point));
}

TEST_F(LowDegree, SelfCorrectionRejectsRatherThanReadAWrongValue) {
  int rejections = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Point point = randomPoint(field, 2, random);
    auto read = [&] {
      EXPECT_EQ(oracleFor(corrupted(closeness(size))).selfCorrect(point, 1), honest(point));
    };
    rejections += failedCheck(read) == Check::SelfCorrection;
  }
  EXPECT_GT(rejections, 0);
}

// The worst case is an oracle that is wrong on whole lines through the point.
TEST_F(LowDegree, SelfCorrectionErrsAtTheStatedRateOnACone) {
  const int trials = 400;
  Point origin(2, field.zero());
  auto cone = [&](const Point& x) {
    bool isWrong = (x[0] * x[1].inverse()).data()[0] < 256 * closeness(size) - 1;
    return honest(x) + (isWrong ? field.one() : field.zero());
  };
  auto errors = [&](unsigned lines) {
    int count = 0;
    for (int trial = 0; trial < trials; ++trial)
      failedCheck([&] { count += oracleFor(cone).selfCorrect(origin, lines) != honest(origin); });
    return count;
  };
  int withOneLine = errors(1);
  EXPECT_GT(withOneLine, 0);
  EXPECT_LT(withOneLine, 2 * trials * correctionError(size, field.spec().log2Size(), 1));
  EXPECT_LE(errors(2), 1);
}

} // namespace
} // namespace spc::ipcp::testing

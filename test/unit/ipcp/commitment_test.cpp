#include "runtime/ipcp/oracle/commitment.h"
#include "runtime/ipcp/simulator/sumcheck.h"
#include "runtime/ipcp/verifier/conversation.h"
#include "test/unit/ipcp/distribution.h"

namespace spc::ipcp::testing {
namespace {

class Commitment : public ::testing::Test {
protected:
  /// The answers to `queries` of a commitment to the element `secret`.
  Coset answers(uint64_t secret, const Variables& hiding, const std::vector<Point>& queries) const {
    return {field, [&](Random& random) {
              Polynomial oracle =
                  commit(field, [&](const Point&) { return field.nth(secret); }, {}, hiding, random);
              Elements seen;
              seen.reserve(queries.size());
              for (const Point& query : queries)
                seen.push_back(oracle(query));
              return seen;
            }};
  }

  bool hides(const Variables& hiding, const std::vector<Point>& queries) const {
    return answers(1, hiding, queries) == answers(2, hiding, queries);
  }

  /// All the points of set^count.
  static std::vector<Point> grid(const PointSet& set, size_t count) {
    if (count == 0)
      return {{}};
    std::vector<Point> points;
    for (const Point& start : grid(set, count - 1))
      for (const Element& last : set.elements())
        points.push_back(join(start, {last}));
    return points;
  }

  const Field& field = primeField(5);
  PointSet bits = setOf(field, {0, 1});
  SeededRandom random{1};
};

TEST_F(Commitment, ShowsNothingToAnySetOfFewerThanTwoToTheKQueries) {
  const Field& small = primeField(3);
  PointSet smallBits = setOf(small, {0, 1});
  std::vector<Point> points = grid(setOf(small, {0, 1, 2}), 2);
  auto view = [&](uint64_t secret, unsigned subset) {
    return Coset(small, [&](Random& draws) {
      Polynomial oracle = commit(
          small, [&](const Point&) { return small.nth(secret); }, {}, Variables(2, {2, &smallBits}), draws);
      Elements seen;
      for (size_t i = 0; i < points.size(); ++i)
        if ((subset >> i & 1) != 0)
          seen.push_back(oracle(points[i]));
      return seen;
    });
  };
  for (unsigned subset = 0; subset < 512; ++subset) {
    if (std::popcount(subset) == 3) {
      EXPECT_TRUE(view(0, subset) == view(1, subset)) << subset;
    }
  }
}

TEST_F(Commitment, IsRevealedByTwoToTheKQueries) {
  Variables hiding(3, {2, &bits});
  std::vector<Point> cube = grid(bits, 3);
  EXPECT_FALSE(hides(hiding, cube));
  Polynomial oracle = commit(field, [&](const Point&) { return field.nth(3); }, {}, hiding, random);
  Element total = field.zero();
  for (const Point& corner : cube)
    total += oracle(corner);
  EXPECT_EQ(total, field.nth(3));
  cube.back() = Point(3, field.nth(2).inverse());
  EXPECT_TRUE(hides(hiding, {cube.begin() + 1, cube.end()}));
}

TEST_F(Commitment, IsOpenedByOneQueryIfMultilinear) {
  Point centre(3, field.nth(2).inverse());
  EXPECT_FALSE(hides(Variables(3, {1, &bits}), {centre}));
  EXPECT_TRUE(hides(Variables(3, {2, &bits}), {centre}));
  Polynomial oracle =
      commit(field, [&](const Point&) { return field.nth(3); }, {}, Variables(3, {1, &bits}), random);
  EXPECT_EQ(oracle(centre) * field.fromInteger(8), field.nth(3));
}

TEST_F(Commitment, ToAPolynomialSumsToItAndLooksLikeARandomOne) {
  Variables variables{{2, &bits}}, hiding(2, {2, &bits});
  Polynomial message = explicitPolynomial(field, variables, random);
  Polynomial oracle = commit(field, message, variables, hiding, random);
  for (const Element& x : consecutive(field, 0, 5)) {
    Element total = field.zero();
    for (const Point& y : grid(bits, 2))
      total += oracle(join({x}, y));
    EXPECT_EQ(total, message({x}));
  }
  for (int trial = 0; trial < 8; ++trial) {
    Point a = randomPoint(field, 3, random), b = randomPoint(field, 3, random), c = {a[0], b[1], b[2]};
    auto ask = [&](const Polynomial& z) { return Elements{z(a), z(b), z(c)}; };
    Coset real(field, [&](Random& draws) { return ask(commit(field, message, variables, hiding, draws)); });
    Coset uniform(
        field, [&](Random& draws) { return ask(randomPolynomial(field, join(variables, hiding), draws)); });
    EXPECT_TRUE(real == uniform);
  }
}

TEST_F(Commitment, OpensToItsValueAndToNoOther) {
  const Field& large = largeField();
  PointSet largeBits = setOf(large, {0, 1});
  Variables hiding(3, {2, &largeBits});
  for (size_t arity : {0, 2}) {
    Variables variables(arity, {1, &largeBits});
    Polynomial message = explicitPolynomial(large, variables, random);
    auto open = [&](const Element& excess) {
      CommitmentPolynomials oracles{hiding, commit(large, message, variables, hiding, random),
                                    randomPolynomial(large, hiding, random)};
      Point point = randomPoint(large, arity, random);
      Conversation conversation(large, random);
      Liar prover(conversation.prover());
      prover.excess = excess;
      proveOpening(prover, oracles, point);
      return failedCheck([&] {
        verifyOpening(conversation.verifier(), {hiding, oracles.commitment, oracles.auxiliary},
                      {point, message(point) + excess}, oracles.auxiliary({}));
      });
    };
    EXPECT_EQ(open(large.zero()), std::nullopt);
    EXPECT_EQ(open(large.one()), Check::Opening);
  }
}

TEST_F(Commitment, IsOpenedInZeroKnowledge) {
  Variables variables{{1, &bits}}, hiding(2, {2, &bits});
  Polynomial message = explicitPolynomial(field, variables, random);
  Point opened{field.nth(3)};
  for (uint64_t seed = 0; seed < 4; ++seed) {
    Choices choices(field, seed);
    auto watch = [&](const Reader& commitment, const Reader& auxiliary, const auto& open) {
      choices.rewind();
      CuriousVerifier verifier(field, choices);
      verifier.view.push_back(auxiliary(verifier.choosePoint(2, 0)));
      open(verifier);
      verifier.view.push_back(commitment(join(opened, verifier.choosePoint(2, 1))));
      verifier.view.push_back(commitment(verifier.choosePoint(3, 0)));
      return verifier.view;
    };
    Coset real(field, [&](Random& draws) {
      CommitmentPolynomials oracles{hiding, commit(field, message, variables, hiding, draws),
                                    randomPolynomial(field, hiding, draws)};
      return watch(oracles.commitment, oracles.auxiliary, [&](ProverChannel& channel) {
        channel.sendElement(oracles.auxiliary({}));
        proveOpening(channel, oracles, opened);
      });
    });
    auto simulated = [&](const Element& value) {
      return Coset(field, [&](Random& draws) {
        OpeningSimulator simulator(field, variables, hiding, draws);
        return watch([&](const Point& point) { return simulator.queryCommitment(point); },
                     [&](const Point& point) { return simulator.queryAuxiliary(point); },
                     [&](ProverChannel& channel) {
                       channel.sendElement(simulator.auxiliaryTotal());
                       simulator.simulate(channel, {opened, value});
                     });
      });
    };
    EXPECT_TRUE(real == simulated(message(opened)));
    EXPECT_FALSE(real == simulated(message(opened) + field.one()));
  }
}

// The sums of the paper's appendix, which show that low degrees do not hide. The sampler answers
// them by finding the dependence.

Element topCoefficient(const Field& field, const Polynomial& polynomial, uint64_t degree) {
  return interpolate(field, degree, [&](const Element& x) {
    return interpolate(field, degree, [&](const Element& y) { return polynomial({x, y}); })[degree];
  })[degree];
}

TEST(UpperBounds, AMultilinearSumIsOneValueAtTheSetsMean) {
  const Field& field = primeField(97);
  PointSet set = setOf(field, {2, 5, 11});
  SeededRandom random(1);
  auto holds = [&](uint32_t degree) {
    Polynomial polynomial = randomPolynomial(field, Variables(3, {degree, &set}), random);
    return polynomial({}) == polynomial(Point(3, field.nth(6))) * field.nth(27);
  };
  EXPECT_TRUE(holds(1));
  EXPECT_FALSE(holds(2));
}

TEST(UpperBounds, AMultilinearSumIsTheTopCoefficientIfTheCharacteristicDividesTheSetsSize) {
  const Field& field = binaryField(8);
  PointSet set = setOf(field, {3, 7, 20, 100});
  SeededRandom random(1);
  Polynomial polynomial = randomPolynomial(field, Variables(2, {1, &set}), random);
  Element gamma = field.nth(3 ^ 7 ^ 20 ^ 100), total = polynomial({});
  EXPECT_EQ(total, topCoefficient(field, polynomial, 1) * gamma * gamma);
  EXPECT_FALSE(total.isZero());
}

TEST(UpperBounds, AMultilinearSumOverAnOddPrimeFieldIsZero) {
  const Field& field = primeField(5);
  PointSet all = setOf(field, {0, 1, 2, 3, 4});
  auto totals = [&](uint32_t degree) {
    return Coset(field, [&](Random& draws) {
      return Elements{explicitPolynomial(field, Variables(2, {degree, &all}), draws)({})};
    });
  };
  EXPECT_EQ(totals(1).dimension(), 0);
  EXPECT_EQ(totals(4).dimension(), 1);
}

TEST(UpperBounds, ASumOverAMultiplicativeGroupIsOneValueBelowItsOrder) {
  const Field& field = primeField(97);
  PointSet group = setOf(field, {1, 22, 96, 75});
  SeededRandom random(1);
  auto holds = [&](uint32_t degree) {
    Polynomial polynomial = randomPolynomial(field, Variables(2, {degree, &group}), random);
    return polynomial({}) == polynomial(Point(2, field.zero())) * field.nth(16);
  };
  EXPECT_TRUE(holds(3));
  EXPECT_FALSE(holds(4));
}

TEST(UpperBounds, ASumOverAnAdditiveGroupIsTheTopCoefficientBelowItsOrder) {
  const Field& field = binaryField(8);
  PointSet group = setOf(field, {0, 3, 20, 3 ^ 20});
  Element linearTerm = interpolate(field, 4, [&](const Element& x) { return group.vanishing(x); })[1];
  SeededRandom random(1);
  Polynomial polynomial = randomPolynomial(field, Variables(2, {3, &group}), random);
  Element total = polynomial({});
  EXPECT_EQ(total, topCoefficient(field, polynomial, 3) * linearTerm * linearTerm);
  EXPECT_FALSE(total.isZero());
  EXPECT_TRUE(explicitPolynomial(field, {{3, &group}, {2, &group}}, random)({}).isZero());
}

} // namespace
} // namespace spc::ipcp::testing

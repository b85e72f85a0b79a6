#include "runtime/ipcp/oracle/oracle.h"
#include "runtime/ipcp/oracle/sampler.h"
#include "test/unit/ipcp/distribution.h"

namespace spc::ipcp::testing {
namespace {

using Drawing = Polynomial (*)(const Field&, const Variables&, Random&);

Experiment asking(Drawing source, const Field& field, const Variables& variables,
                  const std::vector<Point>& queries) {
  return [=, &field](Random& random) {
    Polynomial polynomial = source(field, variables, random);
    Elements answers;
    answers.reserve(queries.size());
    for (const Point& query : queries)
      answers.push_back(polynomial(query));
    return answers;
  };
}

/// Points and partial sums, many of which share a prefix with the one before.
std::vector<Point> mixedQueries(const Field& field, size_t arity, size_t count, SeededRandom& random) {
  std::vector<Point> queries{{}};
  while (queries.size() < count) {
    Point start = head(queries.back(), random.below(arity + 1));
    queries.push_back(head(join(start, randomPoint(field, arity, random)), 1 + random.below(arity + 1)));
    queries.back() = head(queries.back(), arity);
  }
  std::swap(queries.front(), queries[random.below(count)]);
  return queries;
}

void expectExactOnMixedQueries(const Field& field, const Variables& variables, size_t count) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    SeededRandom random(seed);
    std::vector<Point> queries = mixedQueries(field, variables.size(), count, random);
    Coset lazy(field, asking(randomPolynomial, field, variables, queries));
    EXPECT_TRUE(lazy == Coset(field, asking(explicitPolynomial, field, variables, queries))) << seed;
    EXPECT_LT(lazy.dimension(), count * field.degree()) << "no query was dependent";
  }
}

TEST(Sampler, GivesAnAdaptiveAskerTheDistributionOfEveryPolynomial) {
  const Field& field = primeField(3);
  PointSet bits = setOf(field, {0, 1});
  Variables variables{{2, &bits}, {1, &bits}};
  auto adaptive = [&](Drawing source, const Variables& bounds) {
    return enumerate(field, [&](Random& random) {
      Polynomial polynomial = source(field, bounds, random);
      Elements seen{polynomial({})};
      seen.push_back(polynomial({seen[0]}));
      seen.push_back(polynomial({seen[1], seen[0]}));
      seen.push_back(polynomial({seen[2] + field.one()}));
      seen.push_back(polynomial({seen[1], seen[3]}));
      return seen;
    });
  };
  EXPECT_EQ(adaptive(randomPolynomial, variables), adaptive(explicitPolynomial, variables));
  EXPECT_NE(adaptive(randomPolynomial, variables), adaptive(explicitPolynomial, {{1, &bits}, {1, &bits}}));
}

TEST(Sampler, IsExactWithADegreeAndASetForEachVariable) {
  const Field& field = primeField(5);
  PointSet bits = setOf(field, {0, 1}), odd = setOf(field, {2, 3, 4});
  expectExactOnMixedQueries(field, {{2, &odd}, {0, &bits}, {1, &bits}, {3, &odd}}, 24);
}

TEST(Sampler, IsExactWhereTheCharacteristicDividesTheSetsSize) {
  const Field& field = binaryField(2, 2);
  PointSet bits = setOf(field, {0, 1}), subfield = setOf(field, {0, 1, 2, 3});
  expectExactOnMixedQueries(field, {{1, &bits}, {3, &subfield}, {1, &bits}}, 18);
  // Here every sum over the last variable is zero.
  expectExactOnMixedQueries(field, {{2, &bits}, {2, &subfield}}, 12);
}

TEST(Sampler, FindsThatAllLinesShareTheirLeadingCoefficient) {
  const Field& field = largeField();
  PointSet bits = setOf(field, {0, 1});
  Variables variables(3, {2, &bits});
  SeededRandom random(1);
  std::vector<Point> queries;
  for (int count = 0; count < 2; ++count) {
    Line line{randomPoint(field, 3, random), randomPoint(field, 3, random)};
    for (const Element& parameter : consecutive(field, 0, 7))
      queries.push_back(line.at(parameter));
  }
  Coset lazy(field, asking(randomPolynomial, field, variables, queries));
  EXPECT_EQ(lazy.dimension(), 13);
  EXPECT_TRUE(lazy == Coset(field, asking(explicitPolynomial, field, variables, queries)));
}

TEST(Sampler, IsExactOnLinesThatCrossRepeatAndAlternateWithSums) {
  const Field& field = primeField(11);
  PointSet bits = setOf(field, {0, 1});
  Variables variables{{2, &bits}, {0, &bits}, {3, &bits}, {1, &bits}, {2, &bits}};
  for (uint64_t seed = 0; seed < 6; ++seed) {
    SeededRandom random(seed);
    std::vector<Point> queries{randomPoint(field, 5, random)};
    for (int count = 0; count < 5; ++count) {
      Line line{join(queries.back(), randomPoint(field, 5 - queries.back().size(), random)),
                randomPoint(field, 5, random)};
      for (Element& coordinate : line.direction)
        coordinate = random.below(3) == 0 ? field.zero() : coordinate;
      for (const Element& parameter : randomPoint(field, 12, random)) {
        queries.push_back(line.at(parameter));
        if (seed % 2 == 1)
          queries.push_back(head(line.at(parameter), 3));
      }
    }
    Coset lazy(field, asking(randomPolynomial, field, variables, queries));
    EXPECT_TRUE(lazy == Coset(field, asking(explicitPolynomial, field, variables, queries))) << seed;
    EXPECT_LT(lazy.dimension(), queries.size());
  }
}

TEST(Sampler, InterpolatesLongLinesToTheValuesThatItWouldGive) {
  const Field& field = largeField();
  PointSet bits = setOf(field, {0, 1});
  Variables variables{{3, &bits}, {1, &bits}, {2, &bits}};
  SeededRandom random(2);
  Polynomial polynomial = randomPolynomial(field, variables, random);
  Line line{randomPoint(field, 3, random), randomPoint(field, 3, random),
            Table::of(field, randomPoint(field, 9, random))};
  line.direction[1] = field.zero();
  Table values = valuesOnLine(variables, polynomial, line);
  for (uint64_t i = 0; i < values.size(); ++i)
    EXPECT_EQ(values[i], polynomial(line.at(line.parameters[i])));
}

TEST(Sampler, HoldsAPolynomialFarTooLargeToWriteDown) {
  const Field& field = largeField();
  PointSet bits = setOf(field, {0, 1});
  SeededRandom random(3);
  Sampler sampler(field, Variables(100, {2, &bits}), random);
  Point prefix = randomPoint(field, 50, random);
  sampler.condition(prefix, field.nth(42));
  EXPECT_EQ(sampler(join(prefix, {field.zero()})) + sampler(join(prefix, {field.one()})), field.nth(42));
  sampler.condition(prefix, field.nth(43));
  EXPECT_EQ(sampler(prefix), field.nth(42));
}

} // namespace
} // namespace spc::ipcp::testing

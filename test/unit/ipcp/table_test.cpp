#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/oracle/table_oracle.h"
#include "runtime/ipcp/prover/coefficients.h"
#include "runtime/ipcp/prover/proof_string.h"
#include "test/unit/ipcp/programs.h"

namespace spc::ipcp::testing {
namespace {

TEST(Coefficients, GiveThePolynomialAtEveryPointOfAnExtensionField) {
  const Field& field = primeField(3, 2);
  PointSet set = setOf(field, {0, 2});
  Variables variables{{2, &set}, {0, &set}, {4, &set}};
  SeededRandom random(1);
  Polynomial polynomial = explicitPolynomial(field, variables, random);
  Table table = valuesEverywhere(variables, coefficientsOf(field, variables, polynomial));
  ASSERT_EQ(table.size(), 729);
  for (uint64_t place = 0; place < table.size(); ++place)
    ASSERT_EQ(table[place],
              polynomial({field.nth(place / 81), field.nth(place / 9 % 9), field.nth(place % 9)}));
}

TEST(Corruption, ChangesExactlyItsShare) {
  const Field& field = primeField(3);
  SeededRandom random(1);
  for (auto [share, changed] : {std::pair(0.0, 0), {1e-9, 1}, {0.25, 2500}, {1.0, 10000}}) {
    WritableTable table(field, Over::Extension, 10000);
    corrupt(table, share, random);
    int zeros = 0;
    for (uint64_t place = 0; place < table.size(); ++place)
      zeros += table.isZeroAt(place);
    EXPECT_EQ(zeros, 10000 - changed);
  }
}

class TableModel : public ::testing::Test {
protected:
  static const Compiled& program() {
    static const Compiled compiled("field prime(7); witness w[2]; vertex s = sum(i: 2) w[i]; output s;",
                                   overTinyField(hiding), {.queryBound = 2, .hasTables = true});
    return compiled;
  }

  Element entry(int x, int y) {
    return oracle.query(0, commitment, Line::single(field, {field.nth(x), field.nth(y)}))[0];
  }

  const Field& field = program().field;
  const OracleId commitment = program().oracleNamed("W[w]");
  const Instance instance = program().solve({{"w", {3, 5}}});
  TableOracle oracle{program().protocol};
  SeededRandom random{1};
};

TEST_F(TableModel, TheOracleLooksUpWhateverItWasGivenAndCounts) {
  WritableTable table(field, Over::Extension, 49);
  table.set(2 * 7 + 4, field.nth(6));
  EXPECT_THROW(entry(2, 4), Refused);
  EXPECT_THROW(oracle.store(0, commitment, table.slice(0, 48)), Refused);
  oracle.store(0, commitment, table);
  EXPECT_THROW(oracle.store(0, commitment, table), Refused);
  uint64_t before = oracle.queries();
  // No polynomial of degree 2 is zero at six points of a line and not at the seventh.
  Line line{
      {field.nth(2), field.zero()}, {field.zero(), field.one()}, Table::of(field, consecutive(field, 0, 7))};
  EXPECT_TRUE(haveSameEntries(oracle.query(0, commitment, line), table.slice(14, 7)));
  EXPECT_EQ(oracle.queries(), before + 7);
}

TEST_F(TableModel, ARaisedDegreeLeavesTheCommittedValuesAlone) {
  ASSERT_EQ(oracleToRaise(program().protocol), commitment);
  for (bool isRaised : {false, true}) {
    TableOracle tables(program().protocol);
    ProofString proof(program().protocol, instance.solution.witnesses,
                      {.raised = isRaised ? std::optional(commitment) : std::nullopt}, random);
    proof.write(1, tables);
    auto at = [&](int x, int y) {
      return tables.query(0, commitment, Line::single(field, {field.nth(x), field.nth(y)}))[0];
    };
    EXPECT_EQ(at(0, 0) + at(0, 1), field.nth(3));
    EXPECT_EQ(at(1, 0) + at(1, 1), field.nth(5));
    // The second difference of a linear function is zero.
    EXPECT_EQ((at(0, 0) - at(1, 0) - at(1, 0) + at(2, 0)).isZero(), !isRaised);
  }
}

} // namespace
} // namespace spc::ipcp::testing

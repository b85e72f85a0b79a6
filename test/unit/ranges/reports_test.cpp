// Which false assert is reported, and how.
#include "test/unit/ranges/running.h"

namespace spc::test {
namespace {

constexpr const char* dividing = R"(
    witness a[4] within [-100, 100];
    witness d[4] within [-3, 3];
    witness e[4];
    vertex equation[i: 4] = e[i];
    hint isZero[i: 4] = field(lift(d[i], -3, 3) == 0);
    vertex divisor[i: 4] = isZero[i];
    hint q[i: 4] = field(div(lift(a[i], -100, 100), lift(d[i], -3, 3))) within [-100, 100];
    hint isLarge[i: 4] = field(9 < lift(q[i], -100, 100));
    vertex small[i: 4] = isLarge[i];
    hint tenth[i: 4] = field(div(10, lift(a[i], -100, 100))) within [-10, 10];
    vertex twice[i: 4] = a[i] + a[i];
    vertex result[i: 4] = q[i];
    assert equation indices [i];
    assert divisor requirement shows "a[i]" a shows "d[i]" d shows quotient q unproved indices [i] message "the divisor is zero";
    assert small condition shows quotient q shows tenth tenth shows twice twice unproved indices [i] message "it is small";
    output result = result within [-100, 100];)";

std::string dividingVerdict(const std::vector<mpz_class>& a, const std::vector<mpz_class>& d,
                            const std::vector<mpz_class>& e = {0, 0, 0, 0}) {
  return verdictOf(dividing, {{"a", a}, {"d", d}, {"e", e}});
}

TEST(Report, ComputesWhatItShowsOnlyForTheFalseEntry) {
  EXPECT_EQ(dividingVerdict({0, 1, 2, 3}, {1, 1, 1, 1}), "true");
  EXPECT_EQ(dividingVerdict({0, 1, -100, 50}, {1, 1, -3, 1}),
            "false: assert is false: it is small, at i = 2: quotient = 33, tenth = -1, twice = -200");
}

TEST(Report, PrefersAFalseRequirementToTheFaultThatFollowsFromIt) {
  EXPECT_EQ(dividingVerdict({50, -7, 2, 3}, {1, 0, 1, 0}),
            "false: the statement is false: the divisor is zero, at i = 1: a[i] = -7, d[i] = 0");
}

TEST(Report, NamesTheFirstFalseAssert) {
  for (int divisor : {0, 1})
    EXPECT_THAT(dividingVerdict({50, 1, 2, 3}, {1, divisor, 1, 1}, {0, 0, 0, 5}),
                testing::StartsWith("false: assert is false, at i = 3: the left side"));
  EXPECT_EQ(verdictOf(R"(witness x[]; challenge r[]; vertex first[] = r[] * x[]; vertex second[] = x[];
                         assert first message first; assert second condition message second;)",
                      {{"x", {1}}}),
            "false: assert is false: first");
}

TEST(Report, KeepsAFaultThatNoConditionExplains) {
  EXPECT_EQ(
      verdictOf(
          R"(witness x[]; vertex early[] = x[]; hint h[] = field(div(1, int(x[]) - 1)); vertex late[] = h[];
                         assert early; assert late condition;)",
          {{"x", {1}}}),
      "error: the hint h divides by zero");
}

TEST(Report, EvaluatesNothingForAnAssertThatIsNotChecked) {
  EXPECT_EQ(
      verdictOf("witness x[]; hint h[] = field(div(1, int(x[]))); vertex v[] = h[]; assert v unchecked;",
                {{"x", {0}}}),
      "true");
}

} // namespace
} // namespace spc::test

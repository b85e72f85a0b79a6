// Random systems over tiny fields, in which the reference evaluator can try every assignment.
#include "compiler/audit/audit.h"
#include "compiler/elaborate/elaborate.h"
#include "compiler/ir/evaluator.h"
#include "compiler/syntax/parse.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace spc::test {
namespace {

constexpr size_t unknowns = 3;

ir::Circuit circuitOf(const std::string& source) {
  syntax::Sources sources;
  syntax::Diagnostics diagnostics;
  std::optional<ir::Circuit> circuit;
  if (auto module = syntax::parse(sources.add("test.spc", source), diagnostics))
    circuit = elaborate::elaborate(std::move(*module), {}, sources, diagnostics);
  if (!circuit)
    throw std::runtime_error(diagnostics.render(false));
  return *circuit;
}

/// Each assert compares a formula in the hint with the same formula in the witness, which is the honest
/// value.
std::string randomProgram(const std::string& field, unsigned size, std::mt19937& coins) {
  auto number = [&] { return fmt::format("element({})", coins() % size); };
  auto entry = [&] { return fmt::format("t[{}]", coins() % unknowns); };
  std::string source =
      fmt::format("field {0}; witness w[{1}]; hint h[i: {1}] = w[i]; output o = h[0];", field, unknowns);
  for (unsigned count = 1 + coins() % 4; count-- > 0;) {
    std::string one = entry(), formula;
    switch (coins() % 4) {
    case 0:
      formula = fmt::format("{0} * ({0} + {1})", one, number());
      break;
    case 1:
      formula = fmt::format("t[0] + element(2) * t[1] + {} * t[2]", number());
      break;
    case 2:
      formula = fmt::format("{} * {} + {} * {}", one, entry(), number(), entry());
      break;
    default:
      formula = fmt::format("{}^3 - {} * {}", one, number(), entry());
    }
    source += fmt::format("fn f{0}(t) = {1}; assert f{0}(h) == f{0}(w);", count, formula);
  }
  return source;
}

/// With the hint as one more witness.
std::set<ir::Entries> solutionsOf(ir::Circuit circuit, const ir::Entries& witness, unsigned size) {
  std::ranges::find(circuit.tables, "h", &ir::Definition::name)->kind = ir::Kind::Witness;
  std::set<ir::Entries> solutions;
  for (unsigned code = 0; code < size * size * size; ++code) {
    ir::Entries hint{code % size, code / size % size, code / size / size};
    if (std::ranges::count(ir::evaluate(circuit, {{"w", witness}, {"h", hint}}).holds, false) == 0)
      solutions.insert(hint);
  }
  return solutions;
}

void compareWithEveryAssignment(const std::string& field, unsigned size, unsigned programs) {
  std::mt19937 coins(size);
  unsigned free = 0, found = 0, pinned = 0;
  for (unsigned trial = 0; trial < programs; ++trial) {
    std::string source = randomProgram(field, size, coins);
    ir::Entries witness{coins() % size, coins() % size, coins() % size};
    SCOPED_TRACE(source + testing::PrintToString(witness));
    ir::Circuit circuit = circuitOf(source);
    audit::Result result =
        audit::audit(circuit, {.supply = [&](ir::TableId, uint64_t at) { return witness[at]; }});
    std::set<ir::Entries> solutions = solutionsOf(circuit, witness, size);

    size_t fixed = 0;
    for (size_t at = 0; at < unknowns; ++at)
      fixed +=
          std::ranges::all_of(solutions, [&](const ir::Entries& hint) { return hint[at] == witness[at]; });
    EXPECT_LE(result.pinnedEntries, fixed);
    for (const audit::Finding& finding : result.findings) {
      ir::Entries second = witness;
      for (const audit::ChangedEntry& entry : finding.hints.begin()->second)
        second[entry.position] = entry.second;
      EXPECT_NE(second, witness);
      EXPECT_TRUE(solutions.contains(second));
      EXPECT_EQ(finding.harm == audit::Harm::ForgesOutput, second[0] != witness[0]);
    }
    free += solutions.size() > 1;
    found += result.fails();
    pinned += result.pinnedEntries == unknowns;
  }
  // The search is not exhaustive, but it should miss few.
  EXPECT_GE(10 * found, 8 * free);
  EXPECT_GT(free, 0U);
  EXPECT_GT(pinned, 0U);
}

TEST(Audit, AgreesWithEveryAssignmentInAPrimeField) { compareWithEveryAssignment("prime(7)", 7, 120); }

TEST(Audit, AgreesWithEveryAssignmentInABinaryField) { compareWithEveryAssignment("binary(3)", 8, 60); }

// Two-valued entries under one linear equation, at every weight: the rule for digits must not overlook a
// carry or a wrap.
TEST(Audit, PinsDigitsOnlyIfTheyAreUnique) {
  constexpr unsigned p = 11;
  unsigned pinned = 0;
  for (unsigned weights = 0; weights < p * p; ++weights) {
    unsigned a = weights % p, b = weights / p;
    ir::Circuit circuit = circuitOf(
        fmt::format("field prime({}); witness w[3]; hint h[i: 3] = w[i]; assert forall(i: 3) h[i]^2 == h[i];"
                    "fn spelt(t) = t[0] + {} * t[1] + {} * t[2]; assert spelt(h) == spelt(w);",
                    p, a, b));
    auto spelt = [&](unsigned bits) { return (bits % 2 + a * (bits / 2 % 2) + b * (bits / 4)) % p; };
    for (unsigned honest = 0; honest < 8; ++honest) {
      unsigned spellings = 0;
      for (unsigned bits = 0; bits < 8; ++bits)
        spellings += spelt(bits) == spelt(honest);
      audit::Result result = audit::audit(
          circuit, {.supply = [&](ir::TableId, uint64_t at) { return mpz_class(honest >> at & 1); }});
      pinned += result.pinnedEntries == 3;
      EXPECT_FALSE(spellings > 1 ? result.pinnedEntries == 3 : result.fails())
          << a << " " << b << " " << honest;
    }
  }
  EXPECT_GT(pinned, 0U);
}

} // namespace
} // namespace spc::test

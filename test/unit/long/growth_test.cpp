// Long unrolled programs give the right outputs, from circuits that grow linearly and code that stops
// growing.
#include "compiler/driver/pipeline.h"
#include "compiler/ir/analysis.h"
#include "compiler/passes/pipeline.h"
#include "test/support/opt/source.h"
#include "test/unit/long/agreement.h"

#include <gtest/gtest.h>

namespace spc::test {
namespace {

using codegen::Listed;

struct Form {
  std::string name, source;
  unsigned size = 600;
};

std::vector<Form> forms() {
  std::string sums = "var sums = []; for i in 0..n { x = x + a[i] * a[i]; sums = sums ++ [x]; }";
  return {
      {"list", "output y = [a[i] * a[i] for i in 0..n];", 1100},
      {"list_of_many_shapes", "output y = [if i % 7 < 3 then 0 else a[i]^(i % 5) + i for i in 0..n];"},
      {"list_of_lists", "output y = [[a[i] * a[j] + j for j in 0..20] for i in 0..div(n, 20)];"},
      {"list_under_binders", R"(input wire[50]: n;
          output y = [sum(k: 3) [a[k] * a[i] for i in 0..n][wire[g]] * a[g] for g: 50];)"},
      {"list_of_integers", R"(input wire[n]: 9; let items = [wire[i] * i for i in 0..n];
          output y = [a[0] * (items[(5 * j + 3) % n] + 1) for j: 40];)"},
      {"slice_of_a_list", "let items = [a[i] + i for i in 0..n]; output y = [items[j + 7] for j: n - 100];"},
      {"list_of_running_sums", sums + "output sums;"},
      {"list_in_a_hint", sums + "hint h[i: n] = sums[i]; assert h[n - 1] == x; output h;", 1100},
      {"chain", "for i in 0..n { x = x * x + i; } output x;"},
      {"chain_past_the_deepest", "for i in 0..n { x = x * x + i; } output x;", 5200},
      {"sum", "for i in 0..n { x = x + a[i] * a[(7 * i) % n]; } output x;"},
      {"reused_value", "for i in 0..n { x = x + is_equal(x, a[0] + div(i, 2)); } output x;", 160},
      {"reused_table", R"(var t = [a[0] + j for j: 3];
          for i in 0..n { let same = is_equal(t, a[0] + div(i, 2)); t = [t[j] + same[j] for j: 3]; } output t;)",
       160},
      {"rounds", R"(var s = [a[j] for j in 0..12];
          for r in 0..n {
            s = [(s[j] + r + j)^7 for j in 0..12];
            s = [sum(j in 0..12) (2 + (i * j + i) % 13) * s[j] for i in 0..12];
          }
          output h = s[0];)",
       15},
      {"branching_hint", R"(fn walk(start) {
            var v = int(start) % 1009;
            for i in 0..n { v = (if v % 2 == 0 then div(v, 2) else 3 * v + i) % 1009; }
            return v;
          }
          hint h[i: 5] = walk(a[i]); output h;)"}};
}

class LongProgram : public testing::TestWithParam<Form> {
protected:
  /// Runs `work` on the form at some multiple of its size.
  static void withCircuit(unsigned scale, const std::function<void(const ir::Circuit&)>& work) {
    driver::withLargeStack([&] {
      work(elaborateSource("import std.compare; let n = " + std::to_string(scale * GetParam().size) +
                           "; witness a[n]; var x = a[0];" + GetParam().source));
    });
  }

  struct Sizes {
    /// Of all bodies; and the same with each counted once for every entry of its table, but for hints.
    double nodes = 0, work = 0;
    double linesOfCode = 0;
  };

  static Sizes sizesAt(unsigned scale) {
    Sizes sizes;
    withCircuit(scale, [&](const ir::Circuit& written) {
      ir::Circuit circuit = passes::lowerForArgument(written, {});
      for (const ir::Definition& table : circuit.tables) {
        double nodes = table.body != nullptr ? static_cast<double>(ir::postOrder(table.body).size()) : 0;
        sizes.nodes += nodes;
        sizes.work += ir::isComputed(table) ? nodes * ir::pointCount(table.axes).get_d() : 0;
      }
      std::string code = codegen::generate(plan::planArgument(circuit, {}), {}, codegen::Form::LlvmText);
      sizes.linesOfCode = static_cast<double>(std::ranges::count(code, '\n'));
    });
    return sizes;
  }
};

TEST_P(LongProgram, ProvesTheRightOutputs) {
  withCircuit(1, [](const ir::Circuit& circuit) {
    for (bool optimise : {false, true})
      expectRightProof(circuit, randomInputs(circuit, 1), Listed::PastTheBudget, Listed::PastTheBudget,
                       optimise);
  });
}

// Quadratic growth would give 16. A list's last level of blocks fills up as it grows, which costs a little.
TEST_P(LongProgram, GrowsLinearly) {
  constexpr double mostGrowth = 8, mostLinesOfCode = 100'000;
  Sizes small = sizesAt(1), large = sizesAt(4);
  EXPECT_LT(large.nodes, mostGrowth * small.nodes);
  EXPECT_LE(large.work, mostGrowth * small.work);
  EXPECT_LT(large.linesOfCode, mostLinesOfCode);
}

INSTANTIATE_TEST_SUITE_P(Forms, LongProgram, testing::ValuesIn(forms()),
                         [](const auto& info) { return info.param.name; });

} // namespace
} // namespace spc::test

#include "compiler/ir/parser.h"
#include "compiler/ir/printer.h"
#include "compiler/passes/pipeline.h"
#include "test/support/opt/equivalence.h"
#include "test/support/random/seeds.h"

namespace spc::test {
namespace {

TEST(Equivalence, NoticesAWrongRewrite) {
  auto compare = [](const std::string& rewritten) {
    std::string start = "input a[4]; vertex zero[] = 0; vertex v[i: 4] = a[i] + 1;";
    ir::Circuit original = ir::parse(start + "output v = v; assert v;");
    return whyDifferent(original, ir::parse(start + rewritten), randomInputs(original, 1)).value_or("");
  };
  EXPECT_EQ(compare("output v = v; assert v;"), "");
  EXPECT_EQ(compare("output v = a; assert v;"), "output 'v' differs");
  EXPECT_EQ(compare("output v = v; assert zero;"), "assertion 0 differs");
  EXPECT_EQ(compare("output v = v; assert v unproved;"), "a false statement has none false to prove");
}

TEST(RandomPrograms, PassesKeepTheirMeaning) {
  forRandomPrograms(120, [](const ir::Circuit& circuit, uint64_t seed) {
    InputEntries inputs = randomInputs(circuit, seed);
    for (bool optimise : {false, true})
      EXPECT_EQ(whyDifferent(circuit, passes::lowerForArgument(circuit, {optimise}), inputs).value_or(""), "")
          << "optimise: " << optimise;
  });
}

TEST(RandomPrograms, TextParsesBackToTheSameCircuit) {
  forRandomPrograms(30, [](const ir::Circuit& circuit, uint64_t seed) {
    for (const ir::Circuit& stage : {circuit, passes::lowerForArgument(circuit, {})}) {
      ir::Circuit parsed = ir::parse(ir::print(stage));
      EXPECT_EQ(ir::print(parsed), ir::print(stage));
      ir::Circuit anonymous = ir::parse(ir::print(stage, ir::Locations::Omit));
      EXPECT_EQ(whyDifferent(circuit, anonymous, randomInputs(circuit, seed)).value_or(""), "");
    }
  });
}

} // namespace
} // namespace spc::test

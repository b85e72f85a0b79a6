// The tree of fractions: honest provers on parts of many shapes, and a cheat for each check and challenge.
#include "compiler/ipcp/fraction_vertices.h"
#include "compiler/ir/evaluator.h"
#include "compiler/ir/parser.h"
#include "compiler/ir/printer.h"
#include "compiler/passes/pipeline.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/tables/padding.h"
#include "test/unit/argument/subject.h"

#include <fmt/format.h>

#include <cmath>

namespace spc::test {
namespace {

/// Looks private keys up in a table of 16 rows, with a part for each shape. The parts take turns to have a
/// constant weight, a private weight, and a fingerprint for a key.
class Lookups {
public:
  Lookups(const std::string& field, const std::vector<abi::Shape>& shapes) {
    std::string source = "field " + field + "; challenge r; challenge mix; witness counts[2, 16];";
    std::vector<mpz_class>& counts = entries["counts"] = std::vector<mpz_class>(2 * rows);
    for (size_t part = 0; part < shapes.size(); ++part) {
      bool isWeighted = part % 3 == 1, isFingerprint = part % 3 == 2;
      source += partSource(part, shapes[part], isWeighted, isFingerprint);
      for (uint64_t i = 0; i < entryCount(shapes[part]); ++i) {
        uint64_t key = (i * i + i / 3 + part) % rows, weight = 1 + i % 5;
        entries[fmt::format("k{}", part)].emplace_back(key);
        entries[fmt::format("w{}", part)].emplace_back(weight);
        counts[(isFingerprint ? rows : 0) + key] += isWeighted ? weight : 1;
      }
    }
    circuit = withFractions(source + "vertex used[f: 2, j: 16] = -counts[f, j];"
                                     "vertex below[f: 2, j: 16] = r - (j + f * mix * j);");
    for (mpz_class& count : counts)
      count = circuit.field.fromInteger(count);
  }

  Subject subject(const Build& build) const {
    Subject made(circuit, build);
    made.entries = entries;
    return made;
  }

  ir::Circuit circuit;
  LoadedProgram::Entries entries;

private:
  static constexpr uint64_t rows = 16;

  static std::string partSource(size_t part, const abi::Shape& shape, bool isWeighted, bool isFingerprint) {
    std::vector<std::string> binders, indices;
    for (uint64_t size : shape) {
      indices.push_back(fmt::format("i{}", indices.size()));
      binders.push_back(fmt::format("{}: {}", indices.back(), size));
    }
    auto bracketed = [&](const auto& items) {
      return shape.empty() ? "" : fmt::format("[{}]", fmt::join(items, ", "));
    };
    std::string key = fmt::format("k{}{}", part, bracketed(indices));
    return fmt::format(
        "witness k{0}{1}; witness w{0}{1}; vertex above{0}{2} = {3}; vertex below{0}{2} = r - ({4});", part,
        bracketed(shape), bracketed(binders),
        isWeighted ? fmt::format("w{}{}", part, bracketed(indices)) : "1",
        isFingerprint ? key + " + mix * " + key : key);
  }
};

/// Whole blocks of padding, ragged blocks, padding among the lanes, parts that share a block, and scalars.
const std::vector<abi::Shape> manyShapes = {{3, 2100}, {4500}, {700, 3}, {5, 3, 130}, {2048}, {},
                                            {5},       {1},    {3, 3},   {},          {300}};

void expectProvedIffTrue(const Lookups& lookups, const Build& build) {
  Subject subject = lookups.subject(build);
  EXPECT_TRUE(failsNone(subject.audit(Play{})));
  subject.entries["k0"].back() = 16;
  bool hides = subject.program().interface().zeroKnowledge;
  EXPECT_TRUE(failsOnly(subject.audit(Play{}), hides ? Check::Pad : Check::Combiner, hides ? "" : "level 0"));
}

TEST(Fractions, AreProvedInEveryField) {
  for (const char* field : {"goldilocks", "koalabear", "bn254"}) {
    SCOPED_TRACE(field);
    expectProvedIffTrue(Lookups(field, manyShapes), {.plan = {}});
  }
  expectProvedIffTrue(Lookups("prime(7681)", {{5}, {3, 3}, {}}), {.plan = {.securityBits = 20}});
}

TEST(Fractions, AreProvedAtEverySize) {
  Build build{.optimise = false, .plan = {.zeroKnowledge = plan::ZeroKnowledge::Off}};
  for (uint64_t size : {1, 400, 1000, 2000, 2049, 16384, 50000}) {
    SCOPED_TRACE(size);
    expectProvedIffTrue(Lookups("goldilocks", {{size}}), build);
  }
  Subject lone(withFractions("input a; challenge r; vertex above = a - 3; vertex below = r;"), build);
  EXPECT_TRUE(failsNone(lone.audit(Play{})));
  lone.entries["a"] = {4};
  EXPECT_TRUE(failsOnly(lone.audit(Play{}), Check::Combiner, "level 0"));
}

// The first and the third part have whole groups of plain leaves, over F and over E. So does the fourth,
// between its stretches of padding.
TEST(Fractions, AreProvedByTheFasterPath) {
  for (const char* field : {"goldilocks", "koalabear", "bn254"}) {
    SCOPED_TRACE(field);
    expectProvedIffTrue(Lookups(field, {{33000}, {9000}, {2, 8192}, {3, 16500}}), {.plan = {}});
  }
}

TEST(Fractions, GiveOneProofWhateverTheThreadsAndTheKernels) {
  Lookups lookups("goldilocks", manyShapes);
  Subject subject = lookups.subject({});
  Bytes alone;
  withThreads(1, [&] { alone = subject.prove().proof; });
  withThreads(5, [&] { EXPECT_EQ(subject.prove().proof, alone); });
  EXPECT_EQ(lookups.subject({.code = {.vectorBytes = 16, .listed = codegen::Listed::All}}).prove().proof,
            alone);
}

TEST(Fractions, MeanTheSameAsTextAndAsPlainVertices) {
  Lookups lookups("goldilocks", {{3, 7}, {9}, {2, 1}, {}});
  ir::Circuit lowered = passes::lowerForArgument(lookups.circuit, {});
  for (const ir::Circuit& circuit :
       {lookups.circuit, ir::parse(ir::print(lowered), "text"), ipcp::addFractionsByVertices(lowered)}) {
    LoadedProgram::Entries entries = lookups.entries;
    EXPECT_EQ(ir::evaluate(circuit, entries).holds, std::vector{true});
    entries["w1"][8] += 1;
    EXPECT_EQ(ir::evaluate(circuit, entries).holds, std::vector{false});
  }
}

TEST(Fractions, CostEvaluationNothing) {
  Subject subject(withFractions(sourceOf("fractions")));
  for (const abi::FractionSum::Operand& operand : subject.plan().fractionSums.at(0).operands)
    EXPECT_TRUE(subject.program().evaluation().tables[operand.edge.table].onDemand);
  EXPECT_TRUE(subject.program().evaluation().assertions.empty());
}

/// Eight leaves, and so three levels. In the clear, each check that fails has a name.
class FractionCheats : public testing::Test {
protected:
  static Subject build(plan::ZeroKnowledge hiding) {
    return Subject(withFractions(sourceOf("fractions")), {.plan = {.zeroKnowledge = hiding}});
  }

  Subject open = build(plan::ZeroKnowledge::Off), hidden = build(plan::ZeroKnowledge::On);
};

// Doubling one child's p and q and halving the other's leaves their parent as it was.
TEST_F(FractionCheats, ALieThatPassesOneLevelIsStoppedByTheNext) {
  for (size_t level = 0; const char* next : {"level 1", "level 2", "the leaves"}) {
    Play cheat{.onSaid = [level = level++](Said kind, size_t before, Element& value) {
      Element two = value.field().fromInteger(2);
      if (kind == Said::Operand && before / 4 == level)
        value *= before % 4 < 2 ? two : two.inverse();
    }};
    EXPECT_TRUE(failsOnly(open.audit(cheat), Check::Combiner, next));
    EXPECT_TRUE(failsOnly(hidden.audit(cheat), Check::Pad));
  }
}

TEST_F(FractionCheats, KeysThatAreNotTheWitnessesAreRefused) {
  for (Subject subject : {open, hidden}) {
    abi::TableId key =
        subject.plan().fractionSums[0].operands[subject.plan().fractionSums[0].parts[0].key].edge.table;
    subject.entries["w"][2] += 1;
    Failures failures = subject.audit(Play{.onTable = [&](abi::TableId id, const WritableTable& table) {
      if (id == key)
        addTo(table, 2, -1);
    }});
    EXPECT_TRUE(subject.plan().padSize != 0 ? failsOnly(failures, Check::Pad)
                                            : failsOnly(failures, Check::Combiner, "private tables"));
  }
}

// The sum is false, and the prover makes the root's numerator zero by a lie about p1, or about q1. The first
// is forgotten only if mu is zero, and the second also if lambda is.
TEST_F(FractionCheats, ALieAboutTheRootsChildrenNeedsALuckyChallenge) {
  open.entries["w"][2] += 1;
  // The program's r comes first.
  constexpr size_t mu = 1, lambda = 2, none = SIZE_MAX;
  auto audit = [&](size_t lied, size_t zeroed) {
    Play play{.coins = Coins{.choose = [=](size_t before, const WritableTable& drawn) {
                if (before == zeroed)
                  drawn.clear();
              }}};
    Elements said;
    play.onSaid = [&](Said kind, size_t, Element& value) {
      if (kind == Said::Operand)
        said.push_back(value);
    };
    open.prove(play);
    Element lie = lied == 2 ? -said[0] * said[3] * said[1].inverse() : -said[2] * said[1] * said[0].inverse();
    play.onSaid = [&](Said kind, size_t before, Element& value) {
      if (kind == Said::Operand && before == lied)
        value = lie;
    };
    return open.audit(play);
  };
  EXPECT_TRUE(failsOnly(audit(2, none), Check::Combiner, "level 1"));
  EXPECT_TRUE(failsOnly(audit(3, none), Check::Combiner, "level 1"));
  EXPECT_TRUE(failsOnly(audit(2, lambda), Check::Combiner, "level 1"));
  EXPECT_TRUE(failsNone(audit(2, mu)));
  EXPECT_TRUE(failsNone(audit(3, lambda)));
}

// Five keys, each twice, make the numerator vanish at each key and at up to four more points.
TEST(Fractions, AFalseSumPassesLessOftenThanPrinted) {
  constexpr int64_t prime = 251;
  Subject subject(withFractions("field prime(251); input a[5]; challenge r;"
                                "vertex above[k: 2, i: 5] = 1; vertex below[k: 2, i: 5] = r - a[i];"),
                  {.plan = {.securityBits = 1, .extension = 1}});
  subject.entries["a"] = {10, 20, 30, 40, 50};
  unsigned accepted = 0;
  for (int64_t r = 0; r < prime; ++r) {
    Coins coins{.choose = [&](size_t before, const WritableTable& drawn) {
      if (before == 0 && drawn.size() != 0)
        drawn.set(0, drawn.field().fromInteger(r));
    }};
    accepted += subject.verdict(subject.prove({.coins = coins}).proof, coins) ? 0 : 1;
  }
  EXPECT_NEAR(std::exp2(-subject.program().interface().securityBits) * prime, 10, 1e-6);
  EXPECT_GE(accepted, 5U);
  EXPECT_LE(accepted, 10U);
}

} // namespace
} // namespace spc::test

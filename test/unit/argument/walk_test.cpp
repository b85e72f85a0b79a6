// Provers that lie about a vertex, an assert or the padding, on every kind of step.
#include "compiler/ir/printer.h"
#include "compiler/passes/pipeline.h"
#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/verifier/walk.h"
#include "runtime/core/tables/padding.h"
#include "test/support/opt/source.h"
#include "test/unit/argument/subject.h"

#include <cmath>
#include <set>

namespace spc::test {
namespace {

const std::string walked[] = {"chain", "wiring", "joins", "asserts", "copies", "waves"};

void forEachWalk(const std::function<void(const Subject&)>& visit) {
  for (const std::string& name : walked) {
    for (bool optimise : {false, true}) {
      SCOPED_TRACE(name + (optimise ? "" : " at -O0"));
      visit(example(name, optimise));
    }
  }
}

/// By position.
std::vector<bool> realEntries(const abi::TablePlan& table) {
  std::vector<bool> isReal(powerOfTwo(table.bits));
  for (uint64_t i = 0, count = entryCount(table.axes); i < count; ++i)
    isReal[paddedPosition(table.axes, i)] = true;
  return isReal;
}

/// Changes the chosen positions of one table. All that reads it is computed from the lie.
Play lyingAbout(abi::TableId lied, const std::function<bool(uint64_t)>& isChosen) {
  return {.onTable = [=](abi::TableId id, const WritableTable& table) {
    for (uint64_t position = 0; id == lied && position < table.size(); ++position)
      if (isChosen(position))
        addTo(table, position, static_cast<int64_t>(position) + 1);
  }};
}

/// A lie that nothing reads does no harm, and may pass.
void expectRefusedOrHarmless(const Subject& subject, const Play& cheat) {
  argument::Proved proved = subject.prove(cheat);
  if (!subject.verdict(proved.proof)) {
    EXPECT_EQ(subject.valuesOf(proved.outputs), subject.valuesOf(subject.prove().outputs));
  }
}

TEST(Walk, TheProgramsHaveEveryKindOfStep) {
  std::set<std::string> kinds;
  forEachWalk([&](const Subject& subject) {
    auto schedules = abi::deserialise<abi::ArgumentSchedule>(subject.program().schedule()).steps;
    for (size_t number = 0; const abi::Step& step : subject.plan().steps) {
      const abi::StepSchedule& schedule = schedules[number++];
      if (step.isWeighted)
        kinds.insert(step.forwards                                 ? "reweighs"
                     : (step.factoredMask() & step.roundMask) != 0 ? "factored"
                                                                   : "");
      kinds.insert(step.forwards                        ? "forwards"
                   : step.roundMask == 0                ? "direct"
                   : step.isWeighted                    ? "weighted"
                   : !schedule.isStreamed               ? "dense"
                   : schedule.join.sparseGroups.empty() ? "streamed"
                                                        : "sparse");
      for (const abi::Operand& operand : step.summand.operands)
        for (const abi::Link& link : operand.edge ? operand.edge->links : std::vector<abi::Link>{})
          kinds.insert(std::array{"gather", "scatter", "bounded", "prefix"}[static_cast<size_t>(link.kind)] +
                       std::string(link.automaton ? "" : " by table"));
    }
    for (const abi::TablePlan& table : subject.program().evaluation().tables)
      kinds.insert(table.name == "asserts" ? "merged asserts" : table.name == "all.1" ? "product tree" : "");
  });
  for (const char* kind :
       {"forwards", "direct", "weighted", "dense", "streamed", "sparse", "gather", "gather by table",
        "scatter by table", "bounded", "prefix", "merged asserts", "product tree", "reweighs", "factored"})
    EXPECT_TRUE(kinds.contains(kind)) << kind;
}

TEST(Walk, TheProgramsGiveWorkToEveryRewrite) {
  for (const char* pass :
       {"simplify-indices", "inline-copies", "share-common-vertices", "eliminate-variables",
        "inline-vertices", "hoist-subexpressions", "form-scans", "form-scatters", "merge-asserts"}) {
    EXPECT_TRUE(std::ranges::any_of(walked, [&](const std::string& name) {
      ir::Circuit lowered = passes::lowerForArgument(elaborateSource(sourceOf(name)), {.optimise = false});
      return ir::print(passes::runPasses(lowered, {pass})) != ir::print(lowered);
    })) << pass;
  }
}

TEST(Walk, ALieAboutAnyOneVertexIsRefused) {
  forEachWalk([](const Subject& subject) {
    std::set<abi::TableId> computed, vertices;
    ASSERT_TRUE(failsNone(
        subject.audit(Play{.onTable = [&](abi::TableId id, const WritableTable&) { computed.insert(id); }})));
    const abi::ArgumentPlan& plan = subject.plan();
    for (const abi::Step& step : plan.steps)
      if (computed.contains(step.table) && std::ranges::count(plan.zeros, step.table) == 0)
        vertices.insert(step.table);
    EXPECT_FALSE(vertices.empty());

    for (abi::TableId id : vertices) {
      const abi::TablePlan& table = subject.program().evaluation().tables[id];
      SCOPED_TRACE(table.name);
      std::vector<bool> isReal = realEntries(table);
      Failures failures =
          subject.audit(lyingAbout(id, [&](uint64_t at) { return table.isSparse || isReal[at]; }));
      // A lie can also make an assert false. Otherwise one equation stands between it and acceptance.
      EXPECT_FALSE(failures.empty());
      if (plan.zeros.empty() && !failures.empty()) {
        EXPECT_TRUE(failsOnly(failures, failures[0].check == Check::Pad ? Check::Pad : Check::Combiner));
      }
      uint64_t last = paddedPosition(table.axes, entryCount(table.axes) - 1);
      for (uint64_t position : {uint64_t{0}, last, last + 1})
        expectRefusedOrHarmless(subject, lyingAbout(id, [&](uint64_t at) { return at == position; }));
    }
  });
}

TEST(Walk, EachFalseAssertIsRefused) {
  for (bool optimise : {false, true}) {
    for (const char* name : {"a", "b", "c", "d", "e"}) {
      for (size_t position : {0, 10}) {
        Subject subject = example("asserts", optimise);
        subject.entries[name][position] += 1;
        EXPECT_TRUE(failsOnly(subject.audit(Play{}), Check::Pad)) << name << position;
      }
    }
  }
}

TEST(Walk, MergedAssertsDoNotCancel) {
  // Where p is 2, these make a a - p p equal to -3 and c c - c p equal to 3.
  Subject subject = example("asserts");
  for (auto& [name, values] : subject.entries)
    values[0] = name == "a" ? 1 : name == "c" ? 3 : 2;
  EXPECT_TRUE(failsOnly(subject.audit(Play{}), Check::Pad));
  Coins ones{.choose = [](size_t before, const WritableTable& drawn) {
    // The first challenge is r, and the asserts' weights follow it.
    for (uint64_t i = 0; before == 1 && i < drawn.size(); ++i)
      drawn.set(i, drawn.field().one());
  }};
  EXPECT_TRUE(failsNone(subject.audit(Play{.coins = ones})));
}

Subject withoutBounds(const Subject& subject) {
  return subject.with([](abi::ArgumentPlan& plan, abi::Interface&) {
    for (abi::Step& step : plan.steps) {
      for (abi::Operand& operand : step.summand.operands) {
        if (!operand.edge)
          continue;
        std::erase_if(operand.edge->links, [&](const abi::Link& link) {
          std::vector<unsigned> from = bitPositions(link.vertexMask), to = bitPositions(link.tableMask);
          for (size_t i = 0; link.kind == abi::Link::Kind::Bounded && i < to.size(); ++i)
            operand.edge->sources[to[i]] = static_cast<int8_t>(from[i]);
          return link.kind == abi::Link::Kind::Bounded;
        });
      }
    }
  });
}

// A shrunk plan commits to all of the padding, where the planner's leaves some out.
TEST(Padding, ATotalThatCountsItIsRefused) {
  Subject subject = example("small").shrunk();
  Element claimed = subject.field().fromSpelling(subject.valuesOf(subject.prove().outputs)["total"][0] + 100);
  Play cheat{.onTable = [&](abi::TableId id, const WritableTable& table) {
    if (id == subject.table("w"))
      addTo(table, 7, 100);
    if (id == subject.table("total"))
      table.set(0, claimed);
  }};
  EXPECT_TRUE(failsOnly(subject.audit(cheat), Check::Pad));
  EXPECT_TRUE(failsNone(withoutBounds(subject).audit(cheat)));
}

TEST(Padding, FillingItNeverChangesWhatIsProved) {
  forEachWalk([](const Subject& subject) {
    for (const abi::Tree& tree : subject.plan().trees) {
      for (const abi::Tree::Member& member : tree.tables) {
        std::vector<bool> isReal = realEntries(subject.program().evaluation().tables[member.table]);
        expectRefusedOrHarmless(subject.shrunk(),
                                lyingAbout(member.table, [&](uint64_t at) { return !isReal[at]; }));
      }
    }
  });
}

/// The verifier, noting the positions of the first tree to which its claims give any weight.
class WeightWatcher : public argument::Party {
public:
  explicit WeightWatcher(const TableStore& store) : Party(store), store_(store) {}

  void beginStep(const abi::Step& step, const std::vector<argument::Claim>& claims,
                 const Elements&) override {
    if (step.table != store_.program().evaluation().tables.size())
      return;
    for (uint64_t position = 0; position < powerOfTwo(step.summand.bits); ++position) {
      Elements point;
      for (unsigned bit = 0; bit < step.summand.bits; ++bit)
        point.push_back(store_.field().nth(position >> bit & 1));
      isWeighed.push_back(!argument::mergedWeightAt(store_, claims, point).isZero());
    }
  }

  std::vector<bool> isWeighed;

private:
  const TableStore& store_;
};

bool weighsOnlyRealEntries(const Subject& subject) {
  const std::vector<abi::TablePlan>& tables = subject.program().evaluation().tables;
  Bytes zeros(1 << 16);
  Auditor transcript(subject.field(), zeros);
  TableStore store(subject.program(), subject.publicInputs());
  for (abi::TableId output : subject.program().evaluation().outputs)
    store.put(output, WritableTable(subject.field(), Over::Base, powerOfTwo(tables[output].bits)));
  store.drawChallenges(transcript);
  argument::Channel channel(transcript, subject.plan().padSize);
  WeightWatcher watcher(store);
  argument::walk(subject.plan(), store, channel, watcher, {});

  const abi::Tree& tree = subject.plan().trees[0];
  std::vector<bool> isReal(powerOfTwo(tree.bits));
  for (const abi::Tree::Member& member : tree.tables) {
    std::vector<bool> own = realEntries(tables[member.table]);
    std::copy(own.begin(), own.end(), isReal.begin() + static_cast<ptrdiff_t>(member.offset));
  }
  return watcher.isWeighed == isReal;
}

TEST(Padding, NeitherItNorAGapInATreeHasWeight) {
  auto check = [](const Subject& subject) {
    if (subject.plan().trees.empty())
      return;
    EXPECT_TRUE(weighsOnlyRealEntries(subject));
    EXPECT_FALSE(weighsOnlyRealEntries(withoutBounds(subject)));
  };
  forEachWalk(check);
  check(example("indices", false));
  check(example("indices"));
  check(example("small"));
  check(example("published"));
}

constexpr uint64_t tinyPrime = 17;

Subject overTinyField(const std::string& source) {
  return Subject("field prime(17);" + source, {false, {.securityBits = 1, .extension = 1}});
}

/// Of all the ways in which two challenges can fall, in how many the proof is accepted.
uint64_t acceptedPairs(const Subject& subject, const std::function<void(Bytes&, const Elements&)>& forge) {
  uint64_t accepted = 0;
  for (uint64_t pair = 0; pair < tinyPrime * tinyPrime; ++pair) {
    Elements challenges = {subject.field().nth(pair / tinyPrime), subject.field().nth(pair % tinyPrime)};
    Coins coins{.choose = [&](size_t before, const WritableTable& drawn) {
      for (uint64_t i = 0; i < drawn.size(); ++i)
        drawn.set(i, challenges.at(before + i));
    }};
    Bytes proof = subject.prove({.coins = coins}).proof;
    forge(proof, challenges);
    accepted += subject.verdict(proof, coins) ? 0 : 1;
  }
  return accepted;
}

double printedPairs(const Subject& subject) {
  return std::exp2(-subject.program().interface().securityBits) * tinyPrime * tinyPrime;
}

// The best cheat adds to each round a multiple of (X - 2)(X - 3)(X - 4), and is free once a challenge
// is one of those roots.
TEST(TinyField, TheBestSumcheckCheatMeetsThePrintedBound) {
  Subject subject = overTinyField("input a[4]; vertex s = sum(i: 4) a[i]^3; output s;");
  const Field& field = subject.field();
  auto forge = [&](Bytes& proof, const Elements& challenges) {
    size_t at = abi::proofHeaderBytes, width = field.wordBytes();
    abi::writeWord((abi::readWord(&proof[at], width) + 1) % tinyPrime, &proof[at], width);
    Element error = field.one();
    for (const Element& r : challenges) {
      // The cubic's values at 0 and 1 add up to -30. Its linear coefficient is not sent.
      error *= field.fromInteger(-30).inverse();
      for (int64_t coefficient : {-24, -9, 1}) {
        Element sent(field);
        std::memcpy(sent.data(), &proof[at += width], width);
        sent += error * field.fromInteger(coefficient);
        std::memcpy(&proof[at], sent.data(), width);
      }
      for (int64_t root : {2, 3, 4})
        error *= r - field.fromInteger(root);
    }
  };
  uint64_t accepted = acceptedPairs(subject, forge);
  EXPECT_EQ(accepted, 17 * 17 - 14 * 14U);
  // The bound is for one round, and an interactive cheat has two tries.
  EXPECT_LE(accepted, 2 * printedPairs(subject));
  EXPECT_NEAR(printedPairs(subject), 3 * 17, 1e-6);
  EXPECT_EQ(acceptedPairs(subject, [](Bytes&, const Elements&) {}), 17 * 17U);
}

// One hash gives both r and the assert's point, so the larger of their two errors is not a bound.
TEST(TinyField, AFalseAssertPassesLessOftenThanPrinted) {
  Subject subject =
      overTinyField("input a[2]; challenge r; assert forall(i: 2) (r - 1) * (r - 2) * a[i] == 0;");
  uint64_t accepted = acceptedPairs(subject, [](Bytes&, const Elements&) {});
  EXPECT_EQ(accepted, 2 * 17 + 15U);
  EXPECT_LE(accepted, printedPairs(subject));
}

} // namespace
} // namespace spc::test

// Proofs and commitments as files: what they are bound to, and what damage does to them.
#include "runtime/argument/commitment/published.h"
#include "runtime/base/support/parallel.h"
#include "test/unit/argument/subject.h"

#include <set>

namespace spc::test {
namespace {

class FirstChallenge : public Auditor {
public:
  using Auditor::Auditor;
  void fill(const WritableTable& table) override {
    Auditor::fill(table);
    if (value.empty() && table.size() != 0)
      value = table[0].toString();
  }

  std::string value;
};

std::string firstChallenge(const Subject& subject, ByteSpan proof) {
  Progress progress;
  FirstChallenge transcript(subject.field(), proof);
  try {
    argument::verify(subject.program(), subject.publicInputs(), subject.commitments, transcript, progress);
  } catch (const argument::Refusal&) {
    // Under other challenges the Merkle paths have other lengths.
    EXPECT_FALSE(transcript.value.empty());
  }
  return transcript.value;
}

TEST(Statement, AnyOneChangeChangesTheFirstChallenge) {
  Subject subject(R"(
    input x[3]; input sparse m[4, 4]; input key[2]: 3; input unused; input large[20000];
    committed t[2]; committed other[2]; witness w[2];
    vertex y[i: 2] = sum(j: 4) m[i, j] * x[key[i]] * t[i] * w[i];
    vertex z = large[0] + other[0];
    output y; output z;)");
  subject.publish("t");
  subject.publish("other");
  Bytes proof = subject.prove().proof;
  std::string original = firstChallenge(subject, proof);
  std::set<std::string> seen = {original};
  auto expectNew = [&](const Subject& changed, ByteSpan bytes, const std::string& what) {
    EXPECT_TRUE(seen.insert(firstChallenge(changed, bytes)).second) << what;
  };

  const std::pair<std::string, size_t> places[] = {
      {"x", 0},   {"x", 2},      {"m", 0},     {"m", 1},         {"m", 15},
      {"key", 0}, {"unused", 0}, {"large", 0}, {"large", 10000}, {"large", 19999}};
  for (const auto& [name, position] : places) {
    Subject changed = subject;
    changed.entries[name][position] += 1;
    expectNew(changed, proof, name);
  }
  Subject moved = subject;
  std::swap(moved.entries["m"][1], moved.entries["m"][2]);
  expectNew(moved, proof, "the position of a sparse entry");
  for (const char* name : {"t", "other"}) {
    Subject changed = subject;
    changed.commitments[name].back() ^= 1;
    expectNew(changed, proof, name);
  }
  expectNew(subject.with([](abi::ArgumentPlan& plan, abi::Interface&) { ++plan.chainLength; }), proof,
            "the chain");
  Bytes foreign = proof;
  foreign[abi::proofHeaderBytes - 1] ^= 1;
  expectNew(subject.with([](abi::ArgumentPlan&, abi::Interface& interface) { interface.digest.back() ^= 1; }),
            foreign, "the digest");

  // Three outputs, and the roots of the witness tree and of two masks. Messages come next.
  size_t end = abi::proofHeaderBytes + 3 * 8 + 3 * subject.plan().trees[0].opening.levels[0].digestBytes;
  for (size_t at = abi::proofHeaderBytes; at <= end; ++at) {
    Bytes changed = proof;
    changed[at] ^= 1;
    if (at < end)
      expectNew(subject, changed, "byte " + std::to_string(at));
    else
      EXPECT_EQ(firstChallenge(subject, changed), original);
  }
}

TEST(Statement, TheDigestCoversTheCircuitAndTheParameters) {
  const std::string source = R"(field goldilocks; input a[4, 4]; input key[4]: 4; witness w[4]; challenge r;
    let table = [1, 2, 3, 5]; hint h[i: 4] = w[i] * 7;
    vertex v[i: 4] = sum(j: 4) a[i, j] * w[key[j]] * table[j] + 9;
    assert forall(i: 4) r * h[i] == r * w[i] * 7, "message"; output v;)";
  auto edited = [&](const std::string& from, const std::string& to) {
    std::string text = source;
    return planSource(text.replace(text.find(from), from.size(), to), {}).interface.digest;
  };
  Digest original = planSource(source, {}).interface.digest;
  std::set<Digest> seen = {original};
  const std::pair<std::string, std::string> edits[] = {{"goldilocks", "bn254"},
                                                       {"a[4, 4]", "a[5, 4]"},
                                                       {"input a", "input sparse a"},
                                                       {"input a", "witness a"},
                                                       {"witness w", "committed w"},
                                                       {"]: 4", "]: 3"},
                                                       {"3, 5]", "3, 6]"},
                                                       {"a[i, j]", "a[j, i]"},
                                                       {"key[j]", "key[i]"},
                                                       {"key[j]", "j"},
                                                       {"sum(j: 4)", "sum(j: 3)"},
                                                       {"+ 9", "+ 8"},
                                                       {"+ 9", "- 9"},
                                                       {"forall(i: 4)", "forall(i: 3)"},
                                                       {"7, ", "6, "},
                                                       {"output v", "output signed v"},
                                                       {"output v;", "output v; output h;"},
                                                       {"challenge r", "input r"}};
  for (const auto& [from, to] : edits)
    EXPECT_TRUE(seen.insert(edited(from, to)).second) << to;
  for (const plan::Options& options : {plan::Options{plan::ZeroKnowledge::Off, 40, 2},
                                       {.securityBits = 41, .extension = 2},
                                       {.securityBits = 40, .extension = 3},
                                       {.securityBits = 40, .extension = 2, .favour = abi::Favour::Size}})
    EXPECT_TRUE(seen.insert(planSource(source, {true, options}).interface.digest).second);

  EXPECT_EQ(edited("message", "another"), original);
  EXPECT_EQ(edited("w[i] * 7;", "w[i] * 8;"), original);
}

TEST(Damage, EveryChangedByteAndEveryTruncationIsRefused) {
  auto grinding = [](abi::ArgumentPlan& plan, abi::Interface&) {
    plan.padOpening.levels[0].grindingBits = 4;
  };
  Subject published = example("published").shrunk().with([](abi::ArgumentPlan& plan, abi::Interface&) {
    plan.requiredBits = 4;
  });
  published.publish("t");
  for (const Subject& subject :
       {example("joins"), example("small", true, plan::ZeroKnowledge::Off).shrunk(2),
        example("small").shrunk().with(grinding), example("small").shrunk(3), published}) {
    Bytes proof = subject.prove().proof;
    ASSERT_EQ(subject.verdict(proof), std::nullopt);
    for (size_t at = 0; at < proof.size(); ++at) {
      Bytes changed = proof;
      changed[at] ^= 1 << (at / 8 + at) % 8;
      EXPECT_NE(subject.verdict(changed), std::nullopt) << "byte " << at << " of " << proof.size();
      EXPECT_EQ(subject.verdict(ByteSpan(proof).first(at)), Check::Truncated) << "cut at " << at;
    }
  }
}

class Committed : public testing::Test {
protected:
  Committed() {
    subject.publish("t", 2);
    subject.openings["t"].spend = [this](uint64_t columns, uint64_t budget) {
      spent.emplace_back(columns, budget);
    };
  }

  Bytes proveAsReleased() const {
    Progress progress;
    return argument::prove(subject.program(), subject.inputs(), subject.openings, progress).proof;
  }

  /// The message of the UserError with which the verifier refuses the commitment.
  std::string complaint(const Bytes& commitment, ByteSpan proof) {
    subject.commitments["t"] = commitment;
    try {
      return subject.verdict(proof) ? "rejected" : "accepted";
    } catch (const UserError& error) {
      return error.what();
    }
  }

  Subject subject = example("published");
  std::vector<std::pair<uint64_t, uint64_t>> spent;
};

TEST_F(Committed, AProofSpendsItsShareOfTheBlinders) {
  EXPECT_EQ(subject.verdict(proveAsReleased()), std::nullopt);
  auto commitment = argument::Commitment::decode(subject.commitments["t"], "t", subject.field().spec(), {6});
  abi::Level level = commitment.opening("t", subject.program().interface(), subject.plan()).levels[0];
  EXPECT_EQ(spent, (decltype(spent){{level.queries, level.blinders}}));
  EXPECT_EQ(level.blinders / level.queries, 2U);
}

TEST_F(Committed, OtherDataSpendsNothing) {
  subject.entries["t"][5] += 1;
  EXPECT_THROW(proveAsReleased(), UserError);
  EXPECT_TRUE(spent.empty());
}

TEST_F(Committed, NoProofLeavesIfTheOpeningIsNotRecorded) {
  subject.openings["t"].spend = [](uint64_t, uint64_t) { throw UserError("used up"); };
  EXPECT_THROW(proveAsReleased(), UserError);
}

TEST_F(Committed, AnotherProgramOpensIt) {
  Subject other("committed t[6]; witness w[6]; vertex s = sum(i: 6) t[5 - i] * w[i]; output s;",
                {true, {.securityBits = 50, .extension = 3}});
  other.openings = subject.openings;
  other.commitments = subject.commitments;
  EXPECT_TRUE(failsNone(other.audit(Play{})));
  EXPECT_EQ(spent.size(), 1U);
}

// At this level, version 1's code needs a degree more than the shortest code would.
TEST(Committed110Bits, OneThatVersion1MadeStillOpens) {
  const std::string source = "field koalabear; committed t[65536]; output s = sum(i: 65536) t[i]^2;";
  Subject released(source, {.plan = {.securityBits = 110, .version = abi::ProofVersion(1)}});
  Subject latest(source, {.plan = {.securityBits = 110}});
  for (uint64_t proofs : {16, 64}) {
    released.publish("t", proofs);
    latest.openings = released.openings;
    latest.commitments = released.commitments;
    EXPECT_TRUE(failsNone(latest.audit(Play{})));
  }
}

TEST_F(Committed, AnotherCommitmentIsRefused) {
  Bytes proof = proveAsReleased(), own = subject.commitments["t"];
  subject.publish("t", 2);
  EXPECT_EQ(complaint(subject.commitments["t"], proof), "rejected");

  const abi::BaseField& field = subject.field().spec().base;
  auto commitment = argument::Commitment::decode(own, "t", subject.field().spec(), {6});
  for (const Digest& other :
       {argument::Commitment::subjectOf(field, {7}), argument::Commitment::subjectOf(field, {2, 3}),
        argument::Commitment::subjectOf(*abi::BaseField::named("babybear"), {6})}) {
    commitment.subject = other;
    EXPECT_EQ(complaint(commitment.encode(), proof),
              "the commitment for 't' was made for another field or another shape");
  }
  EXPECT_EQ(complaint(own, proof), "accepted");
}

TEST_F(Committed, AWeakOneIsRefused) {
  Subject weak = subject.with([](abi::ArgumentPlan& plan, abi::Interface&) { plan.requiredBits = 5; });
  weak.publish("t");
  Bytes proof = weak.prove().proof;
  EXPECT_EQ(weak.verdict(proof), std::nullopt);
  EXPECT_NE(complaint(weak.commitments["t"], proof).find("cannot be opened with this program's 40 bits"),
            std::string::npos);
  subject.openings = weak.openings;
  EXPECT_THROW(proveAsReleased(), UserError);
}

TEST_F(Committed, EveryChangedBitAndEveryTruncationIsRefused) {
  Bytes proof = proveAsReleased(), own = subject.commitments["t"];
  for (size_t bit = 0; bit < 8 * own.size(); ++bit) {
    Bytes changed = own;
    changed[bit / 8] ^= 1 << bit % 8;
    EXPECT_NE(complaint(changed, proof), "accepted") << bit;
  }
  for (Bytes cut = own; !cut.empty();) {
    cut.pop_back();
    EXPECT_EQ(complaint(cut, proof).find("the commitment for 't' is "), 0U) << cut.size();
  }
}

// Whoever publishes a commitment chooses its sizes. None may lower the level or break the verifier.
TEST_F(Committed, AnySizesKeepTheLevel) {
  Bytes proof = proveAsReleased();
  auto commitment = argument::Commitment::decode(subject.commitments["t"], "t", subject.field().spec(), {6});
  size_t usable = 0;
  for (uint8_t rowBits : {0, 3, 4}) {
    for (uint8_t codeBits : {0, 4, 7, 8, 17, 18, 22, 23, 32, 33, 255}) {
      for (uint64_t blinders : {uint64_t{0}, uint64_t{1}, uint64_t{119}, abi::mostBlinders - 9,
                                abi::mostBlinders, ~uint64_t{0}}) {
        commitment.level = {rowBits, uint64_t{8} >> std::min<int>(rowBits, 3), blinders, codeBits};
        std::string said = complaint(commitment.encode(), proof);
        EXPECT_NE(said, "accepted");
        if (said != "rejected")
          continue;
        ++usable;
        abi::OpeningPlan opening = commitment.opening("t", subject.program().interface(), subject.plan());
        EXPECT_GE(opening.security(subject.field().spec().size()), 40 * abi::oneBit);
        EXPECT_LE(opening.levels[0].queries, blinders);
      }
    }
  }
  EXPECT_GT(usable, 10U);
}

TEST(Repeatability, TheProofDoesNotDependOnVectorsOrThreads) {
  const std::string source = R"(
    input x[200, 250]; input key[200]: 250; witness w[200, 250]; witness v[250];
    hint h[i: 200, j: 250] = w[i, j] * v[j];
    assert forall(i: 200, j: 250) h[i, j] == w[i, j] * v[j];
    vertex y[i: 200] = sum(j: 250) h[i, j] * x[i, j] * w[i, (j + 1) % 250];
    vertex running[i: 200] = sum(j: 200) (j <= i) * y[j] * v[key[j]];
    output running;)";
  std::vector<codegen::Options> targets = {{.vectorBytes = 16}, {.vectorBytes = 32}, {.vectorBytes = 64}};
#ifdef __x86_64__
  targets.push_back({.cpu = "x86-64"});
#endif
  Bytes first;
  for (const codegen::Options& target : targets) {
    Subject subject(source, {true, {}, target});
    for (unsigned threads : first.empty() ? std::vector{1U, 2U, 5U} : std::vector{2U}) {
      withThreads(threads, [&] {
        Bytes proof = subject.prove().proof;
        first = first.empty() ? proof : first;
        EXPECT_TRUE(proof == first) << target.cpu << ", " << target.vectorBytes << " bytes, " << threads
                                    << " threads";
        EXPECT_EQ(subject.verdict(proof), std::nullopt);
      });
    }
  }
}

TEST(Damage, ACodewordLongerThanTheSearchWouldPickIsRefused) {
  abi::FieldSpec field = example("small").field().spec();
  auto reread = [&](const abi::Level& level) {
    abi::Shape axes{level.rows() * level.columns};
    Bytes bytes = argument::Commitment{argument::Commitment::subjectOf(field.base, axes), level, {}}.encode();
    return argument::Commitment::decode(bytes, "t", field, axes).level.codeBits;
  };
  for (unsigned security : {1, 40, 100, 128})
    for (unsigned bits : {0, 3, 12, 30})
      for (uint64_t openings : {1, 16, 1000, 37'000})
        if (auto plan = abi::planCommitment({.field = field.base, .degree = 3, .securityBits = security},
                                            bits, openings))
          EXPECT_EQ(reread(plan->levels[0]), plan->levels[0].codeBits);
  EXPECT_EQ(reread({.columns = 8, .blinders = 159, .codeBits = 18}), 18);
  EXPECT_THROW(reread({.columns = 8, .blinders = 159, .codeBits = 19}), UserError);
}

} // namespace
} // namespace spc::test

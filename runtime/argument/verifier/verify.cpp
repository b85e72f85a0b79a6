#include "runtime/argument/verifier/verify.h"

#include "runtime/argument/commitment/opening.h"
#include "runtime/argument/verifier/statement.h"
#include "runtime/argument/verifier/walk.h"
#include "runtime/core/tables/padding.h"

// The verifier, in the order of the proof. The order is what makes it sound: whatever a challenge is meant to
// test must be in the transcript before that challenge is drawn.
//
//   1. the statement       the program's digest, the public inputs and the published commitments
//   2. the prover's word   the outputs, and the roots that fix its private tables and its pad
//   3. the hash chain, and then the program's own challenges
//   4. the walk            from the outputs and asserts to one claim on each tree
//   5. the openings        each tree against its claim, and last the pad against every check that was put off
namespace spc::argument {
namespace {

Buffer copyOf(ByteSpan bytes) {
  WritableBuffer copy(bytes.size());
  std::ranges::copy(bytes, copy.data());
  return copy;
}

/// A table that two outputs name is sent once.
Outputs receiveOutputs(Transcript& transcript, TableStore& store) {
  const abi::EvaluationPlan& plan = store.program().evaluation();
  std::map<abi::TableId, abi::TableData> received;
  Outputs outputs;
  for (abi::TableId id : plan.outputs) {
    if (!received.contains(id)) {
      const abi::Shape& axes = plan.tables[id].axes;
      ByteSpan spellings = transcript.receive(entryCount(axes) * store.field().spellingBytes());
      transcript.requireSpellings(spellings);
      received[id] = {copyOf(spellings)};
      store.put(id, keepSpellings(store.field(), axes, {}, received[id].words));
    }
    outputs.push_back(received[id]);
  }
  return outputs;
}

} // namespace

Accepted verify(const Program& program, Inputs publicInputs, const Commitments& commitments, ByteSpan proof,
                Progress& progress) {
  std::optional<uint32_t> version = proofVersionOf(proof);
  std::unique_ptr<Program> earlier = version ? program.inVersion(*version) : nullptr;
  const Program& chosen = earlier ? *earlier : program;
  Transcript transcript(chosen.field(), proof);
  return verify(chosen, std::move(publicInputs), commitments, transcript, progress);
}

Accepted verify(const Program& program, Inputs publicInputs, const Commitments& commitments,
                Transcript& transcript, Progress& progress) {
  Setting setting = settingOf(program, commitments);
  const abi::ArgumentPlan& plan = setting.plan;
  progress.time(Phase::Bind, [&] {
    receiveHeader(transcript, program.interface());
    bindStatement(transcript, program.interface(), publicInputs, commitments);
  });
  std::optional<TableStore> store;
  progress.time(Phase::Load, [&] { store.emplace(program, std::move(publicInputs)); });

  Accepted accepted{.securityBits = setting.securityBits,
                    .proofVersion = program.interface().proofVersion,
                    .isZeroKnowledge = program.interface().zeroKnowledge};
  std::vector<Roots> roots;
  Digest padRoot{};
  progress.time(Phase::Bind, [&] {
    accepted.outputs = receiveOutputs(transcript, *store);
    for (const abi::Tree& tree : plan.trees) {
      Digest root = transcript.receiveDigest(tree.opening.levels[0].digestBytes);
      abi::TableId first = tree.tables[0].table;
      roots.push_back(tree.isPublished
                          ? Roots{"the commitment to '" + program.evaluation().tables[first].name + "'",
                                  Over::Base, setting.published.at(first).root, root}
                          : Roots{"the witness tree", Over::Base, root});
    }
    if (!plan.padOpening.levels.empty())
      padRoot = transcript.receiveDigest(plan.padOpening.levels[0].digestBytes);
    transcript.chain(plan.chainLength);
    store->drawChallenges(transcript);
  });

  Channel channel(transcript, plan.padSize);
  std::vector<TreeClaim> claims;
  progress.time(Phase::Sumcheck, [&] {
    Party verifier(*store);
    claims = walk(plan, *store, channel, verifier, progress);
  });
  progress.time(Phase::Open, [&] {
    for (size_t tree : plan.openingOrder())
      verifyOpening(channel, plan.trees[tree].opening, roots[tree], claims[tree].point, claims[tree].value);
    if (!plan.padOpening.levels.empty())
      verifyPad(channel, plan.padOpening, padRoot);
    transcript.finish();
  });
  return accepted;
}

} // namespace spc::argument

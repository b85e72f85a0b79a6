#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/prover/conduct.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/sumcheck/transcript.h"
#include "runtime/argument/verifier/verify.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

namespace spc::test {

using argument::Check;
using Draw = argument::Conduct::Draw;
using Place = argument::Conduct::Place;
using Said = argument::Conduct::Said;
using Stage = argument::Conduct::Stage;

/// An interactive verifier's coins, the same each time that they are used.
struct Coins {
  uint64_t seed = 1;
  /// May overwrite challenges as they are drawn, and is told how many came before.
  std::function<void(size_t, const WritableTable&)> choose;
};

/// A prover, honest until its hooks are set. It never checks the asserts.
struct Play {
  uint64_t seed = 1;
  /// Without them, challenges come from the hash.
  std::optional<Coins> coins;
  /// Zero leaves the leaves unsalted.
  uint64_t saltSeed = 1;
  bool grinds = true;
  std::function<void(Draw, const WritableTable&)> onDraw;
  std::function<void(abi::TableId, const WritableTable&)> onTable;
  /// Is told how many messages of the kind came before.
  std::function<void(Said, size_t, Element&)> onSaid;
  /// May change the table, which is its own copy.
  std::function<void(Stage, Place, const WritableTable&)> onStage;
};

using Failures = std::vector<argument::Refusal>;

/// A transcript that carries on past a failed check.
class Auditor : public argument::Transcript {
public:
  using Transcript::Transcript;
  void refuse(Check check, const std::string& reason) override { failures.emplace_back(check, reason); }

  Failures failures;
};

struct Build {
  bool optimise = true;
  /// E is not F, so that confusing the two shows.
  plan::Options plan{.securityBits = 40, .extension = 2};
  codegen::Options code;
  plan::Tuning tuning;
};

plan::Plan planSource(const std::string& source, const Build& build);
/// Also asserts that fractions add up to zero. Each vertex named `below...` gives a part its denominators,
/// and the vertex just before it, on the same axes, gives their weights.
ir::Circuit withFractions(const std::string& source);
/// Of programs/NAME.spc.
std::string sourceOf(const std::string& name);

/// A compiled program with its inputs. Copies share the code.
class Subject {
public:
  /// An entry of an input starts as a small number that depends on its position alone.
  explicit Subject(const std::string& source, const Build& build = {});
  explicit Subject(const ir::Circuit& circuit, const Build& build = {});

  /// Prover and verifier both follow the edited plan.
  Subject with(const std::function<void(abi::ArgumentPlan&, abi::Interface&)>& edit) const;
  /// With three queries and no grinding. The witness tree gets `depth` levels of two rows each, and the pad a
  /// tree of its own.
  Subject shrunk(unsigned depth = 1) const;
  /// The same, but the witness tree carries the pad.
  Subject carrying(unsigned depth = 1) const;
  /// Commits to a `committed` input, with nothing to count its openings.
  void publish(const std::string& name, uint64_t proofs = 1);

  const Program& program() const { return *program_; }
  const Field& field() const { return program_->field(); }
  const abi::ArgumentPlan& plan() const { return plan_; }
  abi::TableId table(const std::string& name) const;
  Inputs inputs() const { return code_->inputs(entries); }
  Inputs publicInputs() const { return code_->publicInputs(entries); }
  LoadedProgram::Entries valuesOf(const Outputs& outputs) const { return code_->entriesOf(outputs); }

  argument::Proved prove(const Play& play = {}) const;
  /// Why the verifier refuses the proof, if it does.
  std::optional<Check> verdict(ByteSpan proof, const std::optional<Coins>& coins = {}) const;
  /// Every check that the proof fails. The verifier as released must refuse it for the first.
  Failures audit(ByteSpan proof, const std::optional<Coins>& coins = {}) const;
  Failures audit(const Play& play) const { return audit(prove(play).proof, play.coins); }
  /// For each of the verifier's draws, how many challenges came before it.
  std::vector<size_t> draws() const;

  LoadedProgram::Entries entries;
  argument::Openings openings;
  argument::Commitments commitments;

private:
  std::shared_ptr<const LoadedProgram> code_;
  std::shared_ptr<const Program> program_;
  abi::ArgumentPlan plan_;
};

/// programs/NAME.spc, compiled once for all tests.
const Subject& example(const std::string& name, bool optimise = true,
                       plan::ZeroKnowledge zeroKnowledge = plan::ZeroKnowledge::Auto);

testing::AssertionResult failsNone(const Failures& failures);
/// That one check fails and no other, with a reason that mentions `place`.
testing::AssertionResult failsOnly(const Failures& failures, Check check, const std::string& place = "");

inline void addTo(const WritableTable& table, uint64_t index, int64_t amount) {
  table.set(index, table[index] + table.field().fromInteger(amount));
}

inline bool isAt(Place place, Place wanted) {
  return place.tree == wanted.tree && place.level == wanted.level;
}

} // namespace spc::test

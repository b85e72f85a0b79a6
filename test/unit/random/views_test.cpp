#include "compiler/ir/parser.h"
#include "compiler/ir/printer.h"
#include "compiler/passes/pipeline.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "test/support/jit/jit.h"
#include "test/support/opt/equivalence.h"
#include "test/support/random/known_program.h"
#include "test/support/random/seeds.h"

// The other random tests compare with the elaborated circuit, and so cannot see the elaborator's mistakes.
// These programs come with their results.
namespace spc::test {
namespace {

InputEntries asBigNumbers(const std::map<std::string, Numbers>& tables) {
  InputEntries entries;
  for (const auto& [name, numbers] : tables)
    entries[name] = {numbers.begin(), numbers.end()};
  return entries;
}

void forKnownPrograms(uint64_t count, const std::function<void(const KnownProgram&, uint64_t seed)>& check) {
  forSeeds(count, [&](uint64_t seed) {
    KnownProgram known = knownProgram(seed);
    SCOPED_TRACE("seed " + std::to_string(seed) + ":\n" + known.source +
                 testing::PrintToString(known.inputs));
    EXPECT_NO_THROW(check(known, seed));
  });
}

/// An old version cannot report every fault.
bool canRun(const abi::ProofVersion& version, const KnownProgram& known) {
  return !known.faults || version.has(abi::decisions::checksKeepTheirTables);
}

void expectMeaning(const ir::Circuit& circuit, const KnownProgram& known) {
  if (known.faults) {
    EXPECT_THROW(ir::evaluate(circuit, asBigNumbers(known.inputs)), ir::CircuitError);
    return;
  }
  ir::Evaluation values = ir::evaluate(circuit, asBigNumbers(known.inputs));
  EXPECT_EQ(std::ranges::count(values.holds, false), 0);
  InputEntries outputs;
  for (size_t i = 0; i < circuit.outputs.size(); ++i)
    outputs[circuit.outputs[i].name] = values.outputs[i];
  EXPECT_EQ(outputs, asBigNumbers(known.outputs));
}

void expectProof(const ir::Circuit& lowered, const abi::ProofVersion& version, const KnownProgram& known) {
  LoadedProgram loaded(plan::planArgument(lowered, {.securityBits = 40, .version = version}));
  InputEntries inputs = asBigNumbers(known.inputs);
  Progress progress;
  auto prove = [&] { return argument::prove(loaded.program(), loaded.inputs(inputs), {}, progress); };
  if (known.faults) {
    EXPECT_THROW(prove(), UserError);
    return;
  }
  argument::Accepted accepted =
      argument::verify(loaded.program(), loaded.publicInputs(inputs), {}, prove().proof, progress);
  EXPECT_EQ(loaded.entriesOf(accepted.outputs), asBigNumbers(known.outputs));
}

TEST(KnownPrograms, GiveTheirResultsInEveryVersion) {
  forKnownPrograms(150, [](const KnownProgram& known, uint64_t seed) {
    for (uint32_t number = abi::firstProofVersion; number <= abi::latestProofVersion; ++number) {
      SCOPED_TRACE("proof version " + std::to_string(number));
      abi::ProofVersion version(number);
      if (!canRun(version, known))
        continue;
      ir::Circuit written = elaborateSource(known.source, "known.spc", version);
      ir::Circuit lowered =
          passes::lowerForArgument(written, {.optimise = seed % 4 != 0, .version = version});
      expectMeaning(ir::parse(ir::print(lowered)), known);
    }
  });
}

TEST(KnownPrograms, CompileToProversOfTheirResults) {
  forKnownPrograms(12, [](const KnownProgram& known, uint64_t seed) {
    abi::ProofVersion version(seed % 3 == 0 && canRun(abi::ProofVersion(abi::firstProofVersion), known)
                                  ? abi::firstProofVersion
                                  : abi::latestProofVersion);
    ir::Circuit written = elaborateSource(known.source, "known.spc", version);
    expectProof(passes::lowerForArgument(written, {.optimise = seed % 4 != 0, .version = version}), version,
                known);
  });
}

} // namespace
} // namespace spc::test

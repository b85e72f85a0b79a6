#include "compiler/passes/pipeline.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "runtime/core/evaluation/evaluate.h"
#include "test/support/jit/jit.h"
#include "test/support/jit/tunings.h"
#include "test/support/opt/equivalence.h"
#include "test/support/opt/source.h"
#include "test/support/random/seeds.h"

namespace spc::test {
namespace {

void checkGeneratedCode(const ir::Circuit& circuit, const InputEntries& inputs, bool optimise,
                        const plan::Tuning& tuning = {}) {
  SCOPED_TRACE(optimise ? "optimised" : "at -O0");
  LoadedProgram loaded(plan::planArgument(passes::lowerForArgument(circuit, {optimise}), {}, tuning));
  const Program& program = loaded.program();
  Progress progress;
  ir::Evaluation values = ir::evaluate(circuit, inputs);
  if (std::ranges::count(values.holds, false) != 0) {
    EXPECT_THROW(argument::prove(program, loaded.inputs(inputs), {}, progress), FalseStatement);
    return;
  }
  LoadedProgram::Entries expected;
  for (size_t i = 0; i < circuit.outputs.size(); ++i)
    expected[circuit.outputs[i].name] = values.outputs[i];
  EXPECT_TRUE(loaded.entriesOf(evaluate(program, loaded.inputs(inputs), progress)) == expected);
  argument::Proved proved = argument::prove(program, loaded.inputs(inputs), {}, progress);
  argument::Accepted accepted =
      argument::verify(program, loaded.publicInputs(inputs), {}, proved.proof, progress);
  EXPECT_TRUE(loaded.entriesOf(accepted.outputs) == expected);
}

TEST(RandomPrograms, CompileToProversWhoseProofsVerify) {
  forRandomPrograms(12, [](const ir::Circuit& circuit, uint64_t seed) {
    for (bool optimise : {false, true})
      EXPECT_NO_THROW(checkGeneratedCode(circuit, randomInputs(circuit, seed), optimise));
  });
}

TEST(RandomPrograms, ProveAlikeWithTheMethodsForHugeTables) {
  forRandomPrograms(12, [](const ir::Circuit& circuit, uint64_t seed) {
    checkGeneratedCode(circuit, randomInputs(circuit, seed), seed % 2 == 0, alwaysStreaming);
  });
}

// Random programs are tiny. These are large enough for tiles, panels, grids of rounds, threads,
// joins and recursive openings.
TEST(LargerPrograms, CompileToProversWhoseProofsVerify) {
  for (
      const char* source : {
          R"(witness a[70, 40]; input b[40, 33]; input wire[5000]: 70; input group[70]: 9; witness long[20000];
              vertex product[i: 70, j: 33] = sum(k: 40) a[i, k] * b[k, j];
              vertex turned[j: 33, i: 70] = product[i, j]^2 + a[69 - i, j];
              vertex wired[g: 5000, c: 8] = a[wire[g], c] * long[g + c] - wire[g];
              vertex window[i: 19990] = sum(k: 3) long[i + 4 * k] * b[k, 2];
              vertex grouped[c: 9, j: 33] = sum(i: 70) (group[i] == c) * product[i, j];
              vertex running[i: 70, j: 33] = sum(m: 70) (m <= i) * product[m, j];
              vertex total = sum(g: 5000, c: 8) (1 << c) * wired[g, c]^2 + sum(i: 19990) window[i] * long[(i + 7) % 20000];
              output turned; output grouped; output running; output total;)",
          R"(field koalabear; input sparse g[70, 70]; input x[70]; input y[16384]; witness w[16384];
              leaf phi[v: bit^14] = prod(c in 0..14) (1 - v[c] * v[(c + 1) % 14] * (1 - v[(c + 5) % 14]));
              vertex models = sum(v: bit^14) phi[v];
              vertex mutual = sum(i: 70, j: 70) g[i, j] * g[j, i] * (x[i] + x[j])^2;
              vertex rows[i: 70] = sum(j: 70) g[i, j] * g[j, i];
              vertex inner = sum(i: 16384) y[i] * w[i];
              vertex cubic[i: 128] = sum(j: 128) w[128 * i + j]^3 * y[j];
              input wire[1000]: 1000;
              vertex first[c: 16, i: 1000] = w[1024 * c + wire[i]] * y[i] + w[1024 * c + i]^2;
              vertex second[c: 16, i: 1000] = first[c, wire[i]] * first[c, wire[999 - i]];
              output second; output models; output mutual; output rows; output inner; output cubic;)",
          R"(field binary(16); input a[5000]; input b[5000];
              vertex inner = sum(i: 5000) a[i] * b[i];
              vertex mixed = sum(i: 5000) (a[i]^3 + b[i]);
              output inner; output mixed;)"}) {
    ir::Circuit circuit = elaborateSource(source);
    SCOPED_TRACE(circuit.field.name);
    EXPECT_NO_THROW(checkGeneratedCode(circuit, randomInputs(circuit, 1), true));
  }
}

} // namespace
} // namespace spc::test

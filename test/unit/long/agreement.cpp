#include "test/unit/long/agreement.h"

#include "compiler/passes/pipeline.h"
#include "runtime/argument/prover/prove.h"
#include "runtime/argument/verifier/verify.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

namespace spc::test {

void expectRightProof(const ir::Circuit& circuit, const InputEntries& inputs, codegen::Listed prover,
                      codegen::Listed verifier, bool optimise) {
  plan::Plan plan = plan::planArgument(passes::lowerForArgument(circuit, {.optimise = optimise}), {});
  LoadedProgram proving(plan, {.listed = prover});
  Progress progress;
  auto prove = [&] { return argument::prove(proving.program(), proving.inputs(inputs), {}, progress).proof; };
  ir::Evaluation reference = ir::evaluate(circuit, inputs);
  if (std::ranges::count(reference.holds, false) != 0) {
    EXPECT_THROW(prove(), FalseStatement);
    return;
  }
  LoadedProgram verifying(plan, {.verifierOnly = true, .listed = verifier});
  LoadedProgram::Entries outputs = verifying.entriesOf(
      argument::verify(verifying.program(), verifying.publicInputs(inputs), {}, prove(), progress).outputs);
  for (size_t i = 0; i < circuit.outputs.size(); ++i)
    EXPECT_TRUE(outputs.at(circuit.outputs[i].name) == reference.outputs[i]) << circuit.outputs[i].name;
}

} // namespace spc::test

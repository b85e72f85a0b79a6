#pragma once

#include "compiler/codegen/codegen.h"
#include "test/support/opt/equivalence.h"

namespace spc::test {

/// Expects a prover built one way to convince a verifier built the other, of the outputs that the reference
/// evaluator gives; or to refuse, if an assert is false.
void expectRightProof(const ir::Circuit& circuit, const InputEntries& inputs, codegen::Listed prover,
                      codegen::Listed verifier, bool optimise = true);

} // namespace spc::test

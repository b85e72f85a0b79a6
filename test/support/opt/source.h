#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/proof_version.h"

namespace spc::test {

/// Throws UserError with the rendered diagnostics if the program is refused.
ir::Circuit elaborateSource(const std::string& source, const std::string& path = "test.spc",
                            const abi::ProofVersion& version = {});

} // namespace spc::test

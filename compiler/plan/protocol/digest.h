#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/argument_plan.h"
#include "runtime/abi/interface.h"

namespace spc::plan {

/// Identifies what is proved: the part of a circuit that outputs and proved asserts reach, and its
/// interface. Hints' bodies, places and the names of vertices do not count.
Digest statementDigest(const ir::Circuit& circuit, const abi::Interface& interface);

/// Adds every parameter of the argument, and nothing that only affects how fast it runs.
Digest argumentDigest(const Digest& statement, const abi::ArgumentPlan& plan);

} // namespace spc::plan

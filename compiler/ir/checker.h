#pragma once

#include "compiler/ir/circuit.h"

#include <optional>

namespace spc::ir {

/// Why the circuit breaks a rule of circuit.h or expr.h, or nothing.
std::optional<std::string> whyMalformed(const Circuit& circuit);

/// Why a well-formed circuit is not in normal form, or nothing. In normal form each Vertex and Leaf
/// is a combiner or one Sum of a combiner, a combiner is made of Add, Subtract and Multiply over
/// Constant, Read and FromInteger of a public integer, no table owes its range, and outputs and assertions
/// name only Vertex and Leaf tables.
std::optional<std::string> whyNotNormal(const Circuit& circuit);

} // namespace spc::ir

#pragma once

#include "runtime/argument/verifier/claims.h"
#include "runtime/core/algebra/factor.h"

namespace spc::argument {

/// The merged claims' weights on the lowest `bits`, worked out only at the entries of a sparse table. It is
/// `mergedWeightAt` for many points at once, and every link must have an automaton.
Factor unwrittenWeights(const std::vector<Claim>& claims, unsigned bits, unsigned mostWrittenBits);

} // namespace spc::argument

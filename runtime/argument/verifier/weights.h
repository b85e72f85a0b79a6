#pragma once

#include "runtime/argument/verifier/claims.h"

namespace spc::argument {

/// The weight that the merged claims give to each assignment of the lowest bits.
WritableTable mergedWeights(const TableStore& store, const std::vector<Claim>& claims, unsigned bits);

/// For a weighted step that forwards: the merged weights, times the other operands, moved through
/// the link of operand `claimed`.
Table forwardedWeights(const TableStore& store, const abi::Summand& summand, size_t claimed,
                       const std::vector<Claim>& claims);

} // namespace spc::argument

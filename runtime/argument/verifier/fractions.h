#pragma once

#include "runtime/argument/verifier/party.h"

namespace spc::argument {

/// Each operand of a sum of fractions is claimed to have its value at the lowest coordinates of the point.
struct LeafClaims {
  Elements point;
  std::vector<Told> values;
};

/// Reduces the assertion that the fractions add up to zero to one claim on each of their tables.
LeafClaims reduceFractions(const abi::FractionSum& sum, Products& products, Party& party);

} // namespace spc::argument

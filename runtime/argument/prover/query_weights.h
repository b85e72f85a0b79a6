#pragma once

#include "runtime/core/algebra/table.h"

namespace spc::argument {

/// b[j] += the sum over i of coefficients[i] x_i^j, where x_i is the point of the i-th of some increasing
/// positions in the Reed-Solomon code. <b, u> then grows by that combination of the values of u's codeword.
void addPowers(const WritableTable& b, std::span<const uint64_t> positions, const Table& coefficients);

} // namespace spc::argument

#pragma once

#include "runtime/core/algebra/table.h"

namespace spc::argument {

/// b[j] += the sum over i of coefficients[i] X_(first + j)(x_i), in the terms of commitment/code.h, where x_i
/// is the point of the i-th of some increasing positions. <b, u> then grows by that combination of the values
/// of a polynomial whose coefficients from `first` on are u.
void addQueryWeights(const WritableTable& b, uint64_t first, std::span<const uint64_t> positions,
                     const Table& coefficients);

} // namespace spc::argument

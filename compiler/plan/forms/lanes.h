#pragma once

#include "compiler/plan/forms/functions.h"

namespace spc::plan {

/// Marks the loops of a scalar function that may run on vectors: the one over its entries, or else those of
/// its sums and maxima. Such a loop has at least `leastTurns` turns and cannot fault. What changes from turn
/// to turn is elements and 64-bit integers, which come from adjacent entries of tables.
void markLanes(ScalarSpec& spec, const std::vector<int64_t>& parameters, uint64_t leastTurns);

} // namespace spc::plan

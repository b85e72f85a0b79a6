#pragma once

#include "runtime/argument/prover/rounds.h"

namespace spc::argument {

/// A sumcheck's first pass on narrow tables, with no step through the field.
///
/// The map from the integers keeps sums and products, so the combiner's value at a cell of the grid is the
/// image of an integer v, which the schedule has shown to be short. Without weights, the v are added as
/// integers too. With weights w, each v is least + d0 + 2^32 d1 for unsigned digits, and
///
///     sum of w v = least (sum of w) + (sum of w d0) + 2^32 (sum of w d1),
///
/// where a product with a digit costs half as much as one with a word, or less.
///
/// Gives the sums as Rounds::evaluate does, on the setup's integer grid.
Elements sumOnIntegers(const RoundsSetup& setup, const std::vector<Table>& tables,
                       const SamplePoints& points);

} // namespace spc::argument

#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/prover/plain_leaves.h"
#include "runtime/core/tables/store.h"

namespace spc::argument {

/// The lowest level of the tree, unstored. It makes its pairs from the sum's tables, which the store must
/// have. Those that allow the faster path are also added to `plain`.
FractionLevel leavesOf(const abi::FractionSum& sum, const TableStore& store, PlainLeaves& plain);

} // namespace spc::argument

#pragma once

#include "runtime/abi/argument_plan.h"
#include "runtime/argument/prover/fraction_level.h"
#include "runtime/core/tables/store.h"

namespace spc::argument {

/// The lowest level of the tree, unstored. It makes its pairs from the sum's tables, which the store must
/// have.
FractionLevel leavesOf(const abi::FractionSum& sum, const TableStore& store);

} // namespace spc::argument

#pragma once

#include "compiler/plan/forms/functions.h"
#include "runtime/abi/argument_plan.h"
#include "runtime/abi/argument_schedule.h"

namespace spc::plan {

/// The kernels with which the prover builds these trees and runs their rounds.
abi::FractionKernels planFractionKernels(const std::vector<abi::FractionSum>& sums, FunctionSet& functions);

} // namespace spc::plan

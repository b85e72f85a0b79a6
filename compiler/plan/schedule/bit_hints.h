#pragma once

#include "compiler/ir/builder.h"
#include "compiler/plan/forms/scalar_function.h"
#include "runtime/abi/evaluation_plan.h"

namespace spc::plan {

/// Fills in the function of a hint that is kept as packed bits, and its `rowBits`. Returns the expression
/// that the function computes.
ir::Expr planBitHint(const ir::Builder& build, ir::TableId id, ScalarFunctions& scalars,
                     abi::TablePlan& plan);

} // namespace spc::plan

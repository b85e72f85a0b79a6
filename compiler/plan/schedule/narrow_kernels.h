#pragma once

#include "compiler/plan/forms/functions.h"
#include "compiler/plan/schedule/integer_tables.h"
#include "runtime/abi/argument_plan.h"
#include "runtime/abi/argument_schedule.h"

// The code that works on narrow tables as they stand.
namespace spc::plan {

abi::NarrowKernels planNarrowKernels(const abi::BaseField& field, abi::Storage storage,
                                     FunctionSet& functions);

/// For a step with dense rounds. Nothing unless all its operands are narrow tables as they stand, and their
/// ranges show that no value at any cell overflows.
std::optional<abi::IntegerGrid> planIntegerGrid(const abi::BaseField& field, const abi::Step& step,
                                                const Combiner& combiner, bool isHomogeneous,
                                                const std::vector<abi::TablePlan>& tables,
                                                const IntegerTables& integers, FunctionSet& functions);

} // namespace spc::plan

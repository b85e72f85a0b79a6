#pragma once

#include "compiler/ir/builder.h"
#include "compiler/plan/forms/scalar_function.h"
#include "compiler/plan/schedule/integer_tables.h"
#include "compiler/plan/schedule/tuning.h"
#include "runtime/abi/evaluation_plan.h"

// A hint is computed entry by entry, as it is written, unless it *scatters*:
//
//   h[g] = sum(x) (g == e(x)) * w(x)
//
// Each x then adds w(x) to the one entry h[e(x)], so the work is the points plus the entries, and not their
// product. With more indices, several may be compared like g, and the others count as part of x.
namespace spc::plan {

/// Fills in how the hint `id` is computed for the storage in its plan, and returns the work in field
/// operations.
double planHint(const ir::Builder& build, ir::TableId id, const Tuning& tuning, const IntegerTables& integers,
                ScalarFunctions& scalars, abi::TablePlan& plan);

} // namespace spc::plan

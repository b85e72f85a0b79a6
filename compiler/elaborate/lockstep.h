#pragma once

#include "compiler/elaborate/context.h"

namespace spc::elaborate {

/// A scan's trace, and the formulas that fix it.
struct Recurrence {
  /// A hint that has no body yet. Its indices are `outer`, `row` and `state`.
  ir::TableId trace = 0;
  ir::Exprs outer, state;
  ir::Expr row = nullptr;
  /// The variable with one value for each step, or null if there are none.
  ir::Expr step = nullptr;
  /// Elements. `next` reads the trace at row `step`, directly or through the tables that the step has
  /// declared.
  ir::Expr start = nullptr, next = nullptr;
};

/// Gives the trace a body that computes each step once.
///
/// The step's tables each hold all the steps, and so need the whole trace first. The prover needs them the
/// other way round: all of step 0, then all of step 1. A hint is computed in row-major order and may read its
/// earlier entries, so one scratch hint does that. Each of its rows has a slot for every entry that a step
/// computes on its way, and ends with the next state. The trace is a copy of those last slots.
void defineTrace(Context& context, const Recurrence& recurrence, Span span);

} // namespace spc::elaborate

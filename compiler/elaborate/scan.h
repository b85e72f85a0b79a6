#pragma once

#include "compiler/elaborate/context.h"

namespace spc::elaborate {

/// `scan(step, start, n)` and `scan(step, start, n, T)`.
///
/// The n + 1 states are one hint, the *trace*. The step is called once, on state i of the trace, as a batch
/// over i. Asserts say that state 0 is the start, and that state i + 1 is what the step gives. They fix the
/// trace, by induction on i. The prover finds it by running the same step in order: see lockstep.h.
Value callScan(Context& context, const Operands& arguments, Span span);

} // namespace spc::elaborate

#pragma once

#include "compiler/elaborate/context.h"

namespace spc::elaborate {

/// Adds a line to `Options::prints`, and an output to the circuit for each part that has no value yet.
Value callPrint(Context& context, const Operands& arguments, Span span);

} // namespace spc::elaborate

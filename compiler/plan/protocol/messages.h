#pragma once

#include "compiler/plan/protocol/steps.h"

namespace spc::plan {

/// What runtime/argument/verifier/products.cpp makes of this combiner, if products are shared.
HiddenCheck hiddenCheckOf(const CheckSpec& spec);

/// Fills in the walk's totals, once it has its stacks.
void countMessages(Walk& walk, unsigned wordBits);

} // namespace spc::plan

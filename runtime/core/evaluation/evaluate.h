#pragma once

#include "runtime/core/tables/program.h"

namespace spc {

/// Computes the outputs and checks the asserts, under random challenges. Throws FalseStatement, or
/// UserError when a hint fails.
Outputs evaluate(const Program& program, Inputs inputs, Progress& progress);

} // namespace spc

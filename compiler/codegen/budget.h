#pragma once

#include "compiler/codegen/codegen.h"

namespace spc::codegen {

/// For each of the plan's functions, whether to list it for an interpreter and not compile it.
///
/// LLVM's time is quadratic in the length of a function, and is large even for short ones. Compiling
/// repays that only for a function that runs at many points. So a long function is always listed, and those
/// that run at few points share a fixed budget, the busiest first. The choice changes no result or proof.
std::vector<bool> chooseListed(const plan::Plan& plan, Listed listed);

} // namespace spc::codegen

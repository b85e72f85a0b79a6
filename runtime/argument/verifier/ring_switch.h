#pragma once

#include "runtime/argument/verifier/walk.h"

namespace spc::argument {

/// Turns a claim on the entries of the plan's tree number `index`, which is packed, into one on its words.
/// With zero knowledge it leaves a product that must then be settled.
TreeClaim switchToWords(const abi::ArgumentPlan& plan, size_t index, const TreeClaim& claim,
                        Products& products, Party& party);

} // namespace spc::argument

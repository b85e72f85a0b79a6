#pragma once

#include "compiler/plan/protocol/steps.h"

namespace spc::plan {

/// Plans the opening of each of the plan's trees, and of its pad. Throws ir::CircuitError if the field cannot
/// encode one.
void planOpenings(const ir::Circuit& circuit, const abi::OpeningGoal& goal, abi::ArgumentPlan& plan);

/// What they all add to a proof, with challenges of that degree.
abi::OpeningBytes openingBytes(const abi::ArgumentPlan& plan, const abi::BaseField& field, unsigned degree);

} // namespace spc::plan

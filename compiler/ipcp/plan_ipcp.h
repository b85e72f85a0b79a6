#pragma once

#include "compiler/ipcp/choices.h"
#include "compiler/plan/plan.h"

namespace spc::ipcp {

/// Plans the interactive PCP for a circuit that passes::lowerForArgument returned. A security level of zero
/// asks for no soundness, and so allows fields too small for the proof of the low-degree tests. Throws
/// ir::CircuitError, or UserError when the options cannot be met.
plan::Plan planIpcp(const ir::Circuit& lowered, const plan::Options& options, const Choices& choices,
                    const plan::Tuning& tuning = {});

} // namespace spc::ipcp

#pragma once

#include "compiler/plan/plan.h"

namespace spc::ipcp {

/// Plans the interactive PCP for a circuit that passes::lowerForArgument returned. A `queryBound`
/// of zero gives the largest b that the fewest hiding variables allow. A security level of zero asks
/// for no soundness, and so allows fields too small for the low-degree tests. Throws
/// ir::CircuitError, or UserError when the options cannot be met.
plan::Plan planIpcp(const ir::Circuit& lowered, const plan::Options& options, uint64_t queryBound,
                    const plan::Tuning& tuning = {});

} // namespace spc::ipcp

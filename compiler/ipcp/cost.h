#pragma once

#include "compiler/ipcp/graph.h"
#include "compiler/plan/forms/limits.h"

namespace spc::ipcp {

/// An estimate of what one repetition costs the prover, and the oracle's sampler, at a vertex.
plan::Cost costOf(const Graph& graph, const Plan& plan, uint32_t vertex);

/// Throws ir::CircuitError for a vertex that is too large to run.
void refuseIfTooCostly(const Graph& graph, const Plan& plan);

} // namespace spc::ipcp

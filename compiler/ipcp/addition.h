#pragma once

#include "compiler/ipcp/graph.h"

namespace spc::ipcp {

/// The steps that add up a wired vertex's position. Nothing if that is not affine, or if the carry could
/// take so many values that a table of the wiring is better.
std::optional<Addition> additionOf(const Graph& graph, const VertexPlan& vertex);

} // namespace spc::ipcp

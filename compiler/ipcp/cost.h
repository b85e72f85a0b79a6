#pragma once

#include "compiler/ipcp/choices.h"
#include "compiler/ipcp/graph.h"
#include "compiler/plan/forms/limits.h"
#include "runtime/abi/field_spec.h"

namespace spc::ipcp {

/// An estimate of what one repetition costs the prover, and the oracle's sampler, at a vertex.
plan::Cost costOf(const Graph& graph, const Plan& plan, uint32_t vertex);

/// Throws ir::CircuitError for a vertex that is too large for the parties of this build.
void refuseIfTooCostly(const Graph& graph, const Plan& plan, const Choices& choices);

/// Throws UserError if the oracles, written out as tables, would take too much memory.
void refuseIfTablesAreTooLarge(const Plan& plan, const abi::FieldSpec& field);

/// The entries of the tables of one repetition.
mpz_class tableEntries(const Plan& plan, const abi::FieldSpec& field);

} // namespace spc::ipcp

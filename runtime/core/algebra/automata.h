#pragma once

#include "runtime/abi/edge.h"
#include "runtime/core/algebra/multilinear.h"

// Automata at many points, for a prover that visits only the entries of a sparse table.
namespace spc {

/// The extension of what the automaton counts, over E. A bit takes its coordinate from its side's partial
/// point if that has one, and otherwise its value in each of `points`.
Table countAtEach(const Field& field, const abi::Automaton& automaton, const PartialPoint& vertexSide,
                  const PartialPoint& tableSide, std::span<const uint64_t> points);

/// The assignments of the vertex's bits that the automaton accepts along with this position of the table.
std::vector<uint64_t> acceptedWith(const abi::Automaton& automaton, uint64_t position);

} // namespace spc

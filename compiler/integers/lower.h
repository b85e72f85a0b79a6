#pragma once

#include "compiler/integers/obligations.h"

// Turns typed integers into hints and equations of field elements. It goes in three stages, so that each can
// see all that the one before has asked for, and be tested alone:
//
//   1. Each operation becomes hints, equations, *bounds* on elements and *balances* between multisets.
//   2. The bounds become bits, or limbs that are looked up in one table. That adds one balance.
//   3. All the balances become one sum of fractions.
//
// docs/integers-lowering.md has the equations in one place.
namespace spc::integers {

/// Whether the circuit has anything for these stages to do.
bool hasTypedIntegers(const ir::Circuit& circuit);

/// All three stages. New tables go at the end, so the caller must put them in order. Throws ir::CircuitError.
void lower(ir::Circuit& circuit, const Options& options);

Obligations lowerOperations(ir::Circuit& circuit, const Options& options);
/// Leaves only balances.
void lowerBounds(ir::Circuit& circuit, Obligations& obligations, const Options& options);
void lowerBalances(ir::Circuit& circuit, const std::vector<Balance>& balances);

} // namespace spc::integers

#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/proof_version.h"

namespace spc::passes {

struct Options {
  /// Off at -O0, which runs only the passes that the normal form needs.
  bool optimise = true;
  abi::ProofVersion version;
  /// The argument pads each axis to a power of two, and has cheap lookups. The interactive PCP sums over a
  /// domain as it is.
  bool isArgument = true;
};

/// Brings a circuit into the normal form of ir/checker.h. It keeps every Input, Witness and
/// Committed table, every output and every assertion, each in order. Throws ir::CircuitError.
ir::Circuit lowerForArgument(ir::Circuit circuit, const Options& options);

/// Runs the passes of these names in turn. Throws UserError for an unknown name.
ir::Circuit runPasses(ir::Circuit circuit, const std::vector<std::string>& names);

} // namespace spc::passes

#pragma once

#include "compiler/ir/circuit.h"

namespace spc::ipcp {

enum class Stored {
  /// For a build without a prover.
  PublicTables,
  /// For a prover that keeps no vertex's table. A hint still needs the tables that it reads.
  WitnessesToo,
};

/// The circuit whose evaluation plan serves a party that stores only these tables. Each other table becomes a
/// scalar, so that ids stay and no limit applies to it. The result has no asserts.
ir::Circuit withOnly(Stored stored, ir::Circuit circuit);

} // namespace spc::ipcp

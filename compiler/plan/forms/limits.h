#pragma once

#include "compiler/ir/circuit.h"

// A program past one of these is refused as too large to run.
namespace spc::plan {

/// In a vertex's point, and in a sparse table's position.
constexpr unsigned mostPointBits = 62;
/// In the position of a table that is kept whole.
constexpr unsigned mostTableBits = 32;
/// log2 of the field operations for one vertex.
constexpr unsigned mostWorkBits = 44;
constexpr unsigned mostRoundDegree = 1024;
/// SHA-256 gives no more.
constexpr unsigned mostSecurityBits = 128;

/// An estimate.
struct Cost {
  /// In field operations.
  double work = 0;
  /// That are kept.
  double entries = 0;
};

/// Throws ir::CircuitError if the cost is past a limit.
void refuseIfTooLarge(const ir::Definition& table, const Cost& cost);

} // namespace spc::plan

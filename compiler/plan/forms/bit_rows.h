#pragma once

#include "compiler/ir/circuit.h"

// A *row* of a table over GF(2) is its entries along the last axis. If they are packed, and as many as a
// machine's integer has bits, then they are that integer.
namespace spc::plan {

/// Whether the axis has 8, 16, 32 or 64 positions.
bool fillsInteger(ir::Axis axis);

/// If the integer is `sum(k) int(t[..., k]) << k` over such a row: the Read in it. Otherwise null.
ir::Expr readOfRow(const ir::Circuit& circuit, ir::Expr integer);

} // namespace spc::plan

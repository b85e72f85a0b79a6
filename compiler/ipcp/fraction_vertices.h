#pragma once

#include "compiler/ir/circuit.h"

namespace spc::ipcp {

/// Turns each assertion's fractions into a tree of plain vertices, and asserts that the numerator at its root
/// is zero. It only appends tables, so their ids stay, and so does the normal form.
ir::Circuit addFractionsByVertices(ir::Circuit circuit);

} // namespace spc::ipcp

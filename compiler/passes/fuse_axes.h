#pragma once

#include "compiler/ir/circuit.h"
#include "runtime/abi/proof_version.h"

namespace spc::passes {

/// The argument pads each axis to a power of two, so a table over H^12 with |H| = 3 takes 4^12 entries for
/// its 3^12. Where neighbouring domain axes are only ever indexed together, this makes them one axis, which
/// is padded once. Entries keep their row-major order. It takes and gives the normal form.
ir::Circuit fuseAxes(const ir::Circuit& circuit, const abi::ProofVersion& version);

} // namespace spc::passes

#pragma once

#include "compiler/codegen/emitter.h"

namespace spc::codegen {

/// Which 64 bits of 128.
enum class Half : uint8_t { Low, High };

/// The product over GF(2) of two polynomials of 64 bits, in every 128 bits of two vectors of 64-bit limbs.
/// The vectors have at most Target::carrylessBytes.
Value* carrylessProduct(Emitter& ir, Value* a, Half ofA, Value* b, Half ofB);

} // namespace spc::codegen

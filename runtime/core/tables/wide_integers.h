#pragma once

#include "runtime/abi/edge.h"

namespace spc {

/// abi::Frame::calculate: the arithmetic that generated code leaves to GMP. A divisor is not zero.
void calculateWide(abi::WideOp op, uint64_t* a, const uint64_t* b, uint64_t limbs);

} // namespace spc

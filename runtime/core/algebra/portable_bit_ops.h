#pragma once

#include "runtime/abi/bit_ops.h"

namespace spc {

/// In plain C++, for words of that size: for any binary field but GF(2^128), and for a CPU that cannot
/// shuffle bytes.
const abi::BitOps& portableBitOps(unsigned wordBytes);

} // namespace spc

#pragma once

#include "runtime/abi/edge.h"

namespace spc {

/// abi::Frame::interpret: runs a serialised abi::ScalarListing as an abi::ScalarFunction.
uint64_t interpretScalar(const abi::Frame* frame, const int64_t* parameters, uint64_t begin, uint64_t end,
                         void* out, const abi::Blob* listing, const abi::ScalarStep* steps);

} // namespace spc

#pragma once

#include "runtime/core/algebra/strided.h"

namespace spc {

/// For a strided table of packed bits: its multilinear extension with some of the bits of `mask` set to the
/// point's coordinates, as many as one pass takes. It gives nothing where that would gain nothing.
std::optional<Strided> contractPacked(const Strided& strided, uint64_t mask, const Elements& point);

} // namespace spc

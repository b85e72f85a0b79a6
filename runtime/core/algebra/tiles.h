#pragma once

#include "runtime/abi/edge.h"
#include "runtime/abi/tiling.h"
#include "runtime/core/algebra/strided.h"

namespace spc {

struct TiledSum {
  abi::Tiling tiling;
  abi::Kernel kernel = nullptr;
  const void* constants = nullptr;
  std::vector<Strided> operands;
  /// The combiner is zero on their padding, which is skipped.
  std::span<const abi::Variable> variables;
};

/// For each packed assignment of the free bits, the kernel's sum over the summed bits.
Table sumTiles(const Field& field, const TiledSum& sum);

/// The strided table's multilinear extension, with the bits of `mask` set to the point's coordinates.
Strided contract(Strided strided, uint64_t mask, const Elements& point);

/// The same with all of its bits set.
Element extensionAt(const Strided& strided, const Elements& point);

} // namespace spc

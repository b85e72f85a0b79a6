#pragma once

#include "runtime/abi/edge.h"
#include "runtime/abi/tiling.h"
#include "runtime/core/algebra/view.h"

namespace spc {

struct TiledSum {
  abi::Tiling tiling;
  abi::Kernel kernel = nullptr;
  const void* constants = nullptr;
  std::vector<View> operands;
  /// The combiner is zero on their padding, which is skipped.
  std::span<const abi::Variable> variables;
};

/// For each packed assignment of the free bits, the kernel's sum over the summed bits.
Table sumTiles(const Field& field, const TiledSum& sum);

/// The view's multilinear extension, with the bits of `mask` set to the point's coordinates.
View contract(View view, uint64_t mask, const Elements& point);

/// The same with all of its bits set.
Element extensionAt(const View& view, const Elements& point);

} // namespace spc

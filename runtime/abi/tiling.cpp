#include "runtime/abi/tiling.h"

#include "runtime/base/support/bits.h"

#include <algorithm>

namespace spc::abi {
namespace {

// An operand that has some of the lane bits and not others must be copied out, so lanes stop growing
// where that would begin.
uint64_t chooseLanes(uint64_t candidates, int mostBits, const std::vector<Footprint>& operands,
                     const TileSizes& sizes) {
  auto partialCount = [&](uint64_t lanes) {
    return std::ranges::count_if(operands, [&](const Footprint& operand) {
      return (operand.mask & lanes) != 0 && (operand.mask & lanes) != lanes;
    });
  };
  int bits = sizes.worthACallBits;
  while (bits < mostBits &&
         partialCount(lowestBits(candidates, bits + 1)) <= partialCount(lowestBits(candidates, bits)))
    ++bits;
  return lowestBits(candidates, bits);
}

} // namespace

Tiling chooseTiling(uint64_t free, uint64_t summed, const std::vector<Footprint>& operands,
                    const TileSizes& sizes) {
  Tiling tiling{free, summed};
  int freeBits = std::popcount(free), summedBits = std::popcount(summed);
  bool readAlongSum =
      summedBits > sizes.vectorBits && std::ranges::any_of(operands, [&](const Footprint& operand) {
        return operand.mask == (free | summed) && (operand.adjacent & summed) != 0;
      });
  if (readAlongSum || (freeBits < sizes.vectorBits && summedBits > freeBits)) {
    tiling.lanes = chooseLanes(summed, sizes.reduceBits, operands, sizes);
    return tiling;
  }

  uint64_t narrowLanes = lowestBits(free, sizes.vectorBits);
  for (const Footprint& operand : operands) {
    bool isReused = std::popcount(free & ~narrowLanes & ~operand.mask) >= 2;
    if (isReused && (operand.mask & narrowLanes) != 0 &&
        std::popcount(operand.mask & summed) > sizes.vectorBits) {
      tiling.lanes = narrowLanes;
      tiling.depth = lowestBits(summed, sizes.panelDepthBits);
      tiling.panel = operand.mask & free;
      return tiling;
    }
  }
  tiling.lanes = chooseLanes(free, sizes.mapBits, operands, sizes);
  tiling.depth =
      lowestBits(summed, std::max(sizes.streamBits, sizes.mapBits + 1 - std::popcount(tiling.lanes)));
  return tiling;
}

} // namespace spc::abi

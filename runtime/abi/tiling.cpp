#include "runtime/abi/tiling.h"

#include "runtime/base/support/bits.h"

#include <algorithm>

namespace spc::abi {
namespace {

constexpr int vectorBits = 4, worthACallBits = 6, mapBits = 10, reduceBits = 12, panelDepthBits = 11;
constexpr int streamBits = 3;

// An operand that has some of the lane bits and not others must be copied out, so lanes stop growing
// where that would begin.
uint64_t chooseLanes(uint64_t candidates, int mostBits, const std::vector<Footprint>& operands) {
  auto partialCount = [&](uint64_t lanes) {
    return std::ranges::count_if(operands, [&](const Footprint& operand) {
      return (operand.mask & lanes) != 0 && (operand.mask & lanes) != lanes;
    });
  };
  int bits = worthACallBits;
  while (bits < mostBits &&
         partialCount(lowestBits(candidates, bits + 1)) <= partialCount(lowestBits(candidates, bits)))
    ++bits;
  return lowestBits(candidates, bits);
}

} // namespace

Tiling chooseTiling(uint64_t free, uint64_t summed, const std::vector<Footprint>& operands) {
  Tiling tiling{free, summed};
  int freeBits = std::popcount(free), summedBits = std::popcount(summed);
  bool readAlongSum = summedBits > vectorBits && std::ranges::any_of(operands, [&](const Footprint& operand) {
                        return operand.mask == (free | summed) && (operand.adjacent & summed) != 0;
                      });
  if (readAlongSum || (freeBits < vectorBits && summedBits > freeBits)) {
    tiling.lanes = chooseLanes(summed, reduceBits, operands);
    return tiling;
  }

  uint64_t narrowLanes = lowestBits(free, vectorBits);
  for (const Footprint& operand : operands) {
    bool isReused = std::popcount(free & ~narrowLanes & ~operand.mask) >= 2;
    if (isReused && (operand.mask & narrowLanes) != 0 && std::popcount(operand.mask & summed) > vectorBits) {
      tiling.lanes = narrowLanes;
      tiling.depth = lowestBits(summed, panelDepthBits);
      tiling.panel = operand.mask & free;
      return tiling;
    }
  }
  tiling.lanes = chooseLanes(free, mapBits, operands);
  tiling.depth = lowestBits(summed, std::max(streamBits, mapBits + 1 - std::popcount(tiling.lanes)));
  return tiling;
}

} // namespace spc::abi

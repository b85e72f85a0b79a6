#pragma once

#include "runtime/abi/serial.h"

namespace spc::abi {

/// How a sum over a box of points is cut into kernel calls. Each member is a mask of bits.
struct Tiling {
  uint64_t free = 0, summed = 0;
  /// The lowest free bits, or for a reduce kernel the lowest summed ones.
  uint64_t lanes = 0;
  /// The summed bits that a map kernel steps through.
  uint64_t depth = 0;
  /// If not zero, an operand's tiles are worth packing, and these free bits select the tile.
  uint64_t panel = 0;
  SPC_MEMBERS(free, summed, lanes, depth, panel)

  bool reduces() const { return (lanes & summed) != 0; }
};

struct Footprint {
  uint64_t mask = 0;
  /// The bit along which the operand's entries are adjacent, as a mask; zero if none.
  uint64_t adjacent = 0;
};

/// Each is the log2 of a count.
struct TileSizes {
  /// The lanes that fill the widest vector.
  int vectorBits = 4;
  /// Keep at least this many lanes: below that, calling a kernel costs more than its work.
  int worthACallBits = 6;
  /// The most lanes of a map and of a reduce kernel, whose operands should stay in the first-level cache.
  int mapBits = 10, reduceBits = 12;
  /// The steps of a packed panel, which should stay in the second-level cache.
  int panelDepthBits = 11;
  /// The fewest steps of a map, over which reading and writing its result is spread.
  int streamBits = 3;
  SPC_MEMBERS(vectorBits, worthACallBits, mapBits, reduceBits, panelDepthBits, streamBits)
};

Tiling chooseTiling(uint64_t free, uint64_t summed, const std::vector<Footprint>& operands,
                    const TileSizes& sizes = {});

} // namespace spc::abi

#pragma once

#include <cstdint>

// The entry points for sums of packed bits times words of a binary field. core/algebra/bit_sums.h is built on
// them.
//
// A *group* is eight weights. A byte picks some of them, and their sum is a linear function of its bits: the
// group's *map*. A *line* is 64 bytes. No count below may be zero.
namespace spc::abi {

struct BitOps {
  /// The size of a map, in the form that the CPU applies fastest.
  uint64_t mapBytes;
  void (*prepare)(uint8_t* maps, const uint8_t* weights, uint64_t groups);

  /// For each j below 64, word j of `out` is set to, or with `accumulate` increased by, the sum over g of map
  /// g at byte j of line g. The lines are adjacent.
  void (*applyMaps)(uint8_t* out, const uint8_t* maps, const uint8_t* lines, uint64_t groups,
                    uint64_t accumulate);

  // Both of these read rows that lie `rowBytes` apart.

  /// From up to eight rows of `lines` lines each. Bit r of byte c is bit c of row r, or of the last row if
  /// there are fewer. So each line of the rows makes eight, which are written `stride` bytes apart.
  void (*columnsAsBytes)(uint8_t* out, uint64_t stride, const uint8_t* bits, uint64_t rowBytes, uint64_t rows,
                         uint64_t lines);
  /// From 64 rows. Byte r of line i is byte i of row r, for a multiple of 16 `lines`.
  void (*transposeBytes)(uint8_t* out, const uint8_t* bits, uint64_t rowBytes, uint64_t lines);
};

} // namespace spc::abi

#pragma once

#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/bit_sums.h"
#include "runtime/core/algebra/strided.h"

namespace spc {

/// Lists a strided table of bits as packed bits, with the bits of a point in a chosen order, lowest first. It
/// is constant in any bit of the order that it lacks. An order of less than a line is filled up with zeros.
///
/// The first bits of the order span a *tile*. Where every tile is the same pattern of shifted lines, as it is
/// for rotations and shifts, a few vector operations make each line. Otherwise it copies run by run.
class BitReader {
public:
  static constexpr unsigned mostTileBits = 13;
  /// A table that varies with no more of the order's first bits than this is gathered only once.
  static constexpr unsigned mostPeriodBits = 15;

  BitReader(Strided strided, std::vector<unsigned> order);
  BitReader(const BitReader&) = delete;
  BitReader& operator=(const BitReader&) = delete;

  /// The `count` entries from `begin` on, in the table's own memory or else in `room`. `fixed` gives the bits
  /// outside the order. The range is all the entries, or starts and ends at multiples of 2^mostTileBits.
  const uint8_t* read(uint64_t fixed, uint64_t begin, uint64_t count, uint8_t* room) const;

private:
  /// The `length` entries from `at` on lie at `offset`, each `step` after the last.
  struct Run {
    uint64_t at = 0, length = 1;
    int64_t offset = 0, step = 1;
  };

  uint64_t pointOf(uint64_t index) const { return pointInOrder(order_, index); }
  uint64_t tileBytes() const { return std::max(powerOfTwo(tileBits_) / 8, lineBytes); }
  bool chooseTile();
  std::vector<Run> runsOfTile() const;
  bool formTerms(const std::vector<Run>& runs);
  void readTile(uint64_t point, uint8_t* out) const;
  void copyRuns(uint64_t point, uint8_t* out) const;

  Strided strided_;
  std::vector<unsigned> order_;
  /// So many of the order's first bits run through adjacent entries.
  unsigned adjacentBits_;
  unsigned tileBits_ = 0;
  /// The point's bits inside a tile.
  uint64_t inside_ = 0;
  /// If there is a pattern. It has no terms if the tiles are all zero.
  std::optional<std::vector<abi::LineTerm>> terms_;
  /// If some tile does not follow a pattern.
  std::optional<StridedReader> runs_;
  /// The first 2^mostPeriodBits entries, if the rest repeat them.
  Buffer period_;
};

} // namespace spc

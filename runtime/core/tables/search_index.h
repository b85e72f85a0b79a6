#pragma once

#include "runtime/abi/interface.h"
#include "runtime/core/algebra/table.h"

namespace spc {

/// Where each value of a dense table over F first stands in each row, and how often, for hints that count and
/// find. A *row* is a packed position on the table's first `rowAxes` axes, so with none the table is one row.
///
/// It is one flat hash table with linear probing. A table may have millions of distinct entries, and a map
/// that allocates a node for each would take most of the prover's time.
class SearchIndex {
public:
  SearchIndex(Table values, const abi::Shape& axes, size_t rowAxes);

  uint64_t count(uint64_t row, const uint8_t* word) const {
    return slots_[slotFor(row, word, hashOf(row, word))].count;
  }
  /// Within the row, row-major and unpadded; or -1.
  int64_t first(uint64_t row, const uint8_t* word) const;

private:
  struct Slot {
    /// Zero for an empty slot.
    uint64_t count = 0;
    /// Padded. A table in memory has at most 2^32 entries.
    uint32_t position = 0;
    /// Spares most comparisons a visit to the table, and lets the index grow without one.
    uint32_t hash = 0;
  };

  uint32_t hashOf(uint64_t row, const uint8_t* word) const;
  size_t homeOf(uint32_t hash) const {
    return static_cast<size_t>(static_cast<__uint128_t>(hash) * slots_.size() >> 32);
  }
  /// The slot that holds the word, or else the empty one that would.
  size_t slotFor(uint64_t row, const uint8_t* word, uint32_t hash) const;
  void grow();

  Table values_;
  /// The axes within a row, and their bits.
  abi::Shape axes_;
  unsigned bits_;
  /// Their number is a power of two, and at most three quarters are in use.
  std::vector<Slot> slots_;
};

} // namespace spc

#pragma once

#include "runtime/core/algebra/table.h"

namespace spc {

/// A function of the bits of a point that `mask` selects: every entry in packed order, or only the
/// entries at `keys`.
struct Factor {
  uint64_t mask = 0;
  Table values;
  /// Increasing points, with no bit outside the mask.
  std::optional<std::vector<uint64_t>> keys;

  /// Sorts entries, and adds up those with one key.
  static Factor sparse(uint64_t mask, std::vector<uint64_t> keys, const Table& values);

  /// The value at each of `points`, with the bits of `raised` set.
  void gather(std::span<const uint64_t> points, uint64_t raised, const WritableTable& out) const;
  Table dense() const;
  /// Sets the highest bit of the mask to `coordinate`.
  Factor foldHighest(const Element& coordinate) const;
  /// Of a sparse factor: the keys with the highest bit cleared, each once.
  std::vector<uint64_t> keysBelowHighest() const;
  /// Of a sparse factor: sets the bits of `bits` to the point's coordinates. The result is sparse
  /// if it `staysSparse`.
  Factor contract(uint64_t bits, const Elements& point, bool staysSparse) const;
};

/// A copy over E, unless the table already lies there.
Table overExtension(const Table& table);

} // namespace spc

#pragma once

#include "runtime/core/algebra/join.h"
#include "runtime/core/algebra/multilinear.h"

namespace spc {

/// Gives a function's multilinear extension at each of some points, whose bits are 0 or 1 wherever it has not
/// been given a coordinate. Threads may call it at once.
using PointReader = std::function<Table(std::span<const uint64_t> points)>;

/// A function of the bits of a point that `mask` selects. It is one of three kinds:
///
///   dense      `values` has every entry, in packed order;
///   sparse     `values` has the entries at `keys`, and the others are zero;
///   unwritten  entries are worked out when they are asked for, and `values` only shows their field.
struct Factor {
  struct Unwritten {
    std::function<PointReader(const PartialPoint&)> readerAt;
    /// Once no more bits than this are left, writing the factor out costs less than reading it again and
    /// again.
    unsigned mostWrittenBits = 0;
    PartialPoint set;
    PointReader read;
  };

  uint64_t mask = 0;
  Table values;
  /// Increasing points, with no bit outside the mask.
  std::optional<std::vector<uint64_t>> keys;
  std::optional<Unwritten> unwritten;

  /// Sorts entries, and adds up those with one key.
  static Factor sparse(uint64_t mask, std::vector<uint64_t> keys, const Table& values);
  /// Fills in `read`.
  static Factor onDemand(const Field& field, Over over, uint64_t mask, Unwritten unwritten);

  /// The value at each of `points`, with the bits of `raised` set.
  void gather(std::span<const uint64_t> points, uint64_t raised, const WritableTable& out) const;
  Table dense() const;
  /// Sets the highest bit of the mask to `coordinate`.
  Factor foldHighest(const Element& coordinate) const;
  /// Of a sparse factor: the keys with the highest bit cleared, each once.
  std::vector<uint64_t> keysBelowHighest() const;
  /// Sets the bits of `bits` to the point's coordinates. A sparse one
  /// becomes dense unless it `staysSparse`.
  Factor contract(uint64_t bits, const Elements& point, bool staysSparse) const;
};

/// Where some of a group of sparse factors on the same bits may be other than zero. `rest` has all their
/// bits, or all but the highest, which may then take any value in the field.
Support supportOf(const std::vector<Factor>& factors, const std::vector<uint32_t>& group, uint64_t rest);

/// A copy over E, unless the table already lies there.
Table overExtension(const Table& table);

} // namespace spc

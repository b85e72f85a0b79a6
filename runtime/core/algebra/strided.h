#pragma once

#include "runtime/core/algebra/table.h"

namespace spc {

/// A table read as a function of some bits of a point, with no copy made.
struct Strided {
  /// Added to a position, makes it negative: the entry is zero.
  static constexpr int64_t absent = -(int64_t{1} << 56);

  /// Some bits that move the position together, by their packed value.
  struct Part {
    uint64_t mask = 0;
    /// Each value's 64-bit offset; without them, value times `stride` below `valid`, and else absent.
    Buffer offsets;
    int64_t stride = 0;
    uint64_t valid = 0;

    /// Whether some of its bits are among these, and some are not.
    bool isCutBy(uint64_t bits) const { return (mask & bits) != 0 && (mask & ~bits) != 0; }
    int64_t offset(uint64_t value) const {
      if (offsets.size() != 0)
        return offsets.as<int64_t>()[value];
      return value < valid ? static_cast<int64_t>(value) * stride : absent;
    }
  };

  Strided() = default;
  /// Entry i is the value where the bits of `mask` spell i.
  Strided(Table table, uint64_t mask);

  /// Bit i of the packed value in `from` moves the position by `stride` times 2^i.
  void setStrides(uint64_t from, int64_t stride);
  /// Negative for an absent entry.
  int64_t position(uint64_t point) const;
  /// How far the packed value of `bits` moves the position with each step, if that is constant.
  std::optional<int64_t> strideOf(uint64_t bits) const;

  Table table;
  uint64_t mask = 0;
  int64_t base = 0;
  std::array<int64_t, 64> strides{};
  std::vector<Part> parts;
};

/// The point of the entry that comes at `index`, when the bits are listed in this order.
uint64_t pointInOrder(const std::vector<unsigned>& order, uint64_t index);
/// How many of the order's first bits run through adjacent entries.
unsigned adjacentBits(const Strided& strided, const std::vector<unsigned>& order);

/// Lists a strided table's entries with its bits in a chosen order, lowest first. The strided table is
/// constant in any bit of the order that it lacks. It works in *runs* of entries that are adjacent in the
/// table or all the same, and in *blocks* of runs.
class StridedReader {
public:
  /// Without `findsRuns` each run is one entry.
  StridedReader(const Strided& strided, std::vector<unsigned> order, bool findsRuns = true);

  uint64_t size() const { return uint64_t{1} << order_.size(); }
  /// In entries. Ranges below must begin and end at multiples of this.
  uint64_t blockSize() const { return pattern_.size() << runBits_; }

  uint64_t runSize() const { return uint64_t{1} << runBits_; }
  /// Whether each run is one entry, over and over.
  bool repeats() const { return repeats_; }

  /// Fills `out` with the entries from `begin` on. `fixed` gives the bits outside the order.
  void copy(uint64_t fixed, uint64_t begin, const WritableTable& out) const;
  /// The positions of one block's runs.
  void positions(uint64_t fixed, uint64_t begin, std::span<int64_t> out) const;

private:
  uint64_t pointOf(uint64_t index) const { return pointInOrder(order_, index); }

  const Strided& strided_;
  std::vector<unsigned> order_;
  unsigned runBits_ = 0;
  bool repeats_ = false;
  /// A block's runs follow one part's offsets in order, so those serve as its positions.
  bool readsOffsets_ = false;
  /// How far each run of a block lies from the first, but for the parts that the block cuts.
  std::vector<int64_t> pattern_;
  /// With the bits of its value that each run sets.
  std::vector<std::pair<Strided::Part, std::vector<uint64_t>>> cutParts_;
};

/// The table's own entries, if they already lie in that order. They may not be words.
std::optional<Table> sliceInOrder(const Strided& strided, const std::vector<unsigned>& order);
/// The entries in that order, as words. It shares their memory if they already lie so.
Table arrange(const Strided& strided, const std::vector<unsigned>& order);
/// In the order of the bits of `mask`.
Table arrange(const Strided& strided, uint64_t mask);

} // namespace spc

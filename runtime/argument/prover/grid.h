#pragma once

#include "runtime/argument/prover/rounds.h"

namespace spc::argument {

/// Sums a kernel over blocks of entries, at every point of a grid in a few variables. Each varying
/// argument is given at the grid's 0/1 corners, and is extended to the other points in the cache.
class GridSummer {
public:
  struct Argument {
    Over over = Over::Base;
    bool varies = true;
  };

  GridSummer(const RoundsSetup& setup, abi::Kernel kernel, std::vector<Argument> arguments,
             unsigned variables, const SamplePoints& points, bool skipsOne, uint64_t mostLanes);

  /// A slope kernel for the last variable, or null.
  void useAtInfinity(abi::Kernel kernel) { slopeKernel_ = kernel; }

  /// To be set before each `add`. An argument that does not vary has corner 0 only.
  abi::Stream& corner(size_t argument, uint64_t index) {
    return levels_[0].corners[index * arguments_.size() + argument];
  }
  /// Adds the sums over `lanes` entries, times `weight` if there is one.
  void add(uint64_t lanes, const Element* weight = nullptr);
  /// For corners that move through tables over F, one block with each `add`: prefetches the blocks to come.
  void fetchAhead();
  const Table& sums() const { return sums_; }

private:
  struct Level {
    /// By corner and then by argument.
    std::vector<abi::Stream> corners;
    /// For each argument, its blocks at a point past 1, and then their slopes.
    std::vector<WritableTable> scratch;
  };

  void descend(unsigned depth, uint64_t cell);
  void sumInto(uint64_t cell, abi::Kernel kernel, unsigned depth) const;
  void fetchShare(uint64_t cell) const;
  /// To a point past 1, for an argument that varies.
  void extend(unsigned depth, uint32_t point, size_t argument, uint64_t corner);

  const RoundsSetup& setup_;
  abi::Kernel kernel_, slopeKernel_ = nullptr;
  std::vector<Argument> arguments_;
  const SamplePoints& points_;
  bool skipsOne_;
  uint64_t mostLanes_, lanes_ = 0;
  std::vector<Level> levels_;
  std::vector<const abi::Stream*> fetched_;
  WritableTable sums_, unweighted_;
  const WritableTable* target_ = nullptr;
};

} // namespace spc::argument

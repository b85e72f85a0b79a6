#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace spc {

constexpr uint64_t powerOfTwo(unsigned exponent) { return uint64_t{1} << exponent; }
constexpr uint64_t lowMask(unsigned count) { return count >= 64 ? ~uint64_t{0} : powerOfTwo(count) - 1; }

/// The number of bits that index `size` entries.
constexpr unsigned ceilLog2(uint64_t size) { return size <= 1 ? 0 : std::bit_width(size - 1); }

/// Packs the bits of `value` that `mask` selects.
constexpr uint64_t extractBits(uint64_t value, uint64_t mask) {
  uint64_t packed = 0;
  for (unsigned filled = 0; mask != 0;) {
    unsigned start = std::countr_zero(mask), length = std::countr_one(mask >> start);
    packed |= ((value >> start) & lowMask(length)) << filled;
    filled += length;
    mask &= ~lowMask(start + length);
  }
  return packed;
}

/// Spreads the low bits of `packed` over the positions of `mask`.
constexpr uint64_t depositBits(uint64_t packed, uint64_t mask) {
  uint64_t value = 0;
  for (unsigned used = 0; mask != 0;) {
    unsigned start = std::countr_zero(mask), length = std::countr_one(mask >> start);
    value |= ((packed >> used) & lowMask(length)) << start;
    used += length;
    mask &= ~lowMask(start + length);
  }
  return value;
}

/// extractBits and depositBits for many values under one mask.
class BitPacker {
public:
  explicit BitPacker(uint64_t mask) {
    for (unsigned packed = 0; mask != 0;) {
      unsigned start = std::countr_zero(mask), length = std::countr_one(mask >> start);
      runs_.push_back({lowMask(length) << start, start - packed});
      packed += length;
      mask &= ~lowMask(start + length);
    }
  }

  uint64_t extract(uint64_t value) const {
    uint64_t packed = 0;
    for (const Run& run : runs_)
      packed |= (value & run.mask) >> run.shift;
    return packed;
  }

  uint64_t deposit(uint64_t packed) const {
    uint64_t value = 0;
    for (const Run& run : runs_)
      value |= packed << run.shift & run.mask;
    return value;
  }

private:
  struct Run {
    uint64_t mask;
    unsigned shift;
  };
  std::vector<Run> runs_;
};

/// The lowest `count` set bits of `mask`.
constexpr uint64_t lowestBits(uint64_t mask, unsigned count) { return depositBits(lowMask(count), mask); }

/// The positions of the set bits, lowest first.
inline std::vector<unsigned> bitPositions(uint64_t mask) {
  std::vector<unsigned> positions;
  for (; mask != 0; mask &= mask - 1)
    positions.push_back(std::countr_zero(mask));
  return positions;
}

} // namespace spc

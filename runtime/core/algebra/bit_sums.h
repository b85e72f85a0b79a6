#pragma once

#include "runtime/abi/bit_ops.h"
#include "runtime/core/algebra/packed_bits.h"

// Sums of packed bits times weights in E, on the calling thread. The field is binary, so such a sum is the
// exclusive or of the weights at the bits that are set. A *line* is 512 adjacent bits.
namespace spc {

constexpr unsigned lineBits = 9;
constexpr uint64_t lineLength = 512, lineBytes = 64;

/// Weights over E, prepared for many sums.
class BitWeights {
public:
  explicit BitWeights(const Table& weights);

  uint64_t size() const { return size_; }
  /// In the terms of abi::BitOps. Zeros fill up the last group.
  uint64_t groups() const { return (size_ + 7) / 8; }
  /// abi::BitOps::applyMaps, on one plane, for `count` groups from `first` on.
  void applyMaps(uint8_t* out, unsigned plane, const uint8_t* lines, uint64_t first, uint64_t count,
                 bool accumulates) const;

private:
  const abi::BitOps& ops_;
  uint64_t size_;
  /// Plane by plane.
  WritableBuffer maps_;
};

/// out[c] += the sum over r of weights[r] * (bit c of row r). Row r starts `r * rowBytes` after `bits`. There
/// may be any number of rows, and `out` has a whole number of lines.
void foldBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits, uint64_t rowBytes);

/// out[r] = the sum over c of weights[c] * (bit c of row r). There may be any number of rows, and the weights
/// are a multiple of 128.
void weighBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits,
                  uint64_t rowBytes);
/// The same for several sets of weights of one size, each with a table of its own. The bits are read once.
void weighBitRows(std::span<const WritableTable> outs, std::span<const BitWeights> weights,
                  const uint8_t* bits, uint64_t rowBytes);

/// The inner products of many strings of bits with the same weights, which are
///
///     weight(x) = inByte[x % 8] * byByte[x / 8 % 64] * byLine[x / 512].
class BitDot {
public:
  BitDot(const Table& inByte, const Table& byByte, const Table& byLine);
  /// Sets out[index], from as many lines as have a weight.
  void operator()(const WritableTable& out, uint64_t index, const uint8_t* bits) const;

private:
  BitWeights byBitAndLine_;
  Table byByte_;
};

} // namespace spc

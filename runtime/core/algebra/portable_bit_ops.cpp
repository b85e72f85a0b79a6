#include "runtime/core/algebra/portable_bit_ops.h"

#include "runtime/base/support/errors.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace spc {
namespace {

constexpr uint64_t bytesInLine = 64;

/// A map is the sums of all subsets of four weights, for each nibble of a byte.
template <class Word>
struct NibbleSums {
  std::array<std::array<Word, 16>, 2> byNibble;

  static void prepare(uint8_t* maps, const uint8_t* weights, uint64_t groups) {
    for (uint64_t group = 0; group < groups; ++group) {
      NibbleSums map{};
      for (auto& sums : map.byNibble) {
        std::array<Word, 4> four;
        std::memcpy(four.data(), weights, sizeof four);
        weights += sizeof four;
        for (unsigned subset = 1; subset < sums.size(); ++subset)
          sums[subset] = sums[subset & (subset - 1)] ^ four[std::countr_zero(subset)];
      }
      std::memcpy(maps + group * sizeof map, &map, sizeof map);
    }
  }

  static void apply(uint8_t* out, const uint8_t* maps, const uint8_t* lines, uint64_t groups,
                    uint64_t accumulate) {
    std::array<Word, bytesInLine> sums{};
    if (accumulate != 0)
      std::memcpy(sums.data(), out, sizeof sums);
    for (uint64_t group = 0; group < groups; ++group) {
      const auto& [low, high] = reinterpret_cast<const NibbleSums*>(maps)[group].byNibble;
      for (Word& sum : sums) {
        sum ^= low[*lines % 16] ^ high[*lines / 16];
        ++lines;
      }
    }
    std::memcpy(out, sums.data(), sizeof sums);
  }
};

/// Bit i of a byte as the lowest bit of byte i.
uint64_t oneBitToAByte(uint8_t byte) {
  constexpr uint64_t everyByte = 0x0101010101010101, diagonal = 0x8040201008040201;
  // A byte that has any bit carries into its highest.
  return ((byte * everyByte & diagonal) + 0x7f * everyByte) >> 7 & everyByte;
}

void plainColumnsAsBytes(uint8_t* out, uint64_t stride, const uint8_t* bits, uint64_t rowBytes, uint64_t rows,
                         uint64_t lines) {
  for (uint64_t at = 0; at < lines * bytesInLine; ++at) {
    uint64_t columns = 0;
    for (uint64_t row = 0; row < 8; ++row)
      columns |= oneBitToAByte(bits[std::min(row, rows - 1) * rowBytes + at]) << row;
    std::memcpy(out + at / 8 * stride + at % 8 * sizeof columns, &columns, sizeof columns);
  }
}

void plainTransposeBytes(uint8_t* out, const uint8_t* bits, uint64_t rowBytes, uint64_t lines) {
  for (uint64_t row = 0; row < bytesInLine; ++row)
    for (uint64_t line = 0; line < lines; ++line)
      out[line * bytesInLine + row] = bits[row * rowBytes + line];
}

template <class Word>
constexpr abi::BitOps plainOps{.mapBytes = sizeof(NibbleSums<Word>),
                               .prepare = NibbleSums<Word>::prepare,
                               .applyMaps = NibbleSums<Word>::apply,
                               .columnsAsBytes = plainColumnsAsBytes,
                               .transposeBytes = plainTransposeBytes};

} // namespace

const abi::BitOps& portableBitOps(unsigned wordBytes) {
  SPC_ASSERT(wordBytes <= sizeof(__uint128_t));
  return wordBytes == 1   ? plainOps<uint8_t>
         : wordBytes == 4 ? plainOps<uint32_t>
         : wordBytes == 8 ? plainOps<uint64_t>
                          : plainOps<__uint128_t>;
}

} // namespace spc

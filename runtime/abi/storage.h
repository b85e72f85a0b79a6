#pragma once

#include "runtime/abi/serial.h"

namespace spc::abi {

/// How a table keeps an entry: as a stored word of the field, or, in a *narrow* table, as the small integer
/// of which it is the image. A table over GF(2) may keep *packed bits*: entry i is bit i % 8 of byte i / 8.
/// In every case, padding is all zero.
struct Storage {
  /// 1, 2 or 4 in a narrow table, and otherwise 0.
  uint8_t bytes = 0;
  /// In two's complement.
  bool isSigned = false;
  bool isBits = false;
  SPC_MEMBERS(bytes, isSigned, isBits)

  bool isNarrow() const { return bytes != 0; }
  bool holdsWords() const { return !isNarrow() && !isBits; }
  /// The integers that a narrow table can hold.
  int64_t least() const { return isSigned ? -(int64_t{1} << (8 * bytes - 1)) : 0; }
  int64_t greatest() const { return least() + (int64_t{1} << 8 * bytes) - 1; }
  bool operator==(const Storage&) const = default;
};

constexpr Storage packedBits{.isBits = true};

} // namespace spc::abi

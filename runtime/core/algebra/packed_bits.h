#pragma once

#include "runtime/core/algebra/table.h"

// Between packed bits, and tables that spend a byte or a word on each.
namespace spc {

inline bool bitAt(const uint8_t* bits, uint64_t position) {
  return (bits[position / 8] >> position % 8 & 1) != 0;
}

/// Writes `count` bits from the position `first` on, each as a number of `entryBytes` bytes.
void unpackBits(const uint8_t* bits, uint64_t first, uint64_t count, uint8_t* entries, size_t entryBytes);

/// Writes the lowest bit of each of `count` entries, and fills the last byte up with zeros.
void packBits(const uint8_t* entries, size_t entryBytes, uint64_t count, uint8_t* bits);

/// The table, whose entries are 0 and 1, as packed bits. It shares their memory if they already are.
Table asBits(const Table& table);

/// Overwrites a table of bits with another of the same size.
void assignBits(const WritableTable& out, const Table& source);

/// The words that pack a table whose entries are 0 and 1, as many in each as it has bits.
Table packedWords(const Table& table);

} // namespace spc

#pragma once

#include "runtime/abi/interface.h"
#include "runtime/core/algebra/table.h"

// Between users' row-major data and tables whose every axis is padded to a power of two.
namespace spc {

uint64_t entryCount(const abi::Shape& axes);
/// In a padded position.
unsigned paddedBits(const abi::Shape& axes);
uint64_t paddedPosition(const abi::Shape& axes, uint64_t position);
uint64_t unpaddedPosition(const abi::Shape& axes, uint64_t padded);
/// Of an unpadded position, on each axis.
std::vector<uint64_t> indicesOf(const abi::Shape& axes, uint64_t position);

/// Copies entries of `entryBytes` each into zeroed, padded memory.
void copyPadded(const abi::Shape& axes, const uint8_t* entries, size_t entryBytes, uint8_t* padded);

/// Shares the table if no axis needs padding.
Table padTable(const abi::Shape& axes, const Table& entries);

/// Turns spellings of the program's field into stored words: in place if they are as long, unless the caller
/// keeps a copy of the buffer.
Table storeSpellings(const Field& field, Buffer spellings);

/// The images of 64-bit integers that are not negative.
Table storeIntegers(const Field& field, const Buffer& integers);

/// A padded table over F, kept in this storage. It shares the table unless that is narrow.
Table keptAs(abi::Storage storage, const Table& table);
/// The same for unpadded spellings.
Table keepSpellings(const Field& field, const abi::Shape& axes, abi::Storage storage, Buffer spellings);

/// The unpadded spellings of a table over the program's field.
abi::TableData spellingsOf(const abi::Shape& axes, const Table& padded);

} // namespace spc

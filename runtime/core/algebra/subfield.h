#pragma once

#include "runtime/core/algebra/table.h"

// Between the spellings of a small binary field and the words of its word field. All of these need a field
// that has a subfield. A spelling takes Field::spellingBytes().
namespace spc {

void embedSpellings(const Field& field, const uint8_t* spellings, uint64_t count, uint8_t* words);
/// Each word must lie in the subfield.
void projectWords(const Field& field, const uint8_t* words, uint64_t count, uint8_t* spellings);
/// Whether each is that of an element of the subfield. Bytes from outside must pass this before any use.
bool areSubfieldSpellings(const Field& field, ByteSpan spellings);

/// The words that are committed for a table over the subfield. Each holds the spellings of 2^packingBits()
/// adjacent entries side by side, the first in the lowest bits, and then zeros.
Table packEntries(const Table& table);

} // namespace spc

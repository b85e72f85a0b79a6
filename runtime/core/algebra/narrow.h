#pragma once

#include "runtime/abi/storage.h"
#include "runtime/core/algebra/element.h"

// Between the small integers of a narrow table and their images in a prime field, which has more elements
// than the storage has integers.
namespace spc {

/// Writes the stored words of `count` integers, and may read Buffer::slack bytes past those.
void widen(const Field& field, abi::Storage storage, const uint8_t* integers, uint64_t count, uint8_t* words);

/// Writes the integers whose images have these spellings. Where the storage has none, it writes any.
void narrowSpellings(const Field& field, abi::Storage storage, const uint8_t* spellings, uint64_t count,
                     uint8_t* integers);

/// Calls `work` with a zero of the storage's integer type.
void withIntegerType(abi::Storage storage, const auto& work) {
  if (storage.bytes == sizeof(uint8_t))
    storage.isSigned ? work(int8_t{}) : work(uint8_t{});
  else if (storage.bytes == sizeof(uint16_t))
    storage.isSigned ? work(int16_t{}) : work(uint16_t{});
  else
    storage.isSigned ? work(int32_t{}) : work(uint32_t{});
}

} // namespace spc

#pragma once

#include "runtime/abi/integer_range.h"

#include <optional>

// A type with more integers than the field has elements is *wide*. Its table has one more axis, last, along
// which an entry's distance from the type's low end is written in *limbs*, lowest first.
namespace spc::abi {

/// A power of two, and about a quarter of the field's bits, so that long sums of products of limbs fit.
unsigned limbBitsOf(const BaseField& field);
/// How many limbs write each of the integers below `count`.
uint64_t limbsToCount(const BaseField& field, const mpz_class& count);

bool isWide(const BaseField& field, const std::optional<IntegerRange>& type);
/// 1 unless the type is wide.
uint64_t wordsPerEntry(const BaseField& field, const std::optional<IntegerRange>& type);

/// For an entry of a wide type, whose limbs are one word each.
void writeLimbs(const BaseField& field, const IntegerRange& type, const mpz_class& entry, uint8_t* words);
mpz_class readLimbs(const BaseField& field, const IntegerRange& type, const uint8_t* words);

/// The size of an integer of this type in the C interface: the least multiple of 8 that holds it with its
/// sign.
unsigned integerBytesOf(const IntegerRange& type);

} // namespace spc::abi

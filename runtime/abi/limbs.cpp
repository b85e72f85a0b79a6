#include "runtime/abi/limbs.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace spc::abi {
namespace {

constexpr unsigned widestLimbBits = 64;
constexpr int lowestFirst = -1, littleEndian = -1;

/// The high bits of a word, which its limb leaves zero. GMP calls them nails.
size_t spareBits(const BaseField& field) { return 8 * field.wordBytes() - limbBitsOf(field); }

} // namespace

unsigned limbBitsOf(const BaseField& field) {
  return std::bit_floor(std::clamp((field.bits() + 2) / 4, 1U, widestLimbBits));
}

uint64_t limbsToCount(const BaseField& field, const mpz_class& count) {
  return (mpz_sizeinbase(mpz_class(count - 1).get_mpz_t(), 2) - 1) / limbBitsOf(field) + 1;
}

bool isWide(const BaseField& field, const std::optional<IntegerRange>& type) {
  return type && type->high - type->low >= field.size();
}

uint64_t wordsPerEntry(const BaseField& field, const std::optional<IntegerRange>& type) {
  return isWide(field, type) ? limbsToCount(field, type->high - type->low + 1) : 1;
}

void writeLimbs(const BaseField& field, const IntegerRange& type, const mpz_class& entry, uint8_t* words) {
  SPC_ASSERT(type.holds(entry));
  std::memset(words, 0, wordsPerEntry(field, type) * field.wordBytes());
  mpz_export(words, nullptr, lowestFirst, field.wordBytes(), littleEndian, spareBits(field),
             mpz_class(entry - type.low).get_mpz_t());
}

mpz_class readLimbs(const BaseField& field, const IntegerRange& type, const uint8_t* words) {
  // A word from a dishonest prover may be no limb. None of its bits is dropped, so it cannot pass for one.
  mpz_class distance;
  for (uint64_t place = wordsPerEntry(field, type); place-- > 0;)
    distance =
        (distance << limbBitsOf(field)) + readWord(words + place * field.wordBytes(), field.wordBytes());
  return type.low + distance;
}

unsigned integerBytesOf(const IntegerRange& type) {
  mpz_class magnitude = std::max<mpz_class>(~type.low, type.high);
  return 8 * (mpz_sizeinbase(magnitude.get_mpz_t(), 2) / 64 + 1);
}

} // namespace spc::abi

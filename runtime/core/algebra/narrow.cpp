#include "runtime/core/algebra/narrow.h"

#include <algorithm>

namespace spc {
namespace {

/// The prime's lowest bits. It is odd, so no carry leaves them.
template <class Limb>
Limb lowLimbOfPrime(const Field& field) {
  Limb largest = 0;
  std::memcpy(&largest, field.largestWord().data(), sizeof largest);
  return largest + 1;
}

template <class Word, class Integer>
void spellAsWords(const Field& field, const Integer* __restrict integers, uint64_t count,
                  uint8_t* spellings) {
  auto prime = lowLimbOfPrime<Word>(field);
  Word* __restrict words = reinterpret_cast<Word*>(spellings);
  for (uint64_t i = 0; i < count; ++i)
    words[i] = static_cast<Word>(integers[i]) + (std::cmp_less(+integers[i], 0) ? prime : 0);
}

template <class Integer>
void spellAsLimbs(const Field& field, const Integer* integers, uint64_t count, uint8_t* spellings) {
  static_assert(sizeof(mp_limb_t) == sizeof(uint64_t));
  auto limbs = static_cast<mp_size_t>(field.wordBytes() / sizeof(mp_limb_t));
  const auto* largest = reinterpret_cast<const mp_limb_t*>(field.largestWord().data());
  std::memset(spellings, 0, count * field.wordBytes());
  auto* word = reinterpret_cast<mp_limb_t*>(spellings);
  for (uint64_t i = 0; i < count; ++i, word += limbs) {
    if (int64_t integer = +integers[i]; integer >= 0)
      *word = integer;
    else
      mpn_sub_1(word, largest, limbs, -integer - 1);
  }
}

/// A spelling that is too large for the type is that of a negative integer, and the low bits of both follow
/// from the lowest limb.
template <class Limb, class Integer>
void narrowEach(const Field& field, const uint8_t* spellings, uint64_t count, Integer* __restrict integers) {
  auto prime = lowLimbOfPrime<Limb>(field);
  const Limb* __restrict limbs = reinterpret_cast<const Limb*>(spellings);
  auto narrowed = [prime](Limb low, bool hasHighLimbs) {
    bool isNegative =
        std::is_signed_v<Integer> && (hasHighLimbs || low > std::numeric_limits<Integer>::max());
    return static_cast<Integer>(isNegative ? low - prime : low);
  };
  uint64_t length = field.wordBytes() / sizeof(Limb);
  if (length == 1)
    return static_cast<void>(
        std::transform(limbs, limbs + count, integers, [&](Limb word) { return narrowed(word, false); }));
  for (uint64_t i = 0; i < count; ++i, limbs += length)
    integers[i] = narrowed(limbs[0], !std::all_of(limbs + 1, limbs + length, std::logical_not{}));
}

} // namespace

void widen(const Field& field, abi::Storage storage, const uint8_t* integers, uint64_t count,
           uint8_t* words) {
  withIntegerType(storage, [&]<class Integer>(Integer) {
    const auto* typed = reinterpret_cast<const Integer*>(integers);
    if (field.wordBytes() == sizeof(uint32_t))
      spellAsWords<uint32_t>(field, typed, count, words);
    else if (field.wordBytes() == sizeof(uint64_t))
      spellAsWords<uint64_t>(field, typed, count, words);
    else
      spellAsLimbs(field, typed, count, words);
  });
  if (count != 0 && std::memcmp(field.storingFactor().data(), field.one().data(), field.wordBytes()) != 0)
    field.run(abi::Batch::ScaleBase, {words}, {field.storingFactor().stream(), {words}}, count);
}

void narrowSpellings(const Field& field, abi::Storage storage, const uint8_t* spellings, uint64_t count,
                     uint8_t* integers) {
  withIntegerType(storage, [&]<class Integer>(Integer) {
    if (field.wordBytes() == sizeof(uint32_t))
      narrowEach<uint32_t>(field, spellings, count, reinterpret_cast<Integer*>(integers));
    else
      narrowEach<uint64_t>(field, spellings, count, reinterpret_cast<Integer*>(integers));
  });
}

} // namespace spc

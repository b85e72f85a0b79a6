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
  if (count != 0)
    field.run(field.kernelsFor(storage).widen, {words}, {field.storingFactor().stream(), {integers}}, count);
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

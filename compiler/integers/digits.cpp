#include "compiler/integers/digits.h"

#include "compiler/integers/costs.h"
#include "compiler/integers/emitter.h"

#include <algorithm>
#include <bit>

namespace spc::integers {
namespace {

/// As few limbs as reach the count, with a top limb that goes no further than it must.
Digits limbsReaching(const mpz_class& count, unsigned limbBits) {
  Digits digits{.limbBits = limbBits, .limbs = (bitsToCount(count) + limbBits - 1) / limbBits};
  mpz_cdiv_q_2exp(digits.topLimbCount.get_mpz_t(), count.get_mpz_t(),
                  mp_bitcnt_t{limbBits} * (digits.limbs - 1));
  return digits;
}

} // namespace

mpz_class Digits::limbCount() const {
  return limbs == 0 ? 1 : mpz_class(topLimbCount * twoTo(limbBits * (limbs - 1)));
}

mpz_class Digits::count() const {
  return bits == 0 ? limbCount() : mpz_class(limbCount() * twoTo(bits - 1) + lastWeight);
}

unsigned Digits::lookups() const { return limbs + (limbs != 0 && topLimbCount < twoTo(limbBits) ? 1 : 0); }

double Digits::cost(double entries) const {
  double perTally = costs::tally + costs::counting * twoTo(limbBits).get_d();
  // The bits of an entry are one row of a table, which is padded.
  return entries * (limbs + costs::key * lookups() + costs::bit * (bits == 0 ? 0 : std::bit_ceil(bits))) +
         perTally * lookups();
}

Digits cheapestDigits(const mpz_class& least, const mpz_class& most, unsigned limbBits, double entries) {
  unsigned width = bitsToCount(least);
  mpz_class half = twoTo(width - 1), lastWeight = 2 * half <= most ? half : mpz_class(least - half);
  std::vector<Digits> ways{{.bits = width, .lastWeight = lastWeight}};
  if (limbBits != 0) {
    Digits tight = limbsReaching(least, limbBits), whole = tight;
    whole.topLimbCount = twoTo(limbBits);
    ways.insert(ways.end(), {whole, tight});
    if (unsigned limbs = (width - 1) / limbBits; limbs != 0)
      ways.push_back({.limbBits = limbBits,
                      .limbs = limbs,
                      .bits = width - limbs * limbBits,
                      .topLimbCount = twoTo(limbBits),
                      .lastWeight = lastWeight});
    if (width > 1) {
      ways.push_back(limbsReaching(half, limbBits));
      ways.back().bits = 1;
      ways.back().lastWeight = lastWeight;
    }
  }
  std::erase_if(ways, [&](const Digits& digits) { return digits.count() > most; });
  return std::ranges::min(ways, {}, [&](const Digits& digits) { return digits.cost(entries); });
}

} // namespace spc::integers

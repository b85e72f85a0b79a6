#include "runtime/abi/word_field.h"

// F is GF(2)[Y] / f, for an f of degree K, and lies in W = GF(2^n) if K divides n. To embed it is to find a
// root of f in W. We do that as Berlekamp does ("Factoring Polynomials over Large Finite Fields").
//
// An element of the ring W[Y] / f is fixed by its values at the K roots. For c in the copy of F, the trace
//
//     T_c = c Y + (c Y)^2 + (c Y)^4 + ... + (c Y)^(2^(K-1))
//
// has the value 0 or 1 at each, and for any two roots some c tells them apart. So a product of such traces
// that is not zero is soon 1 at a single root z. It is then a multiple of f / (Y - z), which starts with
// Y^(K-1) + (z + f_(K-1)) Y^(K-2).
namespace spc::abi {
namespace {

FieldSpec::Coordinates traceOfMultiple(const BaseField& field, const BaseField& words, mpz_class c) {
  FieldSpec::Coordinates trace(field.bits());
  mpz_class powerOfY = 2;
  for (unsigned term = 0; term < field.bits(); ++term) {
    for (unsigned bit = 0; bit < field.bits(); ++bit)
      if (mpz_tstbit(powerOfY.get_mpz_t(), bit) != 0)
        trace[bit] ^= c;
    c = words.multiply(c, c);
    powerOfY = field.multiply(powerOfY, powerOfY);
  }
  return trace;
}

bool isRootOfModulus(const BaseField& field, const BaseField& words, const mpz_class& candidate) {
  mpz_class value;
  for (unsigned bit = field.bits() + 1; bit-- > 0;)
    value = words.multiply(value, candidate) ^ mpz_tstbit(field.modulus.get_mpz_t(), bit);
  return value == 0;
}

mpz_class rootOfModulus(const BaseField& field, const BaseField& words) {
  unsigned degree = field.bits();
  FieldSpec ring{words};
  for (unsigned bit = 0; bit < degree; ++bit)
    ring.reduction.emplace_back(mpz_tstbit(field.modulus.get_mpz_t(), bit));
  FieldSpec::Coordinates picked(degree), zero(degree);
  picked[0] = 1;
  // The norms of W's elements are all of the copy of F.
  mpz_class toNorm = (words.size() - 1) / (field.size() - 1);
  for (mpz_class element = 1;; ++element) {
    SPC_ASSERT(element < words.size());
    FieldSpec::Coordinates fewer =
        ring.multiply(picked, traceOfMultiple(field, words, words.power(element, toNorm)));
    if (fewer == zero || fewer == picked)
      continue;
    picked = std::move(fewer);
    mpz_class candidate =
        words.multiply(picked[degree - 2], words.inverse(picked.back())) ^ ring.reduction.back();
    if (isRootOfModulus(field, words, candidate))
      return candidate;
  }
}

/// By Gauss and Jordan's elimination, until each word has a bit that no other has.
std::vector<mpz_class> leftInverse(std::vector<mpz_class> words) {
  std::vector<mpz_class> spellings, inverse;
  spellings.reserve(words.size());
  for (size_t row = 0; row < words.size(); ++row)
    spellings.emplace_back(mpz_class(1) << row);
  std::vector<size_t> pivots;
  for (size_t row = 0; row < words.size(); ++row) {
    pivots.push_back(mpz_scan1(words[row].get_mpz_t(), 0));
    for (size_t other = 0; other < words.size(); ++other) {
      if (other != row && mpz_tstbit(words[other].get_mpz_t(), pivots[row]) != 0) {
        words[other] ^= words[row];
        spellings[other] ^= spellings[row];
      }
    }
  }
  for (size_t row = 0; row < words.size(); ++row) {
    inverse.resize(std::max(inverse.size(), pivots[row] + 1));
    inverse[pivots[row]] = spellings[row];
  }
  return inverse;
}

} // namespace

FieldSpec wordFieldOf(const BaseField& field, unsigned mostBits) {
  SPC_ASSERT(field.isBinary && field.bits() < leastCommittedBinaryBits && field.bits() <= mostBits &&
             mostBits <= mostWordFieldBits);
  FieldSpec words = FieldSpec::extend(BaseField::binary(mostBits / field.bits() * field.bits()), 1);
  std::vector<mpz_class> powers = {1};
  if (field.bits() > 1)
    powers.push_back(rootOfModulus(field, words.base));
  while (powers.size() < field.bits())
    powers.push_back(words.base.multiply(powers.back(), powers[1]));
  words.subfield = {.field = field, .toWord = powers, .toSpelling = leftInverse(powers)};
  return words;
}

} // namespace spc::abi

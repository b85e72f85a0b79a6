#include "runtime/abi/field_spec.h"

#include <bit>
#include <cmath>

namespace spc::abi {
namespace {

using Coefficients = FieldSpec::Coordinates;

void trim(Coefficients& polynomial) {
  while (!polynomial.empty() && polynomial.back() == 0)
    polynomial.pop_back();
}

bool areCoprime(const BaseField& field, Coefficients a, Coefficients b) {
  trim(b);
  while (!b.empty()) {
    mpz_class leadInverse = field.inverse(b.back());
    while (a.size() >= b.size()) {
      mpz_class factor = field.multiply(a.back(), leadInverse);
      size_t shift = a.size() - b.size();
      for (size_t i = 0; i < b.size(); ++i)
        a[shift + i] = field.subtract(a[shift + i], field.multiply(factor, b[i]));
      trim(a);
    }
    std::swap(a, b);
  }
  return a.size() == 1;
}

Coefficients raise(const FieldSpec& ring, const Coefficients& base, const mpz_class& exponent) {
  Coefficients result = base;
  for (size_t bit = mpz_sizeinbase(exponent.get_mpz_t(), 2) - 1; bit-- > 0;) {
    result = ring.multiply(result, result);
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0)
      result = ring.multiply(result, base);
  }
  return result;
}

// Ben-Or's test: X^(q^i) - X is the product of the irreducibles whose degree divides i.
bool isField(const FieldSpec& ring) {
  const BaseField& field = ring.base;
  Coefficients modulus, frobenius(ring.degree());
  for (const mpz_class& coefficient : ring.reduction)
    modulus.push_back(field.subtract(0, coefficient));
  modulus.emplace_back(1);
  frobenius[1] = 1;
  for (unsigned i = 1; 2 * i <= ring.degree(); ++i) {
    frobenius = raise(ring, frobenius, field.size());
    Coefficients difference = frobenius;
    difference[1] = field.subtract(difference[1], 1);
    if (!areCoprime(field, modulus, difference))
      return false;
  }
  return true;
}

mpz_class mapBits(const std::vector<mpz_class>& images, const mpz_class& value) {
  mpz_class image;
  for (size_t bit = 0; bit < images.size(); ++bit)
    if (mpz_tstbit(value.get_mpz_t(), bit) != 0)
      image ^= images[bit];
  return image;
}

} // namespace

FieldSpec FieldSpec::extend(const BaseField& base, unsigned degree) {
  FieldSpec candidate{base, Coefficients(degree)};
  if (degree == 1)
    return candidate;
  // Counting in a small radix keeps the coefficients small and all but the lowest zero.
  for (unsigned long limit = 32;; limit *= 2) {
    unsigned long radix = base.size() < limit ? base.size().get_ui() : limit;
    for (unsigned long count = 1;; ++count) {
      unsigned long digits = count;
      for (mpz_class& coefficient : candidate.reduction) {
        coefficient = digits % radix;
        digits /= radix;
      }
      if (digits != 0)
        break;
      if (candidate.reduction[0] != 0 && isField(candidate))
        return candidate;
    }
  }
}

FieldSpec FieldSpec::withDegree(unsigned degree) const {
  FieldSpec extended = extend(base, degree);
  extended.subfield = subfield;
  return extended;
}

mpz_class FieldSpec::embed(const mpz_class& spelling) const {
  return subfield ? mapBits(subfield->toWord, spelling) : spelling;
}

mpz_class FieldSpec::project(const mpz_class& embedded) const {
  return subfield ? mapBits(subfield->toSpelling, embedded) : embedded;
}

unsigned FieldSpec::packingBits() const { return std::bit_width(base.bits() / programField().bits()) - 1; }

mpz_class FieldSpec::size() const {
  mpz_class count;
  mpz_pow_ui(count.get_mpz_t(), base.size().get_mpz_t(), degree());
  return count;
}

double FieldSpec::log2Size() const { return degree() * std::log2(base.size().get_d()); }

FieldSpec::Coordinates FieldSpec::multiply(const Coordinates& a, const Coordinates& b) const {
  unsigned k = degree();
  Coordinates product(2 * k - 1);
  auto addProduct = [&](size_t at, const mpz_class& x, const mpz_class& y) {
    if (x != 0 && y != 0)
      product[at] = base.add(product[at], base.multiply(x, y));
  };
  for (unsigned i = 0; i < k; ++i)
    for (unsigned j = 0; j < k; ++j)
      addProduct(i + j, a[i], b[j]);
  for (unsigned high = 2 * k - 2; high >= k; --high)
    for (unsigned i = 0; i < k; ++i)
      addProduct(high - k + i, product[high], reduction[i]);
  product.resize(k);
  return product;
}

} // namespace spc::abi

#include "compiler/gates/arithmetic.h"

#include <cmath>

namespace spc::gates {

Arithmetic::Arithmetic(const abi::BaseField& field, double leastBits)
    : field_(abi::FieldSpec::extend(field, std::ceil(leastBits / std::log2(field.size().get_d())))),
      baseSize_(field.size()) {}

unsigned Arithmetic::baseCost() const { return base().isBinary ? base().bits() : 1 + base().bits() / 200; }

unsigned Arithmetic::extensionCost() const {
  constexpr unsigned unpacking = 3;
  return baseCost() * (field_.degree() == 1 ? 1 : unpacking * field_.degree() * field_.degree());
}

void Arithmetic::add(mpz_class& result, const mpz_class& a, const mpz_class& b) const {
  if (base().isBinary) {
    result = a ^ b;
  } else if (areInBase(a, b)) {
    result = a + b;
    if (result >= baseSize_)
      result -= baseSize_;
  } else {
    result = pairwise(&abi::BaseField::add, a, b);
  }
}

void Arithmetic::subtract(mpz_class& result, const mpz_class& a, const mpz_class& b) const {
  if (base().isBinary) {
    result = a ^ b;
  } else if (areInBase(a, b)) {
    result = a - b;
    if (result < 0)
      result += baseSize_;
  } else {
    result = pairwise(&abi::BaseField::subtract, a, b);
  }
}

void Arithmetic::multiply(mpz_class& result, const mpz_class& a, const mpz_class& b) const {
  if (!areInBase(a, b)) {
    result = packed(field_.multiply(coordinates(a), coordinates(b)));
  } else if (base().isBinary) {
    result = base().multiply(a, b);
  } else {
    result = a * b;
    if (result >= baseSize_)
      result %= baseSize_;
  }
}

void Arithmetic::addProduct(mpz_class& total, const mpz_class& a, const mpz_class& b) const {
  multiply(product_, a, b);
  add(total, total, product_);
}

std::vector<mpz_class> Arithmetic::coordinates(const mpz_class& element) const {
  std::vector<mpz_class> parts(field_.degree());
  unsigned bits = base().bits();
  for (size_t i = 0; i < parts.size(); ++i) {
    parts[i] = element >> (i * bits);
    mpz_tdiv_r_2exp(parts[i].get_mpz_t(), parts[i].get_mpz_t(), bits);
  }
  return parts;
}

mpz_class Arithmetic::packed(const std::vector<mpz_class>& coordinates) const {
  mpz_class element;
  for (size_t i = coordinates.size(); i-- > 0;) {
    element <<= base().bits();
    element += coordinates[i];
  }
  return element;
}

mpz_class Arithmetic::pairwise(Pairwise operation, const mpz_class& a, const mpz_class& b) const {
  std::vector<mpz_class> left = coordinates(a), right = coordinates(b);
  for (size_t i = 0; i < left.size(); ++i)
    left[i] = (base().*operation)(left[i], right[i]);
  return packed(left);
}

mpz_class Arithmetic::random(gmp_randclass& coins) const {
  std::vector<mpz_class> parts(field_.degree());
  for (mpz_class& part : parts)
    part = coins.get_z_range(baseSize_);
  return packed(parts);
}

} // namespace spc::gates

#pragma once

#include "runtime/abi/field_spec.h"

namespace spc::gates {

/// The program's field F, and an extension of it from which challenges are drawn. An element is one integer
/// that holds the spellings of its coordinates side by side, so an element of F is just its spelling.
class Arithmetic {
public:
  /// With the least extension that has 2^leastBits elements.
  Arithmetic(const abi::BaseField& field, double leastBits);

  const abi::BaseField& base() const { return field_.base; }
  double log2Size() const { return field_.log2Size(); }
  /// About how many products of words one product in F takes, and one in the extension.
  unsigned baseCost() const;
  unsigned extensionCost() const;

  // `result` may be an operand.
  void add(mpz_class& result, const mpz_class& a, const mpz_class& b) const;
  void subtract(mpz_class& result, const mpz_class& a, const mpz_class& b) const;
  void multiply(mpz_class& result, const mpz_class& a, const mpz_class& b) const;
  /// total += a b.
  void addProduct(mpz_class& total, const mpz_class& a, const mpz_class& b) const;

  // Of elements of F.
  mpz_class negated(const mpz_class& a) const { return base().subtract(0, a); }
  mpz_class quotient(const mpz_class& a, const mpz_class& b) const {
    return base().multiply(a, base().inverse(b));
  }

  std::vector<mpz_class> coordinates(const mpz_class& element) const;
  mpz_class random(gmp_randclass& coins) const;

private:
  bool areInBase(const mpz_class& a, const mpz_class& b) const {
    return field_.degree() == 1 || (a < baseSize_ && b < baseSize_);
  }
  mpz_class packed(const std::vector<mpz_class>& coordinates) const;
  using Pairwise = mpz_class (abi::BaseField::*)(const mpz_class&, const mpz_class&) const;
  mpz_class pairwise(Pairwise operation, const mpz_class& a, const mpz_class& b) const;

  abi::FieldSpec field_;
  mpz_class baseSize_;
  mutable mpz_class product_;
};

} // namespace spc::gates

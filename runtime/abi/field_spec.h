#pragma once

#include "runtime/abi/base_field.h"

namespace spc::abi {

/// The most bytes that an element of E takes.
constexpr unsigned maxElementBytes = 128;

/// A small binary field, inside a larger one.
struct Subfield {
  BaseField field;
  /// Two maps that are linear over GF(2), by what they make of each bit. The first takes a spelling to the
  /// word of that element, and the second takes such a word back.
  std::vector<mpz_class> toWord, toSpelling;
  SPC_MEMBERS(field, toWord, toSpelling)
};

/// F and its extension E = F[X] / (X^k - sum reduction[i] X^i), from which challenges come.
///
/// A small binary field has too few points for a code. A program that commits to tables over one runs in a
/// *word field* W that contains it (see word_field.h). `base` is then W, which takes F's place in all
/// arithmetic. Only what users give and see stays in the program's field.
struct FieldSpec {
  BaseField base;
  /// k spellings. E = F when k = 1.
  std::vector<mpz_class> reduction;
  /// The program's field, if `base` is a word field.
  std::optional<Subfield> subfield;
  SPC_MEMBERS(base, reduction, subfield)

  /// The first irreducible modulus in a fixed order that puts binomials first.
  static FieldSpec extend(const BaseField& base, unsigned degree);

  /// The same, for this `base` with its subfield.
  FieldSpec withDegree(unsigned degree) const;

  const BaseField& programField() const { return subfield ? subfield->field : base; }
  /// The spelling in `base` of an element of the program's field, and back.
  mpz_class embed(const mpz_class& spelling) const;
  mpz_class project(const mpz_class& embedded) const;
  /// A committed word holds 2^this entries of a subfield.
  unsigned packingBits() const;

  unsigned degree() const { return reduction.size(); }
  mpz_class size() const;
  double log2Size() const;

  /// Plain arithmetic in E, on k spellings.
  using Coordinates = std::vector<mpz_class>;
  Coordinates multiply(const Coordinates& a, const Coordinates& b) const;
};

} // namespace spc::abi

#pragma once

#include "runtime/abi/field_ops.h"
#include "runtime/abi/field_spec.h"
#include "runtime/abi/storage.h"

#include <array>

namespace spc {

class Field;

/// An element of E. One made by the default constructor belongs to no field and may only be
/// assigned to.
class Element {
public:
  Element() = default;
  /// Zero.
  explicit Element(const Field& field) : field_(&field) {}

  const Field& field() const { return *field_; }
  /// The stored words, which are also the element's encoding in proofs.
  uint8_t* data() { return words_.data(); }
  const uint8_t* data() const { return words_.data(); }
  ByteSpan bytes() const;
  abi::Stream stream() const;
  abi::OutStream outStream();

  bool isZero() const { return words_ == decltype(words_){}; }
  bool operator==(const Element& other) const { return words_ == other.words_; }
  Element& operator+=(const Element& other);
  Element& operator-=(const Element& other);
  Element& operator*=(const Element& other);
  friend Element operator+(Element a, const Element& b) { return a += b; }
  friend Element operator-(Element a, const Element& b) { return a -= b; }
  friend Element operator*(Element a, const Element& b) { return a *= b; }
  Element operator-() const { return Element(*field_) - *this; }
  Element power(const mpz_class& exponent) const;
  /// Zero for zero. Costs about 2 log |E| products.
  Element inverse() const;

  /// The spellings of the k coordinates.
  std::vector<mpz_class> coordinates() const;
  /// The spelling of an element of F, or `[c0, c1, ...]`.
  std::string toString() const;

private:
  std::array<uint8_t, abi::maxElementBytes> words_{};
  const Field* field_ = nullptr;
};

using Elements = std::vector<Element>;

/// F and E with their arithmetic. It must outlive its elements and tables.
class Field {
public:
  Field(abi::FieldSpec spec, const abi::FieldOps& ops);
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;

  const abi::FieldSpec& spec() const { return spec_; }
  const abi::FieldOps& ops() const { return ops_; }
  unsigned degree() const { return degree_; }
  unsigned wordBytes() const { return wordBytes_; }
  /// Of an element of the program's field, as users give and see it. Only a word field's words are longer.
  unsigned spellingBytes() const { return spellingBytes_; }
  unsigned elementBytes() const { return degree_ * wordBytes_; }

  Element zero() const { return Element(*this); }
  const Element& one() const { return one_; }
  /// The ring map.
  Element fromInteger(int64_t integer) const;
  Element fromSpelling(const mpz_class& spelling) const;
  Element fromCoordinates(const std::vector<mpz_class>& spellings) const;
  /// The n-th of the |E| elements: the digits of n in base |F| are its coordinates.
  Element nth(uint64_t n) const;

  /// A product with the first turns a spelling, taken as a word, into the stored word; the second
  /// turns it back.
  const Element& storingFactor() const { return storingFactor_; }
  const Element& spellingFactor() const { return spellingFactor_; }

  /// The word of |F| - 1, taken as a plain number.
  const Bytes& largestWord() const { return largestWord_; }
  /// Whether every word is fully reduced. Bytes from outside must pass this before any use.
  bool areWords(ByteSpan words) const;
  /// Clears the bits of a word that no element uses, for rejection sampling.
  void maskWord(uint8_t* word) const;

  abi::Kernel kernel(abi::Batch which) const { return ops_.batch[static_cast<uint32_t>(which)]; }
  void run(abi::Batch which, const abi::OutStream& out, std::initializer_list<abi::Stream> operands,
           uint64_t lanes, uint64_t depth = 1, bool accumulate = false) const {
    run(kernel(which), out, operands, lanes, depth, accumulate);
  }
  void run(abi::Kernel kernel, const abi::OutStream& out, std::initializer_list<abi::Stream> operands,
           uint64_t lanes, uint64_t depth = 1, bool accumulate = false) const {
    kernel(&out, operands.begin(), ops_.context, lanes, depth, accumulate);
  }

  /// See abi::NarrowKernels. A program adds those of each storage that its tables have.
  struct NarrowKernels {
    abi::Storage storage;
    abi::Kernel widen, scale, dot;
  };
  void addKernels(const NarrowKernels& kernels) { narrowKernels_.push_back(kernels); }
  const NarrowKernels& kernelsFor(abi::Storage storage) const;

private:
  abi::FieldSpec spec_;
  const abi::FieldOps& ops_;
  unsigned degree_, wordBytes_, spellingBytes_, bits_;
  Element one_, storingFactor_, spellingFactor_;
  Bytes largestWord_;
  std::vector<NarrowKernels> narrowKernels_;
};

inline ByteSpan Element::bytes() const { return {words_.data(), field_->elementBytes()}; }
inline abi::Stream Element::stream() const { return {data(), field_->wordBytes(), 0}; }
inline abi::OutStream Element::outStream() { return {data(), field_->wordBytes(), 0}; }

inline Element& Element::operator+=(const Element& other) {
  field_->ops().add(data(), data(), other.data(), field_->ops().context);
  return *this;
}

inline Element& Element::operator-=(const Element& other) {
  field_->ops().subtract(data(), data(), other.data(), field_->ops().context);
  return *this;
}

inline Element& Element::operator*=(const Element& other) {
  field_->ops().multiply(data(), data(), other.data(), field_->ops().context);
  return *this;
}

} // namespace spc

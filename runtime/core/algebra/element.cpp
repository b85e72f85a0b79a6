#include "runtime/core/algebra/element.h"

#include "runtime/base/support/bits.h"

#include <algorithm>

namespace spc {
namespace {

template <class Word>
bool allAtMost(ByteSpan words, const uint8_t* limitBytes) {
  Word limit, largest = 0;
  std::memcpy(&limit, limitBytes, sizeof limit);
  for (size_t at = 0; at < words.size(); at += sizeof(Word)) {
    Word word;
    std::memcpy(&word, words.data() + at, sizeof word);
    largest = std::max(largest, word);
  }
  return largest <= limit;
}

} // namespace

Element Element::power(const mpz_class& exponent) const {
  Element result = field_->one();
  for (size_t bit = mpz_sizeinbase(exponent.get_mpz_t(), 2); bit-- > 0;) {
    result *= result;
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0)
      result *= *this;
  }
  return result;
}

Element Element::inverse() const {
  if (isZero())
    return *this;
  bool inBase =
      std::all_of(words_.begin() + field_->wordBytes(), words_.end(), [](uint8_t b) { return b == 0; });
  if (inBase && !field_->spec().base.isBinary)
    return field_->fromSpelling(field_->spec().base.inverse(coordinates()[0]));
  return power(field_->spec().size() - 2);
}

std::vector<mpz_class> Element::coordinates() const {
  std::vector<mpz_class> spellings;
  spellings.reserve(field_->degree());
  unsigned bytes = field_->wordBytes();
  Element unscaled = *this * field_->spellingFactor();
  for (unsigned i = 0; i < field_->degree(); ++i)
    spellings.push_back(abi::readWord(unscaled.data() + i * bytes, bytes));
  return spellings;
}

std::string Element::toString() const {
  std::vector<mpz_class> spellings = coordinates();
  if (std::all_of(spellings.begin() + 1, spellings.end(), [](const mpz_class& c) { return c == 0; }))
    return spellings[0].get_str();
  std::string text;
  for (const mpz_class& spelling : spellings)
    text += (text.empty() ? "[" : ", ") + spelling.get_str();
  return text + "]";
}

Field::Field(abi::FieldSpec spec, const abi::FieldOps& ops)
    : spec_(std::move(spec)), ops_(ops), degree_(spec_.degree()), wordBytes_(spec_.base.wordBytes()),
      spellingBytes_(spec_.programField().wordBytes()), bits_(spec_.base.bits()), largestWord_(wordBytes_) {
  SPC_ASSERT(elementBytes() <= abi::maxElementBytes);
  abi::writeWord(spec_.base.size() - 1, largestWord_.data(), wordBytes_);
  one_ = fromSpelling(1);
  storingFactor_ = fromSpelling(spec_.base.toStored(1));
  spellingFactor_ = fromSpelling(spec_.base.fromStored(1));
}

Element Field::fromInteger(int64_t integer) const { return fromSpelling(spec_.base.fromInteger(integer)); }

Element Field::fromSpelling(const mpz_class& spelling) const { return fromCoordinates({spelling}); }

Element Field::fromCoordinates(const std::vector<mpz_class>& spellings) const {
  SPC_ASSERT(spellings.size() <= degree_);
  Element element(*this);
  for (size_t i = 0; i < spellings.size(); ++i)
    abi::writeWord(spec_.base.toStored(spellings[i]), element.data() + i * wordBytes_, wordBytes_);
  return element;
}

Element Field::nth(uint64_t n) const {
  std::vector<mpz_class> digits;
  mpz_class radix = spec_.base.size();
  for (mpz_class rest = n; rest != 0; rest /= radix)
    digits.emplace_back(rest % radix);
  return fromCoordinates(digits);
}

const Field::NarrowKernels& Field::kernelsFor(abi::Storage storage) const {
  auto found = std::ranges::find(narrowKernels_, storage, &NarrowKernels::storage);
  SPC_ASSERT(found != narrowKernels_.end());
  return *found;
}

bool Field::areWords(ByteSpan words) const {
  SPC_ASSERT(words.size() % wordBytes_ == 0);
  if (wordBytes_ == 4)
    return allAtMost<uint32_t>(words, largestWord_.data());
  if (wordBytes_ == 8)
    return allAtMost<uint64_t>(words, largestWord_.data());
  for (size_t at = 0; at < words.size(); at += wordBytes_) {
    ByteSpan word = words.subspan(at, wordBytes_);
    if (std::lexicographical_compare(largestWord_.rbegin(), largestWord_.rend(), word.rbegin(), word.rend()))
      return false;
  }
  return true;
}

void Field::maskWord(uint8_t* word) const {
  for (unsigned byte = bits_ / 8; byte < wordBytes_; ++byte)
    word[byte] &= byte == bits_ / 8 ? lowMask(bits_ % 8) : 0;
}

} // namespace spc

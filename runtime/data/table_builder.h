#pragma once

#include "runtime/data/number.h"
#include "runtime/data/shape.h"

namespace spc::data {

/// An output's entries are read like those of a dense input.
inline abi::InputSpec asInput(const abi::OutputSpec& output) {
  return {.name = output.name, .shape = output.shape};
}

/// Collects the entries of one table, in any order, each at most once. Others are zero.
class TableBuilder {
public:
  TableBuilder(const abi::BaseField& field, abi::InputSpec spec);

  const abi::BaseField& field() const { return field_; }
  const abi::InputSpec& spec() const { return spec_; }

  /// Throws a UserError at `place` unless `found` fits the table.
  void requireShape(const FileShape& found, const std::string& place) const;

  /// Returns false if the value is no integer in range. A position past the end is dropped, so that
  /// a reader can check the shape last.
  bool set(uint64_t position, const Number& number);
  bool set(uint64_t position, bool negative, uint64_t magnitude) {
    if (magnitude > largest_ || (negative && !negatesInWord_))
      return setLarge(position, Number{Number::Kind::Integer, negative, magnitude}.value());
    if (magnitude != 0 && position < count_)
      store(word(position), negative ? largest_ - magnitude + 1 : magnitude);
    return true;
  }

  /// Sets adjacent entries at the speed of memory. After false, `set` must be given each of them.
  template <std::integral Item>
  bool trySetRun(uint64_t first, std::span<const Item> items) {
    if (spec_.sparse || first + items.size() > count_)
      return false;
    return (wordBytes_ == 8 && storeRun<uint64_t>(first, items)) ||
           (wordBytes_ == 4 && storeRun<uint32_t>(first, items));
  }

  /// Why `set` refused a number that is written as `spelling`.
  std::string refusal(const Number& number, std::string_view spelling) const;

  abi::TableData finish();

private:
  uint8_t* word(uint64_t position) {
    return spec_.sparse ? appendSparse(position) : words_.data() + position * wordBytes_;
  }
  uint8_t* appendSparse(uint64_t position);
  bool setLarge(uint64_t position, const mpz_class& value);

  void store(uint8_t* word, uint64_t value) const {
    if (wordBytes_ >= 8)
      std::memcpy(word, &value, 8);
    else if (wordBytes_ == 4)
      std::memcpy(word, &value, 4);
    else
      *word = value;
  }

  template <class Word, class Item>
  bool storeRun(uint64_t first, std::span<const Item> items) {
    Word* out = reinterpret_cast<Word*>(words_.data()) + first;
    uint64_t largest = largest_, anyNegative = 0, greatest = 0;
    for (Item item : items) {
      // All ones for a negative item.
      uint64_t sign = std::is_signed_v<Item> ? int64_t(item) >> 63 : 0, bits = +item;
      anyNegative |= sign;
      greatest = std::max(greatest, (bits ^ sign) - sign);
      *out++ = bits + (sign & (largest + 1));
    }
    return greatest <= largest && (anyNegative == 0 || negatesInWord_);
  }

  const abi::BaseField& field_;
  abi::InputSpec spec_;
  uint64_t count_;
  unsigned wordBytes_;
  /// Magnitudes are below `bound_`, and `largest_` is the greatest such that 64 bits hold.
  mpz_class bound_;
  uint64_t largest_;
  bool takesNegatives_, negatesInWord_;
  abi::TableData data_;
  WritableBuffer words_;
  Bytes sparseWords_;
};

} // namespace spc::data

#pragma once

#include "runtime/data/number.h"
#include "runtime/data/shape.h"

#include <limits>

namespace spc::data {

/// An output's entries are read like those of a dense input.
inline abi::InputSpec asInput(const abi::OutputSpec& output) {
  return {.name = output.name, .shape = output.shape, .range = output.range};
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
    if (Wide value = negative ? -Wide{magnitude} : Wide{magnitude}; value < least_ || value > greatest_)
      return false;
    if (isWide_ || magnitude > largest_ || (negative && !negatesInWord_))
      return setLarge(position, Number{Number::Kind::Integer, negative, magnitude}.value());
    if (magnitude != 0 && position < count_)
      store(word(position), negative ? largest_ - magnitude + 1 : magnitude);
    noteGiven(position, 1);
    return true;
  }

  /// Sets adjacent entries at the speed of memory. After false, `set` must be given each of them.
  template <std::integral Item>
  bool trySetRun(uint64_t first, std::span<const Item> items) {
    if (spec_.sparse || isWide_ || first + items.size() > count_)
      return false;
    bool isSet = (wordBytes_ == 8 && storeRun<uint64_t>(first, items)) ||
                 (wordBytes_ == 4 && storeRun<uint32_t>(first, items)) ||
                 (wordBytes_ == 1 && storeRun<uint8_t>(first, items));
    noteGiven(first, isSet ? items.size() : 0);
    return isSet;
  }

  /// Why `set` refused a number that is written as `spelling`.
  std::string refusal(const Number& number, std::string_view spelling) const;

  /// Throws a UserError at `place` if an entry was left out, and zero is not in the table's range.
  abi::TableData finish(const std::string& place = {});

private:
  using Wide = __int128_t;

  void noteGiven(uint64_t first, uint64_t count) {
    given_ += count;
    firstMissing_ += first == firstMissing_ ? count : 0;
  }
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
    uint64_t largest = largest_;
    Item least = std::numeric_limits<Item>::max(), greatest = std::numeric_limits<Item>::min();
    for (Item item : items) {
      // All ones for a negative item.
      uint64_t sign = std::is_signed_v<Item> ? int64_t(item) >> 63 : 0, bits = +item;
      least = std::min(least, item);
      greatest = std::max(greatest, item);
      *out++ = bits + (sign & (largest + 1));
    }
    return least >= std::max(least_, negatesInWord_ ? -Wide{largest} : 0) &&
           greatest <= std::min(greatest_, Wide{largest});
  }

  const abi::BaseField& field_;
  abi::InputSpec spec_;
  uint64_t count_;
  bool isWide_;
  /// Of an entry, which in a wide table has many words.
  unsigned wordBytes_;
  /// Magnitudes are below `bound_`, and `largest_` is the greatest such that 64 bits hold.
  mpz_class bound_;
  uint64_t largest_;
  bool takesNegatives_, negatesInWord_;
  /// The ends of the table's range, or any that lie beyond 64 bits on the same side.
  Wide least_, greatest_;
  uint64_t given_ = 0;
  /// Exact for a reader that gives its entries in order, as all do that can leave one out.
  uint64_t firstMissing_ = 0;
  abi::TableData data_;
  WritableBuffer words_;
  Bytes sparseWords_;
};

} // namespace spc::data

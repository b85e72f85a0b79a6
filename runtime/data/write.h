#pragma once

#include "runtime/data/origin.h"

#include <functional>

namespace spc::data {

/// Collects text, and hands it on in large pieces.
class Writer {
public:
  explicit Writer(std::function<void(std::string_view)> drain) : drain_(std::move(drain)) {}

  Writer& operator<<(std::string_view text) {
    pending_ += text;
    if (pending_.size() >= 1 << 16)
      flush();
    return *this;
  }
  void flush();

private:
  std::function<void(std::string_view)> drain_;
  std::string pending_;
};

/// An output with its entries.
class OutputTable {
public:
  OutputTable(const abi::BaseField& field, const abi::OutputSpec& spec, const abi::TableData& data);

  const abi::BaseField& field() const { return field_; }
  const abi::OutputSpec& spec() const { return spec_; }
  bool mayBeNegative() const { return spec_.range ? spec_.range->low < 0 : spec_.isSigned; }
  /// An integer of the output's range if it has one, and otherwise around zero if the output is signed.
  Number number(uint64_t position) const;
  std::string decimal(uint64_t position) const;

private:
  const abi::BaseField& field_;
  const abi::OutputSpec& spec_;
  const uint8_t* words_;
  bool isWide_;
  /// Of an entry, which in a wide table has many words.
  unsigned wordBytes_;
  /// Zero if it needs more than 64 bits.
  uint64_t smallPrime_;
  /// The range is near enough to zero for plain words: those up to `lastPositive_` are themselves, and the
  /// rest are negative.
  bool isNearZero_ = true;
  uint64_t lastPositive_ = UINT64_MAX;
};

enum class Nesting { Text, ShortText, Json };
/// As `[[1, 2], [3, 4]]`. ShortText leaves out the middle of a large table, and Json quotes each entry.
void writeNested(Writer& out, const OutputTable& output, Nesting nesting);

/// Throws a UserError at `path` unless a table of this shape can be written in this format.
void requireWritable(const Format* format, const abi::Shape& shape, const std::string& path);
/// In a form that `readTable` reads back. A null format stands for CSV.
void writeTable(Writer& out, const OutputTable& output, const Format* format, const std::string& path);

/// The first entry at which the two differ, as `c[1, 2] is 5, not 6`.
std::optional<std::string> describeDifference(const OutputTable& actual, const OutputTable& demanded);

} // namespace spc::data

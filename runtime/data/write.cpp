#include "runtime/data/write.h"

#include "runtime/abi/limbs.h"

#include <fmt/format.h>

namespace spc::data {
namespace {

void writeFromAxis(Writer& out, const OutputTable& output, Nesting nesting, size_t axis, uint64_t prefix) {
  constexpr uint64_t keptAtEachEnd = 3;
  const abi::Shape& shape = output.spec().shape;
  if (axis == shape.size()) {
    std::string_view quote = nesting == Nesting::Json ? "\"" : "";
    out << quote << output.decimal(prefix) << quote;
    return;
  }
  out << "[";
  for (uint64_t i = 0; i < shape[axis]; ++i) {
    out << (i > 0 ? ", " : "");
    if (nesting == Nesting::ShortText && i == keptAtEachEnd && shape[axis] > 2 * keptAtEachEnd) {
      out << "..., ";
      i = shape[axis] - keptAtEachEnd;
    }
    writeFromAxis(out, output, nesting, axis + 1, prefix * shape[axis] + i);
  }
  out << "]";
}

} // namespace

void Writer::flush() {
  drain_(pending_);
  pending_.clear();
}

OutputTable::OutputTable(const abi::BaseField& field, const abi::OutputSpec& spec, const abi::TableData& data)
    : field_(field), spec_(spec), words_(data.words.data()), isWide_(abi::isWide(field, spec.range)),
      wordBytes_(field.wordBytes() * abi::wordsPerEntry(field, spec.range)),
      smallPrime_(field.modulus.fits_ulong_p() ? field.modulus.get_ui() : 0) {
  SPC_ASSERT(data.words.size() >= entryCount(spec.shape) * wordBytes_);
  if (spec.range) {
    mpz_class last = spec.range->low + field.size() - 1;
    isNearZero_ = spec.range->low <= 0 && last.fits_ulong_p();
    lastPositive_ = last.get_ui();
  } else if (spec.isSigned && !field.isBinary) {
    lastPositive_ = smallPrime_ / 2;
  }
}

Number OutputTable::number(uint64_t position) const {
  const uint8_t* word = words_ + position * wordBytes_;
  if (isWide_ || wordBytes_ > 8 || !isNearZero_) {
    mpz_class value = abi::readWord(word, wordBytes_);
    if (isWide_)
      value = abi::readLimbs(field_, *spec_.range, word);
    else if (spec_.range)
      value = spec_.range->integerOf(field_, value);
    else if (spec_.isSigned)
      value = field_.toSigned(value);
    return Number::of(value < 0, abs(value));
  }
  uint64_t value = 0;
  std::memcpy(&value, word, wordBytes_);
  bool negative = value > lastPositive_;
  return {Number::Kind::Integer, negative, negative ? smallPrime_ - value : value};
}

std::string OutputTable::decimal(uint64_t position) const {
  Number entry = number(position);
  std::string digits = entry.big ? entry.big->get_str() : fmt::format_int(entry.small).str();
  return entry.negative ? '-' + digits : digits;
}

void writeNested(Writer& out, const OutputTable& output, Nesting nesting) {
  constexpr uint64_t mostShownWhole = 256;
  bool isSmall = entryCount(output.spec().shape) <= mostShownWhole;
  writeFromAxis(out, output, nesting == Nesting::ShortText && isSmall ? Nesting::Text : nesting, 0, 0);
}

void requireWritable(const Format* format, const abi::Shape& shape, const std::string& path) {
  if (format == nullptr ? hasForeignEnding(path) : format->write == nullptr)
    throw UserError("spc cannot write this kind of file", path,
                    "help: an output can be written as " + listFormats(Access::Write));
  if (format != nullptr && shape.size() > format->mostDimensionsWritten)
    throw UserError(
        fmt::format("the format {} cannot hold a table of shape {}", format->name, toString(shape)), path);
}

void writeTable(Writer& out, const OutputTable& output, const Format* format, const std::string& path) {
  requireWritable(format, output.spec().shape, path);
  (format != nullptr ? *format : formats().front()).write(out, output, path);
  out.flush();
}

std::optional<std::string> describeDifference(const OutputTable& actual, const OutputTable& demanded) {
  const abi::OutputSpec& spec = actual.spec();
  for (uint64_t position = 0, count = entryCount(spec.shape); position < count; ++position) {
    Number a = actual.number(position), b = demanded.number(position);
    if (a.negative != b.negative || a.small != b.small || a.big != b.big)
      return fmt::format("{}{} is {}, not {}", spec.name, describeIndex(spec.shape, position),
                         actual.decimal(position), demanded.decimal(position));
  }
  return std::nullopt;
}

} // namespace spc::data

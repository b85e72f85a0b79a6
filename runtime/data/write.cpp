#include "runtime/data/write.h"

#include "runtime/base/text/decode.h"
#include "runtime/data/readers.h"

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

void writeRows(Writer& out, const OutputTable& output, std::string_view delimiter) {
  const abi::Shape& shape = output.spec().shape;
  uint64_t columns = shape.size() < 2 ? 1 : shape.back();
  for (uint64_t position = 0, count = entryCount(shape); position < count; ++position)
    out << output.decimal(position) << ((position + 1) % columns == 0 ? "\n" : delimiter);
}

void writeMatrixMarket(Writer& out, const OutputTable& output) {
  abi::Shape shape = output.spec().shape;
  shape.resize(2, 1);
  out << fmt::format("%%MatrixMarket matrix array integer general\n{} {}\n", shape[0], shape[1]);
  for (uint64_t column = 0; column < shape[1]; ++column)
    for (uint64_t row = 0; row < shape[0]; ++row)
      out << output.decimal(row * shape[1] + column) << "\n";
}

void writeNpy(Writer& out, const OutputTable& output, const std::string& path) {
  constexpr size_t alignment = 64, preambleBytes = 10;
  const abi::OutputSpec& spec = output.spec();
  std::string header =
      fmt::format("{{'descr': '<{}8', 'fortran_order': False, 'shape': ({}{}), }}", spec.isSigned ? 'i' : 'u',
                  fmt::join(spec.shape, ", "), spec.shape.size() == 1 ? "," : "");
  header.append(alignment - 1 - (preambleBytes + header.size()) % alignment, ' ') += '\n';
  out << npyMagic
      << std::string{1, 0, static_cast<char>(header.size()), static_cast<char>(header.size() >> 8)} << header;
  for (uint64_t position = 0, count = entryCount(spec.shape); position < count; ++position) {
    Number number = output.number(position);
    if (number.big || (spec.isSigned && number.small > uint64_t{INT64_MAX} + number.negative))
      throw UserError(fmt::format("{}{} does not fit the 64 bits of a .npy entry", spec.name,
                                  describeIndex(spec.shape, position)),
                      path, "help: write it as .csv or .json");
    uint64_t word = number.negative ? -number.small : number.small;
    out << std::string_view(reinterpret_cast<const char*>(&word), sizeof word);
  }
}

} // namespace

void Writer::flush() {
  drain_(pending_);
  pending_.clear();
}

OutputTable::OutputTable(const abi::BaseField& field, const abi::OutputSpec& spec, const abi::TableData& data)
    : field_(field), spec_(spec), words_(data.words.data()), wordBytes_(field.wordBytes()),
      smallPrime_(field.modulus.fits_ulong_p() ? field.modulus.get_ui() : 0) {
  SPC_ASSERT(data.words.size() >= entryCount(spec.shape) * wordBytes_);
}

Number OutputTable::number(uint64_t position) const {
  const uint8_t* word = words_ + position * wordBytes_;
  if (wordBytes_ > 8) {
    mpz_class value = abi::readWord(word, wordBytes_);
    if (spec_.isSigned)
      value = field_.toSigned(value);
    return Number::of(value < 0, abs(value));
  }
  uint64_t value = 0;
  std::memcpy(&value, word, wordBytes_);
  bool negative = spec_.isSigned && !field_.isBinary && value > smallPrime_ / 2;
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

void requireWritable(Format format, const abi::Shape& shape, const std::string& path) {
  if (format == Format::Wtns || format == Format::Graph)
    throw UserError("an output can be written as csv, tsv, text, json, npy or mtx", path);
  if (format == Format::MatrixMarket && shape.size() > 2)
    throw UserError("Matrix Market cannot hold a table of shape " + toString(shape), path);
}

void writeTable(Writer& out, const OutputTable& output, Format format, const std::string& path) {
  requireWritable(format, output.spec().shape, path);
  if (format == Format::Npy) {
    writeNpy(out, output, path);
  } else if (format == Format::MatrixMarket) {
    writeMatrixMarket(out, output);
  } else if (format == Format::Json) {
    writeNested(out, output, Nesting::Json);
    out << "\n";
  } else {
    writeRows(out, output, format == Format::Tsv ? "\t" : format == Format::Text ? " " : ",");
  }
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

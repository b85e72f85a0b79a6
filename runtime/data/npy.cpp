#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/readers.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace spc::data {
namespace {

constexpr std::string_view npyMagic = "\x93NUMPY";
static_assert(npyMagic.size() == Reading::startBytes, "the header is read from where the start ends");

struct NpyHeader {
  /// `b`, `i`, `u` or `f`.
  char kind = 0;
  uint64_t itemBytes = 0;
  bool bigEndian = false, fortranOrder = false;
  abi::Shape shape;
};

struct Half {
  uint16_t bits;

  double value() const {
    int exponent = bits >> 10 & 31, mantissa = bits & 1023;
    double magnitude = exponent == 0    ? std::ldexp(mantissa, -24)
                       : exponent == 31 ? (mantissa == 0 ? INFINITY : NAN)
                                        : std::ldexp(mantissa + 1024, exponent - 25);
    return bits >> 15 != 0 ? -magnitude : magnitude;
  }
};

[[noreturn]] void failNpyHeader(const std::string& path) {
  throw UserError("the .npy header is damaged or cut short", path);
}

std::string readHeaderText(text::InputFile& file) {
  constexpr uint32_t maxHeaderBytes = 1 << 16;
  uint8_t version[2];
  uint32_t length = 0;
  if (file.read(version, 2) != 2)
    failNpyHeader(file.path());
  if (version[0] < 1 || version[0] > 3)
    throw UserError(fmt::format("expected .npy version 1, 2 or 3, but found {}", version[0]), file.path());
  size_t lengthBytes = version[0] == 1 ? 2 : 4;
  if (file.read(&length, lengthBytes) != lengthBytes || length > maxHeaderBytes)
    failNpyHeader(file.path());
  std::string header(length, '\0');
  if (file.read(header.data(), length) != length)
    failNpyHeader(file.path());
  return header;
}

/// The header is a Python dictionary with three keys.
NpyHeader parseNpyHeader(std::string dictionary, const std::string& path) {
  std::ranges::replace(dictionary, '"', '\'');
  std::erase(dictionary, ' ');
  auto between = [&](std::string_view opening, char closing) {
    size_t start = dictionary.find(opening);
    size_t end = start == std::string::npos ? start : dictionary.find(closing, start += opening.size());
    if (end == std::string::npos)
      failNpyHeader(path);
    return std::string_view(dictionary).substr(start, end - start);
  };
  if (dictionary.find("'descr':[") != std::string::npos)
    throw UserError("expected an array of numbers, but found one of records", path);

  NpyHeader header;
  std::string_view type = between("'descr':'", '\'');
  if (type.size() >= 3 && std::string_view("<>|=").find(type[0]) != std::string_view::npos)
    header = {type[1], text::parseCount(type.substr(2)).value_or(0), type[0] == '>'};
  bool isKnown = std::has_single_bit(header.itemBytes) && header.itemBytes <= (header.kind == 'b' ? 1 : 8) &&
                 (header.kind == 'f' ? header.itemBytes > 1
                                     : std::string_view("biu").find(header.kind) != std::string_view::npos);
  if (!isKnown)
    throw UserError("expected integers, booleans or floats of up to 64 bits, but the array's type is " +
                        text::quote(type),
                    path, "help: save larger integers as CSV or JSON");
  std::string_view order = between("'fortran_order':", 'e');
  if (order != "Tru" && order != "Fals")
    failNpyHeader(path);
  header.fortranOrder = order == "Tru";
  for (std::string_view rest = between("'shape':(", ')'); !rest.empty();) {
    std::string_view extent = rest.substr(0, rest.find(','));
    rest.remove_prefix(std::min(rest.size(), extent.size() + 1));
    // Python 2 wrote long integers with an L.
    auto count = text::parseCount(extent.substr(0, extent.size() - extent.ends_with('L')));
    if (!count)
      failNpyHeader(path);
    header.shape.push_back(*count);
  }
  return header;
}

/// The row-major positions of an array's items, in Fortran's order.
class ColumnMajorWalk {
public:
  explicit ColumnMajorWalk(const abi::Shape& shape) : shape_(shape), index_(shape.size()) {
    for (size_t axis = 0; axis < shape.size(); ++axis)
      strides_.push_back(entryCount(std::span(shape).subspan(axis + 1)));
  }

  uint64_t next() {
    uint64_t current = position_;
    for (size_t axis = 0; axis < shape_.size(); ++axis) {
      position_ += strides_[axis];
      if (++index_[axis] < shape_[axis])
        break;
      position_ -= shape_[axis] * strides_[axis];
      index_[axis] = 0;
    }
    return current;
  }

private:
  abi::Shape shape_, index_, strides_;
  uint64_t position_ = 0;
};

template <class Item>
bool setItem(TableBuilder& builder, uint64_t position, Item item) {
  if constexpr (std::is_floating_point_v<Item>)
    return builder.set(position, Number::of(item));
  else if constexpr (std::is_signed_v<Item>)
    return builder.set(position, item < 0, item < 0 ? -static_cast<uint64_t>(item) : item);
  else
    return builder.set(position, false, item);
}

/// Goes through a buffer that fits the cache, so that the table is in memory only once.
template <class Item>
void readItems(text::InputFile& file, const NpyHeader& header, TableBuilder& builder) {
  uint64_t count = entryCount(header.shape);
  std::vector<Item> chunk(std::min<uint64_t>(count, (1 << 17) / sizeof(Item)));
  auto* bytes = reinterpret_cast<uint8_t*>(chunk.data());
  ColumnMajorWalk walk(header.shape);
  for (uint64_t done = 0; done < count; done += chunk.size()) {
    size_t wanted = std::min<uint64_t>(chunk.size(), count - done);
    if (size_t got = file.read(bytes, wanted * sizeof(Item)) / sizeof(Item); got < wanted)
      throw UserError(
          fmt::format("the file is cut short: expected {} entries, but found {}", count, done + got),
          file.path());
    for (size_t i = 0; header.bigEndian && i < wanted; ++i)
      std::reverse(bytes + i * sizeof(Item), bytes + (i + 1) * sizeof(Item));
    if constexpr (std::is_integral_v<Item>)
      if (!header.fortranOrder && builder.trySetRun(done, std::span<const Item>(chunk).first(wanted)))
        continue;
    for (size_t i = 0; i < wanted; ++i) {
      uint64_t position = header.fortranOrder ? walk.next() : done + i;
      auto value = [&] {
        if constexpr (std::is_same_v<Item, Half>)
          return chunk[i].value();
        else
          return +chunk[i];
      }();
      if (!setItem(builder, position, value))
        throw UserError(
            fmt::format("at entry {}: {}", describeIndex(header.shape, position),
                        builder.refusal(Number::of(static_cast<double>(value)), fmt::format("{}", value))),
            file.path());
    }
  }
  if (file.read(bytes, 1) != 0)
    throw UserError("the file goes on after the array that its header describes", file.path());
}

} // namespace

bool hasNpySignature(std::string_view start) { return start == npyMagic; }

FileShape readNpy(Reading& reading) {
  text::InputFile& file = reading.file();
  TableBuilder* builder = reading.builder;
  NpyHeader header = parseNpyHeader(readHeaderText(file), file.path());
  FileShape shape{header.shape, header.shape.size() == 2};
  if (builder == nullptr)
    return shape;
  builder->requireShape(shape, file.path());
  using Reader = void (*)(text::InputFile&, const NpyHeader&, TableBuilder&);
  static constexpr Reader unsignedReaders[] = {readItems<uint8_t>, readItems<uint16_t>, readItems<uint32_t>,
                                               readItems<uint64_t>};
  static constexpr Reader signedReaders[] = {readItems<int8_t>, readItems<int16_t>, readItems<int32_t>,
                                             readItems<int64_t>};
  static constexpr Reader floatReaders[] = {nullptr, readItems<Half>, readItems<float>, readItems<double>};
  const Reader* readers = header.kind == 'f'   ? floatReaders
                          : header.kind == 'i' ? signedReaders
                                               : unsignedReaders;
  readers[std::countr_zero(header.itemBytes)](file, header, *builder);
  return shape;
}

void writeNpy(Writer& out, const OutputTable& output, const std::string& path) {
  constexpr size_t alignment = 64, preambleBytes = 10;
  const abi::OutputSpec& spec = output.spec();
  std::string header = fmt::format("{{'descr': '<{}8', 'fortran_order': False, 'shape': ({}{}), }}",
                                   output.mayBeNegative() ? 'i' : 'u', fmt::join(spec.shape, ", "),
                                   spec.shape.size() == 1 ? "," : "");
  header.append(alignment - 1 - (preambleBytes + header.size()) % alignment, ' ') += '\n';
  out << npyMagic
      << std::string{1, 0, static_cast<char>(header.size()), static_cast<char>(header.size() >> 8)} << header;
  for (uint64_t position = 0, count = entryCount(spec.shape); position < count; ++position) {
    Number number = output.number(position);
    if (number.big || (output.mayBeNegative() && number.small > uint64_t{INT64_MAX} + number.negative))
      throw UserError(fmt::format("{}{} does not fit the 64 bits of a .npy entry", spec.name,
                                  describeIndex(spec.shape, position)),
                      path, "help: write it as .csv or .json");
    uint64_t word = number.negative ? -number.small : number.small;
    out << std::string_view(reinterpret_cast<const char*>(&word), sizeof word);
  }
}

} // namespace spc::data

// A run of bytes, raw or in hexadecimal. It has no shape of its own, and fills a table in row-major order.
#include "runtime/base/text/excerpt.h"
#include "runtime/data/readers.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::data {
namespace {

constexpr unsigned byteBits = 8;

/// An index table holds integers in any field.
unsigned entriesPerByte(const abi::BaseField& field, const abi::InputSpec& spec) {
  return field.isBinary && field.size() == 2 && spec.indexBound == 0 ? byteBits : 1;
}

/// Throws unless the table's rows are whole bytes.
uint64_t bytesHeld(const abi::BaseField& field, const abi::InputSpec& spec, const std::string& path) {
  unsigned entries = entriesPerByte(field, spec);
  if ((spec.shape.empty() ? 1 : spec.shape.back()) % entries != 0)
    throw UserError(
        fmt::format("'{}' cannot hold bytes: it has {}", spec.name, FileShape{spec.shape}.describe()), path,
        "help: over binary(1), a byte is 8 entries along the last dimension");
  return entryCount(spec.shape) / entries;
}

/// Goes through a buffer that fits the cache.
void storeBytes(std::string_view bytes, TableBuilder& builder, const std::string& path) {
  constexpr size_t chunkBytes = 1 << 12;
  const abi::InputSpec& spec = builder.spec();
  if (uint64_t wanted = bytesHeld(builder.field(), spec, path); wanted != bytes.size())
    throw UserError(fmt::format("expected {} byte{} for '{}', but found {}", wanted, wanted == 1 ? "" : "s",
                                spec.name, bytes.size()),
                    path);
  unsigned perByte = entriesPerByte(builder.field(), spec);
  std::vector<uint8_t> bits(chunkBytes * byteBits);
  for (size_t done = 0; done < bytes.size(); done += chunkBytes) {
    std::span entries(reinterpret_cast<const uint8_t*>(bytes.data()) + done,
                      std::min(chunkBytes, bytes.size() - done));
    if (perByte == byteBits) {
      uint8_t* bit = bits.data();
      for (uint8_t byte : entries)
        for (unsigned k = 0; k < byteBits; ++k)
          *bit++ = byte >> k & 1;
      entries = {bits.data(), bit};
    }
    if (builder.trySetRun(done * perByte, entries))
      continue;
    for (size_t i = 0; i < entries.size(); ++i)
      if (!builder.set(done * perByte + i, false, entries[i]))
        throw UserError(fmt::format("at byte {}: {}", done + i / perByte,
                                    builder.refusal({Number::Kind::Integer, false, entries[i]},
                                                    std::to_string(entries[i]))),
                        path);
  }
}

FileShape readRun(Reading& reading, std::string_view bytes) {
  if (reading.builder != nullptr)
    storeBytes(bytes, *reading.builder, reading.origin.path);
  return {.extents = {bytes.size()}};
}

/// -1 for any other character.
int hexValue(char c) {
  int lower = c | ' ';
  return c >= '0' && c <= '9' ? c - '0' : lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

/// Groups of whole bytes, each after an optional `0x`. Between them is white space, or a colon alone. So the
/// addresses of a dump and the records of Intel HEX are refused, and not read as data.
std::string decodeHex(const Document& document) {
  std::string_view text = document.text;
  auto digitAt = [&](size_t at) { return at < text.size() ? hexValue(text[at]) : -1; };
  std::string bytes;
  bytes.reserve(text.size() / 2);
  for (size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) != std::string_view::npos;) {
    size_t start = at;
    if (text[at] == '0' && digitAt(at + 2) >= 0 && (text[at + 1] == 'x' || text[at + 1] == 'X'))
      at += 2;
    for (; digitAt(at) >= 0 && digitAt(at + 1) >= 0; at += 2)
      bytes += static_cast<char>(digitAt(at) << 4 | digitAt(at + 1));
    size_t end = at + (digitAt(at) >= 0 ? 1 : 0);
    bool endsGroup =
        end == text.size() || std::string_view(" \t\r\n").find(text[end]) != std::string_view::npos;
    bool isJoined = !endsGroup && end > start && text[end] == ':' && digitAt(end + 1) >= 0;
    if (!endsGroup && !isJoined) {
      std::string_view found = text.substr(end, text.find_first_of(" \t\r\n", end) - end);
      document.fail(found, "expected a hexadecimal digit, but found " + text::quote(found),
                    "help: the file must hold nothing but two digits for each byte");
    }
    if (end > at)
      document.fail(text.substr(start, end - start),
                    "a byte has two digits, but this has an odd number of them");
    at += isJoined ? 1 : 0;
  }
  return bytes;
}

std::string bytesOf(const OutputTable& output, const std::string& path) {
  abi::InputSpec spec = asInput(output.spec());
  std::string bytes(bytesHeld(output.field(), spec, path), '\0');
  unsigned perByte = entriesPerByte(output.field(), spec);
  for (uint64_t position = 0; position < bytes.size() * perByte; ++position) {
    Number entry = output.number(position);
    if (entry.big || entry.negative || entry.small > UINT8_MAX)
      throw UserError(fmt::format("{}{} is {}, which is no byte", spec.name,
                                  describeIndex(spec.shape, position), output.decimal(position)),
                      path, "help: write it as .csv or .json");
    char& byte = bytes[position / perByte];
    byte = static_cast<char>(byte | entry.small << position % perByte);
  }
  return bytes;
}

/// The last dimension that counts bytes, or 1 if there is none.
uint64_t bytesInRow(const OutputTable& output) {
  abi::Shape shape = output.spec().shape;
  if (entriesPerByte(output.field(), asInput(output.spec())) == byteBits) {
    shape.back() /= byteBits;
    if (shape.back() == 1)
      shape.pop_back();
  }
  return shape.empty() ? 1 : shape.back();
}

} // namespace

FileShape readBytes(Reading& reading) { return readRun(reading, reading.bytes()); }

FileShape readHex(Reading& reading) { return readRun(reading, decodeHex(reading.document())); }

void writeBytes(Writer& out, const OutputTable& output, const std::string& path) {
  out << bytesOf(output, path);
}

void writeHex(Writer& out, const OutputTable& output, const std::string& path) {
  std::string bytes = bytesOf(output, path);
  uint64_t row = bytesInRow(output);
  for (std::span rest(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()); !rest.empty();
       rest = rest.subspan(row))
    out << fmt::format("{:02x}\n", fmt::join(rest.first(row), ""));
}

} // namespace spc::data

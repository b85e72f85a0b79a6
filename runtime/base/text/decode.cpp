#include "runtime/base/text/decode.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/file.h"

#include <algorithm>
#include <optional>

namespace spc::text {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8Mark = "\xef\xbb\xbf";

struct WideEncoding {
  unsigned unitBytes;
  bool bigEndian;
};

void refuseKnownBinary(std::string_view bytes, const std::string& path) {
  static constexpr std::pair<std::string_view, const char*> signatures[] = {
      {"PK\x03\x04", "a zip archive, such as an .xlsx or .npz file: save the table as CSV or .npy"},
      {"\xd0\xcf\x11\xe0", "an Office document: save the table as CSV"},
      {"\x1f\x8b", "compressed with gzip: unpack it first"},
      {"\xfd\x37zXZ", "compressed with xz: unpack it first"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it first"},
      {"{\\rtf", "rich text: save it as plain text"},
      {"%PDF-", "a PDF document"}};
  for (auto [signature, kind] : signatures)
    if (bytes.starts_with(signature))
      throw UserError(std::string("expected text, but the file is ") + kind, path);
}

std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
  static constexpr std::pair<std::string_view, WideEncoding> marks[] = {{"\xff\xfe\0\0"sv, {4, false}},
                                                                        {"\0\0\xfe\xff"sv, {4, true}},
                                                                        {"\xff\xfe", {2, false}},
                                                                        {"\xfe\xff", {2, true}}};
  for (auto [mark, encoding] : marks)
    if (bytes.starts_with(mark))
      return encoding;
  // Unmarked UTF-16 shows in its ASCII characters, whose zero bytes all lie on one side.
  size_t units = std::min<size_t>(bytes.size(), 4096) / 2, zeros[2] = {};
  for (size_t i = 0; i < 2 * units; ++i)
    zeros[i % 2] += bytes[i] == 0;
  for (bool bigEndian : {false, true})
    if (zeros[!bigEndian] * 3 > units && zeros[bigEndian] * 8 <= zeros[!bigEndian])
      return WideEncoding{2, bigEndian};
  return std::nullopt;
}

std::string fromWide(std::string_view bytes, WideEncoding encoding, const std::string& path) {
  std::string text;
  size_t at = 0;
  auto damaged = [&] {
    return UserError("the UTF-" + std::to_string(8 * encoding.unitBytes) + " text is damaged or cut short",
                     placeOf(path, positionAt(text, text.size())));
  };
  auto nextUnit = [&] {
    if (bytes.size() - at < encoding.unitBytes)
      throw damaged();
    char32_t unit = 0;
    for (unsigned i = 0; i < encoding.unitBytes; ++i)
      unit =
          unit << 8 | static_cast<uint8_t>(bytes[at + (encoding.bigEndian ? i : encoding.unitBytes - 1 - i)]);
    at += encoding.unitBytes;
    return unit;
  };
  while (at < bytes.size()) {
    char32_t character = nextUnit();
    if (encoding.unitBytes == 2 && character >> 10 == 0x36) {
      char32_t low = nextUnit();
      if (low >> 10 != 0x37)
        throw damaged();
      character = 0x10000 + ((character & 0x3ff) << 10 | (low & 0x3ff));
    }
    if (character > 0x10ffff || character >> 11 == 0x1b)
      throw damaged();
    if (character != 0xfeff || !text.empty())
      appendUtf8(text, character);
  }
  return text;
}

char32_t fromWindows1252(uint8_t byte) {
  static constexpr char32_t from0x80[] = U"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  return byte < 0xa0 ? from0x80[byte - 0x80] : byte;
}

/// A byte-order mark may start any line, since files get joined.
std::string normalise(std::string_view rest) {
  std::string text;
  text.reserve(rest.size());
  while (!rest.empty()) {
    size_t plain =
        std::ranges::find_if(rest, [](uint8_t byte) { return byte >= 0x80 || byte == '\r'; }) - rest.begin();
    text += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest.empty())
      break;
    size_t length = characterLength(rest);
    if (rest[0] == '\r') {
      length = rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : 1;
      text += '\n';
    } else if (length == 0) {
      appendUtf8(text, fromWindows1252(rest[0]));
    } else if (!rest.starts_with(utf8Mark) || (!text.empty() && text.back() != '\n')) {
      text += rest.substr(0, length);
    }
    rest.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

} // namespace

std::string decode(std::string bytes, const std::string& path) {
  refuseKnownBinary(bytes, path);
  if (auto encoding = wideEncodingOf(bytes))
    bytes = fromWide(bytes, *encoding, path);
  uint8_t seen = 0;
  for (char byte : bytes)
    seen |= static_cast<uint8_t>(byte);
  if (seen >= 0x80 || bytes.find('\r') != std::string::npos)
    bytes = normalise(bytes);
  // DOS programs end a file with Ctrl-Z.
  if (bytes.ends_with('\x1a'))
    bytes.pop_back();
  if (size_t zero = bytes.find('\0'); zero != std::string::npos)
    throw UserError("expected text, but the file has a zero byte here",
                    placeOf(path, positionAt(bytes, zero)));
  return bytes;
}

std::string readText(const std::string& path, uint64_t limit) { return decode(readFile(path, limit), path); }

size_t characterLength(std::string_view text) {
  auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80)
    return 1;
  size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length)
    return 0;
  char32_t character = lead & (0x7f >> length);
  for (size_t i = 1; i < length; ++i) {
    if ((text[i] & 0xc0) != 0x80)
      return 0;
    character = character << 6 | (text[i] & 0x3f);
  }
  static constexpr char32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  bool isSurrogate = character >> 11 == 0x1b;
  return character < least[length] || character > 0x10ffff || isSurrogate ? 0 : length;
}

void appendUtf8(std::string& text, char32_t character) {
  unsigned following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
  static constexpr uint8_t leads[] = {0, 0xc0, 0xe0, 0xf0};
  text += static_cast<char>(leads[following] | character >> (6 * following));
  while (following-- > 0)
    text += static_cast<char>(0x80 | (character >> (6 * following) & 0x3f));
}

} // namespace spc::text

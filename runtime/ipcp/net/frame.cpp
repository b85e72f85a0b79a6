#include "runtime/ipcp/net/frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace spc::ipcp {
namespace {

struct Header {
  std::array<char, 6> magic{'s', 'p', 'c', 'i', 'p', 'c'};
  uint8_t version = framingVersion;
  Frame::Kind kind = Frame::Kind::Done;
  uint32_t repetition = 0, oracle = 0, elements = 0, textBytes = 0;
};
static_assert(sizeof(Header) == 24 && std::endian::native == std::endian::little);

std::span<uint8_t> bytesOf(void* data, size_t size) { return {static_cast<uint8_t*>(data), size}; }

// A peer's text ends up on a terminal.
bool isPrintable(char character) { return character >= ' ' && character <= '~'; }

class MemorySource final : public ByteSource {
public:
  explicit MemorySource(ByteSpan bytes) : rest_(bytes) {}

  void read(std::span<uint8_t> out) override {
    if (out.size() > rest_.size())
      throw UserError("a message is cut short");
    std::copy_n(rest_.begin(), out.size(), out.begin());
    rest_ = rest_.subspan(out.size());
  }

private:
  ByteSpan rest_;
};

} // namespace

Bytes encode(const Frame& frame) {
  SPC_ASSERT(frame.elements.size() <= UINT32_MAX);
  Header header{.kind = frame.kind,
                .repetition = frame.repetition,
                .oracle = frame.oracle,
                .elements = static_cast<uint32_t>(frame.elements.size()),
                .textBytes = static_cast<uint32_t>(std::min(frame.text.size(), Frame::mostText))};
  Bytes bytes(sizeof header);
  std::memcpy(bytes.data(), &header, sizeof header);
  for (unsigned plane = 0; header.elements != 0 && plane < frame.elements.field().degree(); ++plane) {
    ByteSpan words = frame.elements.planeBytes(plane);
    bytes.insert(bytes.end(), words.begin(), words.end());
  }
  for (char character : frame.text.substr(0, header.textBytes))
    bytes.push_back(isPrintable(character) ? character : '?');
  return bytes;
}

Frame decode(ByteSource& source, const Field& field, uint64_t mostElements, const std::string& sender) {
  auto refuse = [&](const std::string& what) { throw UserError(sender + " sent " + what); };
  Header header;
  source.read(bytesOf(&header, sizeof header));
  if (header.magic != Header().magic)
    refuse("a malformed message: it is not a frame of this protocol");
  if (header.version != framingVersion)
    refuse(fmt::format("a frame of version {}, but this executable speaks version {}", header.version,
                       framingVersion));
  if (header.kind >= Frame::Kind::Count)
    refuse("a malformed message: its kind is unknown");
  if (header.elements > mostElements)
    refuse(fmt::format("an oversized message: {} elements, where at most {} can come", header.elements,
                       mostElements));
  if (header.textBytes > Frame::mostText)
    refuse(fmt::format("an oversized message: {} bytes of text", header.textBytes));

  WritableTable elements(field, Over::Extension, header.elements);
  Frame frame{header.kind, header.repetition, header.oracle, elements, std::string(header.textBytes, '\0')};
  for (unsigned plane = 0; header.elements != 0 && plane < field.degree(); ++plane) {
    source.read(bytesOf(elements.word(0, plane), elements.planeBytes(plane).size()));
    if (!field.areWords(elements.planeBytes(plane)))
      refuse("a malformed message: a value in it is not an element of the field");
  }
  source.read(bytesOf(frame.text.data(), frame.text.size()));
  for (char character : frame.text)
    if (!isPrintable(character))
      refuse("a malformed message: its text is not printable ASCII");
  return frame;
}

Frame decode(ByteSpan bytes, const Field& field, uint64_t mostElements) {
  MemorySource source(bytes);
  return decode(source, field, mostElements, "the peer");
}

} // namespace spc::ipcp

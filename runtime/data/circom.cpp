#include "runtime/data/circom.h"

#include "runtime/abi/base_field.h"
#include "runtime/base/support/errors.h"

#include <fmt/core.h>

#include <cstring>

namespace spc::data {

std::string_view CircomCursor::take(uint64_t count, std::string_view what) {
  last_ = rest_.substr(0, count);
  if (count > rest_.size())
    fail(fmt::format("{} ends in the middle of {}", name_, what));
  rest_.remove_prefix(count);
  return last_;
}

uint64_t CircomCursor::word(unsigned bytes, std::string_view what) {
  uint64_t value = 0;
  std::memcpy(&value, take(bytes, what).data(), bytes);
  return value;
}

mpz_class CircomCursor::element(unsigned bytes, std::string_view what) {
  return abi::readWord(reinterpret_cast<const uint8_t*>(take(bytes, what).data()), bytes);
}

void CircomCursor::expectEnd() {
  last_ = rest_;
  if (!rest_.empty())
    fail(fmt::format("{} has {} bytes left over", name_, rest_.size()));
}

void CircomCursor::fail(const std::string& message) const {
  throw UserError(fmt::format("at byte {}: {}", last_.data() - file_.data(), message), path_);
}

std::multimap<uint32_t, CircomCursor> readCircomSections(std::string_view bytes, const std::string& path,
                                                         const CircomKind& kind) {
  CircomCursor file(bytes, bytes, "the file", path);
  if (file.take(kind.signature.size(), "its signature") != kind.signature)
    file.fail(fmt::format("this is not an .{0} file, which starts with '{0}'", kind.signature));
  if (uint64_t version = file.word(4, "its version"); version < 1 || version > kind.newestVersion)
    file.fail(fmt::format("this is version {} of the format, and the newest that is known is {}", version,
                          kind.newestVersion));
  std::multimap<uint32_t, CircomCursor> sections;
  for (uint64_t left = file.word(4, "its number of sections"); left > 0; --left) {
    uint32_t type = file.word(4, "a section's type");
    bool isRequired = kind.sections.contains(type);
    if (isRequired && sections.contains(type))
      file.fail(fmt::format("there are two sections of type {}", type));
    std::string_view name = isRequired ? kind.sections.at(type) : "a section";
    sections.emplace(type,
                     CircomCursor(bytes, file.take(file.word(8, "a section's size"), name), name, path));
  }
  file.expectEnd();
  for (auto [type, name] : kind.sections)
    if (!sections.contains(type))
      file.fail(fmt::format("the file lacks {}", name));
  return sections;
}

} // namespace spc::data

#include "runtime/base/text/literals.h"

#include "runtime/base/text/decode.h"

#include <fmt/core.h>

#include <charconv>

namespace spc::text {

std::optional<uint64_t> parseCount(std::string_view text) {
  uint64_t count = 0;
  auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), count);
  return fault == std::errc() && end == text.data() + text.size() ? std::optional(count) : std::nullopt;
}

std::string quoteJson(std::string_view text) {
  std::string quoted = "\"";
  while (!text.empty()) {
    size_t length = characterLength(text);
    if (length == 0)
      quoted += "\\ufffd";
    else if (text[0] == '"' || text[0] == '\\')
      quoted += {'\\', text[0]};
    else if (static_cast<uint8_t>(text[0]) < 0x20)
      quoted += fmt::format("\\u{:04x}", int{text[0]});
    else
      quoted += text.substr(0, length);
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return quoted + '"';
}

} // namespace spc::text

#include "runtime/base/text/literals.h"

#include <charconv>

namespace spc::text {

std::optional<uint64_t> parseCount(std::string_view text) {
  uint64_t count = 0;
  auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), count);
  return fault == std::errc() && end == text.data() + text.size() ? std::optional(count) : std::nullopt;
}

} // namespace spc::text

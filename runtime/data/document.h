#pragma once

#include <string>
#include <string_view>

namespace spc::data {

/// Decoded text, with the name of its file.
struct Document {
  const std::string& path;
  std::string_view text;

  /// Throws a UserError at `part`, which is a view into the text.
  [[noreturn]] void fail(std::string_view part, const std::string& message,
                         const std::string& help = {}) const;
};

} // namespace spc::data

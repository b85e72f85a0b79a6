#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace spc::data {

/// A reading that is a guess. `detail` holds the line at `place` and how to settle it.
struct Warning {
  std::string message, place, detail;

  /// For standard error.
  std::string render() const;
};
using WarningSink = std::function<void(const Warning&)>;

/// Decoded text, with the name of its file.
struct Document {
  const std::string& path;
  std::string_view text;

  /// Throws a UserError at `part`, which is a view into the text.
  [[noreturn]] void fail(std::string_view part, const std::string& message,
                         const std::string& help = {}) const;
};

} // namespace spc::data

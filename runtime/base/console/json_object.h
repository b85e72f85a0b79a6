#pragma once

#include "runtime/base/text/literals.h"

#include <vector>

namespace spc::console {

/// Members in order, each with its value as JSON text.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;

/// `"a": 1, "b": 2`, without the braces.
inline std::string joinMembers(const JsonMembers& members) {
  std::string text;
  for (const auto& [key, value] : members)
    text.append(text.empty() ? "" : ", ").append(text::quoteJson(key)).append(": ").append(value);
  return text;
}

inline std::string jsonObject(const JsonMembers& members) { return "{" + joinMembers(members) + "}"; }

} // namespace spc::console

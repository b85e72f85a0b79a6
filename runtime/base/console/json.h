#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

// A file that builds a value includes <nlohmann/json.hpp> itself, since that header is slow to compile.
namespace spc::console {

/// An object keeps its members in the order in which they were added.
using Json = nlohmann::ordered_json;

/// As `{"a": 1, "b": [2, 3]}`. Bytes that are not UTF-8 become U+FFFD.
std::string oneLine(const Json& value);

/// `"a": 1, "b": [2, 3]`, for an object that is too large to hold and is written in pieces.
std::string withoutBraces(const Json& object);

} // namespace spc::console

#pragma once

#include <cstdint>
#include <optional>
#include <string>

// The two literals that the terminal and the data files both need.
namespace spc::text {

/// A plain run of decimal digits.
std::optional<uint64_t> parseCount(std::string_view text);

/// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string quoteJson(std::string_view text);

} // namespace spc::text

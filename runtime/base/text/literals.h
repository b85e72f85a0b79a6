#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace spc::text {

/// A plain run of decimal digits, as options and data files both have.
std::optional<uint64_t> parseCount(std::string_view text);

} // namespace spc::text

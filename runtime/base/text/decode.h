#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace spc::text {

/// A text file as people save it, as valid UTF-8 with LF line ends and no byte-order mark. It takes
/// UTF-8, UTF-16 and UTF-32, and reads any byte that is not UTF-8 as Windows-1252. Throws a
/// UserError, placed at `path`, for a file that is not text.
std::string decode(std::string bytes, const std::string& path);

/// Reads and decodes a file of at most `limit` bytes.
std::string readText(const std::string& path, uint64_t limit);

/// The length of the well-formed UTF-8 character that starts a non-empty `text`, or 0 if none does.
size_t characterLength(std::string_view text);

void appendUtf8(std::string& text, char32_t character);

} // namespace spc::text

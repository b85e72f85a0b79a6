#pragma once

#include "runtime/base/support/errors.h"

#include <cstdint>
#include <string_view>
#include <vector>

// Places in decoded text, and how messages show them.
namespace spc::text {

/// Both count from 1, and a column is a character, not a byte.
struct Position {
  uint32_t line = 1, column = 1;
};

/// Of the byte at `offset`. It scans the text, so keep offsets until there is something to report.
Position positionAt(std::string_view text, size_t offset);
/// `path:line:column`.
std::string placeOf(const std::string& path, Position position);

enum class Colour { None, Bold, Red, Yellow, Green, Blue };
std::string paint(std::string_view text, Colour colour);
/// Whether standard error is a terminal that takes colour. NO_COLOR and CLICOLOR_FORCE override it.
bool errorsTakeColour();

/// The line, cut to the part around `position` if long, over a caret that spans `width` characters.
/// Both lines end in a newline:
///
///     2 | vertex v = a[j];
///       |            ^~~~ label
std::string excerpt(std::string_view text, Position position, size_t width = 1, std::string_view label = {},
                    Colour colour = Colour::None);

/// An error about `part`, a view into the `text` of the file `path`.
UserError errorAt(const std::string& path, std::string_view text, std::string_view part,
                  const std::string& message);

/// `place: error: message` and a newline, then the detail. `program` stands in for an empty place.
std::string render(const UserError& error, std::string_view program, bool colour);

/// Valid UTF-8 that is safe on a terminal: control characters and stray bytes become `\xNN`.
std::string printable(std::string_view text);
/// A user's text for a message: printable, in single quotes, and cut short if long.
std::string quote(std::string_view text);

/// The candidate that `name` most likely misspells, or nothing if none is near.
std::string closestName(std::string_view name, const std::vector<std::string>& candidates);

} // namespace spc::text

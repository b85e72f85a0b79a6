#include "runtime/base/text/excerpt.h"

#include "runtime/base/text/decode.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace spc::text {
namespace {

size_t countCharacters(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

/// Removes up to `count` characters from the front of `text`, and returns them.
std::string_view takeCharacters(std::string_view& text, size_t count) {
  size_t length = 0;
  for (; count > 0 && length < text.size(); --count)
    length += std::max<size_t>(characterLength(text.substr(length)), 1);
  std::string_view taken = text.substr(0, length);
  text.remove_prefix(length);
  return taken;
}

std::string_view lineOf(std::string_view text, uint32_t line) {
  for (; line > 1; --line) {
    size_t end = text.find('\n');
    if (end == std::string_view::npos)
      return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

std::string shown(std::string_view part) {
  std::string expanded;
  for (char byte : part)
    expanded.append(byte == '\t' ? 4 : 1, byte == '\t' ? ' ' : byte);
  return printable(expanded);
}

/// Counts insertions, deletions, replacements and swaps of neighbours, and ignores case.
size_t editDistance(std::string_view a, std::string_view b) {
  auto same = [&](size_t i, size_t j) {
    return std::tolower(a[i - 1] & 0xff) == std::tolower(b[j - 1] & 0xff);
  };
  std::vector<std::vector<size_t>> cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i)
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + !same(i, j)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[a.size()][b.size()];
}

} // namespace

Position positionAt(std::string_view text, size_t offset) {
  std::string_view before = text.substr(0, offset);
  return {static_cast<uint32_t>(std::ranges::count(before, '\n') + 1),
          static_cast<uint32_t>(countCharacters(before.substr(before.rfind('\n') + 1)) + 1)};
}

std::string placeOf(const std::string& path, Position position) {
  return fmt::format("{}:{}:{}", path, position.line, position.column);
}

std::string paint(std::string_view text, Colour colour) {
  static constexpr const char* codes[] = {"", "1", "1;31", "1;33", "1;32", "1;34"};
  if (colour == Colour::None)
    return std::string(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", codes[static_cast<int>(colour)], text);
}

bool errorsTakeColour() {
  auto setting = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  if (!setting("NO_COLOR").empty())
    return false;
  if (std::string_view force = setting("CLICOLOR_FORCE"); !force.empty() && force != "0")
    return true;
  return isatty(STDERR_FILENO) != 0 && setting("TERM") != "dumb";
}

std::string excerpt(std::string_view text, Position position, size_t width, std::string_view label,
                    Colour colour) {
  constexpr size_t window = 120, lead = 40;
  std::string_view rest = lineOf(text, position.line);
  size_t column = std::max<size_t>(position.column, 1) - 1;
  size_t skipped = column + lead > window ? column - lead : 0;
  takeCharacters(rest, skipped);
  column -= skipped;
  std::string before = (skipped > 0 ? "..." : "") + shown(takeCharacters(rest, column));
  width = std::min(width, window - column);
  std::string marked = shown(takeCharacters(rest, width));
  std::string after = shown(takeCharacters(rest, window - column - width));

  std::string caret = "^" + std::string(std::max<size_t>(countCharacters(marked), 1) - 1, '~');
  if (!label.empty())
    caret += " " + printable(label);
  std::string number = fmt::format("{:5}", position.line);
  Colour gutter = colour == Colour::None ? Colour::None : Colour::Blue;
  return fmt::format("{} {}{}{}{}\n{} {}{}\n", paint(number + " |", gutter), before, marked, after,
                     rest.empty() ? "" : "...", paint(std::string(number.size(), ' ') + " |", gutter),
                     std::string(countCharacters(before), ' '), paint(caret, colour));
}

UserError errorAt(const std::string& path, std::string_view text, std::string_view part,
                  const std::string& message) {
  Position position = positionAt(text, part.data() - text.data());
  return UserError(message, placeOf(path, position), excerpt(text, position, countCharacters(part)));
}

std::string render(const UserError& error, std::string_view program, bool colour) {
  Colour bold = colour ? Colour::Bold : Colour::None;
  std::string text =
      fmt::format("{} {} {}\n{}", paint(printable(error.place.empty() ? program : error.place) + ":", bold),
                  paint("error:", colour ? Colour::Red : Colour::None), paint(printable(error.what()), bold),
                  error.detail);
  if (!text.ends_with('\n'))
    text += '\n';
  return text;
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    size_t length = characterLength(text);
    auto byte = static_cast<uint8_t>(text[0]);
    bool isControl = byte < 0x20 || byte == 0x7f || (length == 2 && byte == 0xc2 && (text[1] & 0xff) < 0xa0);
    if (length == 0 || isControl) {
      safe += fmt::format("\\x{:02x}", byte);
      length = 1;
    } else {
      safe += text.substr(0, length);
    }
    text.remove_prefix(length);
  }
  return safe;
}

std::string quote(std::string_view text) {
  std::string start = printable(takeCharacters(text, 80));
  return "'" + start + (text.empty() ? "'" : "...'");
}

std::string closestName(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr size_t longestName = 100;
  std::string closest;
  size_t best = std::min(name.size(), longestName) / 3 + 1;
  for (const std::string& candidate : candidates) {
    if (candidate.size() > longestName || name.size() >= candidate.size() + best)
      continue;
    if (size_t distance = editDistance(name, candidate); distance < best) {
      best = distance;
      closest = candidate;
    }
  }
  return closest;
}

} // namespace spc::text

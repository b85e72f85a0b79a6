#include "compiler/load/words.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <charconv>

namespace spc::load {
namespace {

/// The length of the white space character that starts `text`, which may be a no-break space; or 0.
size_t spaceLength(std::string_view text) {
  char first = text.empty() ? 'x' : text[0];
  return first == ' ' || first == '\t' || first == '\f' || first == '\v' ? 1
         : text.starts_with("\xc2\xa0")                                  ? 2
                                                                         : 0;
}

} // namespace

void WordReader::skipSpace() {
  while (size_t length = spaceLength(line_))
    line_.remove_prefix(length);
}

bool WordReader::nextLine() {
  std::string_view end = line_.substr(line_.size());
  while (!rest_.empty()) {
    line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    skipSpace();
    if (!line_.empty())
      return true;
  }
  line_ = end;
  return false;
}

std::string_view WordReader::word() {
  size_t length = 0;
  while (length < line_.size() && spaceLength(line_.substr(length)) == 0)
    ++length;
  last_ = line_.substr(0, length);
  line_.remove_prefix(length);
  skipSpace();
  return last_;
}

int64_t WordReader::integer(std::string_view what, int64_t low, int64_t high) {
  std::string_view digits = word();
  int64_t value = 0;
  auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (digits.empty() || end != digits.end())
    failExpecting(what);
  if (error != std::errc() || value < low || value > high)
    failExpecting(low == high ? fmt::format("{} as {}", low, what)
                              : fmt::format("{} from {} to {}", what, low, high));
  return value;
}

void WordReader::expectLineEnd() {
  if (!word().empty())
    failExpecting("the end of the line");
}

void WordReader::fail(std::string_view part, const std::string& message) const {
  throw text::errorAt(path_, text_, part, message);
}

void WordReader::failExpecting(std::string_view what) const {
  bool atFileEnd = rest_.find_first_not_of(" \t\n") == std::string_view::npos;
  fail(last_, fmt::format("expected {}, found {}", what,
                          !last_.empty() ? text::quote(last_)
                          : atFileEnd    ? "the end of the file"
                                         : "the end of the line"));
}

std::string WordReader::placeOf(std::string_view part) const {
  return text::placeOf(path_, text::positionAt(text_, part.data() - text_.data()));
}

} // namespace spc::load

#include "runtime/data/sample.h"

#include <algorithm>
#include <utility>

namespace spc::data {

size_t Row::width() const {
  return std::find_if(cells.rbegin(), cells.rend(), [](std::string_view cell) { return !cell.empty(); })
             .base() -
         cells.begin();
}

bool Row::holdsValue() const { return std::ranges::any_of(cells, looksLikeValue); }

Rows firstRows(Reading& reading, std::string_view part, char delimiter) {
  constexpr size_t wanted = 100;
  Rows rows;
  RecordReader reader(reading.document(), part, delimiter,
                      reading.assumed[Trait::Comments] == false ? CommentRule::None : CommentRule::SetApart);
  bool followsGap = false;
  for (size_t counted = 0; counted < wanted && reader.next(); counted += !reader.isComment()) {
    // Below a title, `""` is only a gap. Below a header it stays in the body, as a missing value.
    if (reader.record() == "\"\"" && !rows.empty() && !rows.back().isComment) {
      followsGap = true;
      continue;
    }
    if (reader.isComment() && !rows.empty() && rows.back().isComment)
      rows.pop_back();
    rows.push_back({reader.cells(), reader.record(), reader.isComment(),
                    std::exchange(followsGap, false) || reader.followsEmptyRow()});
  }
  return rows;
}

bool isNumber(std::string_view cell) {
  return parseNumber(cell, DecimalMark::Unknown).kind != Number::Kind::Invalid;
}

bool looksLikeValue(std::string_view cell) {
  static constexpr std::string_view missing[] = {"na",  "n/a", "n.a.", "nan", "null", "none",
                                                 "nil", "tbd", "tba",  "tbc", "inf",  "-inf",
                                                 "-",   "--",  "?",    ".",   "\\n"};
  if (isNumber(cell))
    return true;
  std::string lower = lowerCase(cell);
  if (std::ranges::find(missing, lower) != std::end(missing) || lower == "#n/a" ||
      (lower.starts_with('#') && lower.ends_with('!')))
    return true;
  auto letters = std::ranges::count_if(lower, [](char c) { return c >= 'a' && c <= 'z'; });
  size_t firstDigit = lower.find_first_of("0123456789");
  return firstDigit < lower.find_first_of("abcdefghijklmnopqrstuvwxyz") && letters <= 3;
}

std::string foldName(std::string_view name) {
  std::string folded = lowerCase(name);
  for (size_t at; (at = folded.find("\u00a0")) != std::string::npos;)
    folded.erase(at, 2);
  std::erase_if(folded, [](char c) { return c == ' ' || c == '_' || c == '\t' || c == '\n'; });
  // The capitals of Latin-1 lie 32 below their small letters.
  for (size_t i = 1; i < folded.size(); ++i)
    if (folded[i - 1] == '\xc3' && (folded[i] & 0xe0) == 0x80)
      folded[i] |= 0x20;
  return folded;
}

} // namespace spc::data

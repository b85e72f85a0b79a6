#include "runtime/data/header.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace spc::data {
namespace {

using Cells = std::vector<std::string_view>;

struct Row {
  Cells cells;
  std::string_view record;
  bool isComment, followsEmptyRow;

  /// Up to the last cell that holds anything.
  size_t width() const {
    return std::find_if(cells.rbegin(), cells.rend(), [](std::string_view cell) { return !cell.empty(); })
               .base() -
           cells.begin();
  }
};
using Rows = std::vector<Row>;

Rows firstRows(const Document& document, std::string_view part, char delimiter) {
  constexpr size_t wanted = 100;
  Rows rows;
  RecordReader reader(document, part, delimiter);
  bool followsGap = false;
  for (size_t counted = 0; counted < wanted && reader.next(); counted += !reader.isComment()) {
    // Below a title, `""` is only a gap. Below a header it stays in the body, as a missing value.
    if (reader.record() == "\"\"" && !rows.empty() && !rows.back().isComment) {
      followsGap = true;
      continue;
    }
    // Of a run of comments, only the last can be a header.
    if (reader.isComment() && !rows.empty() && rows.back().isComment)
      rows.pop_back();
    rows.push_back({reader.cells(), reader.record(), reader.isComment(),
                    std::exchange(followsGap, false) || reader.followsEmptyRow()});
  }
  return rows;
}

/// The width of most rows, and the greater of two in a tie.
size_t usualWidth(const Rows& rows) {
  std::map<size_t, size_t> rowsByWidth;
  std::pair<size_t, size_t> best;
  for (const Row& row : rows)
    if (!row.isComment)
      best = std::max(best, {++rowsByWidth[row.width()], row.width()});
  return best.second;
}

/// A number, a mistyped one, or a sign for a missing one.
bool looksLikeValue(std::string_view cell) {
  static constexpr std::string_view missing[] = {"na",  "n/a",  "n.a.", "nan", "null", "none", "nil",
                                                 "inf", "-inf", "-",    "--",  "?",    ".",    "\\n"};
  if (parseNumber(cell, DecimalMark::Unknown).kind != Number::Kind::Invalid)
    return true;
  std::string lower = lowerCase(cell);
  if (std::ranges::find(missing, lower) != std::end(missing) || lower == "#n/a" ||
      (lower.starts_with('#') && lower.ends_with('!')))
    return true;
  auto letters = std::ranges::count_if(lower, [](char c) { return c >= 'a' && c <= 'z'; });
  size_t firstDigit = lower.find_first_of("0123456789");
  return firstDigit < lower.find_first_of("abcdefghijklmnopqrstuvwxyz") && letters <= 3;
}

bool holdsValue(const Row& row) { return std::ranges::any_of(row.cells, looksLikeValue); }

/// Case, spacing and underscores do not tell names apart.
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

std::vector<size_t> columnsNamed(const Cells& names, std::string_view name) {
  std::vector<size_t> exact, near;
  std::string folded = foldName(name);
  for (size_t column = 0; column < names.size(); ++column) {
    if (names[column] == name)
      exact.push_back(column);
    else if (foldName(names[column]) == folded)
      near.push_back(column);
  }
  return exact.empty() ? near : exact;
}

/// NumPy writes its header as a comment.
Cells namesIn(const Row& row) {
  Cells names(row.cells.begin(), row.cells.begin() + row.width());
  if (row.isComment) {
    names[0] = trim(names[0].substr(1));
    if (names[0].empty())
      names.erase(names.begin());
  }
  return names;
}

class LayoutFinder {
public:
  LayoutFinder(const Document& document, std::string_view part, char delimiter)
      : document_(document), part_(part), delimiter_(delimiter), rows_(firstRows(document, part, delimiter)),
        usualWidth_(usualWidth(rows_)) {}

  Layout find(std::string_view columns) {
    if (usualWidth_ == 0 && std::ranges::all_of(rows_, &Row::isComment))
      throw UserError("the file holds no data", document_.path);
    Cells picks = splitPicks(columns);
    Cells names;
    std::ranges::copy_if(picks, std::back_inserter(names),
                         [&](std::string_view pick) { return !isPosition(pick); });
    if (names.empty() || !findHeaderNaming(names[0]))
      guessHeader();
    for (std::string_view pick : picks)
      layout_.picked.push_back(resolve(pick));
    for (size_t column = 0; picks.empty() && column < layout_.width; ++column)
      layout_.picked.push_back(column);
    return layout_;
  }

private:
  Cells splitPicks(std::string_view columns) const {
    if (columns.empty())
      return {};
    if (columns.find(',') != std::string_view::npos &&
        !text::parseCount(columns.substr(0, columns.find(','))))
      for (const Row& row : rows_)
        if (!columnsNamed(row.cells, columns).empty())
          return {columns};
    Cells picks;
    for (size_t start = 0, end = 0; end != std::string_view::npos; start = end + 1) {
      end = columns.find(',', start);
      picks.push_back(trim(columns.substr(start, end - start)));
    }
    return picks;
  }

  /// A number too large for a position may be a name, such as a year.
  bool isPosition(std::string_view pick) const {
    auto number = text::parseCount(pick);
    return number && *number <= std::max(usualWidth_, rows_.back().cells.size());
  }

  bool findHeaderNaming(std::string_view name) {
    auto matches = [&](const Row& row) { return !columnsNamed(namesIn(row), name).empty(); };
    for (size_t row = 0; row < rows_.size(); ++row) {
      bool isTitle = namesIn(rows_[row]).size() < usualWidth_ ||
                     (row + 1 < rows_.size() && matches(rows_[row + 1]) && !holdsValue(rows_[row + 1]));
      if (!isTitle && matches(rows_[row])) {
        startAfterHeader(row);
        return true;
      }
      // A number is a name only in the first full row.
      if (!isTitle && text::parseCount(name))
        return false;
    }
    // A header that is too short for its rows gets a clearer message as a header.
    auto match = std::ranges::find_if(rows_, matches);
    if (match == rows_.end() || match->isComment || text::parseCount(name))
      return false;
    startAfterHeader(match - rows_.begin());
    return true;
  }

  /// Words on a line of their own, or in a lone column, words that an empty row sets apart.
  bool isTitle(size_t index) const {
    const Row& row = rows_[index];
    if (row.isComment)
      return true;
    if (index + 1 == rows_.size() || looksLikeValue(row.cells[0]))
      return false;
    bool hasOtherWidth = delimiter_ == spaces ? row.width() != usualWidth_ : row.width() < usualWidth_;
    return hasOtherWidth || (rows_[index + 1].followsEmptyRow && !holdsValue(rows_[index + 1]));
  }

  void guessHeader() {
    size_t first = 0;
    while (first + 1 < rows_.size() && isTitle(first))
      ++first;
    if (!holdsValue(rows_[first]) && rows_[first].width() > 0 && !rows_[first].isComment)
      return startAfterHeader(first);
    // With no header below it, a row of several cells may be data with some missing.
    const Cells& data = rows_[first].cells;
    for (size_t index = first; index-- > 0;) {
      const Row& row = rows_[index];
      bool standsApart = rows_[index + 1].followsEmptyRow &&
                         (row.cells.size() != data.size() || (row.width() == 1 && looksLikeValue(data[0])));
      if (!row.isComment && row.cells.size() > 1 && !standsApart && (delimiter_ != spaces || holdsValue(row)))
        first = index;
    }
    layout_.body = part_.substr(rows_[first].record.data() - part_.data());
    for (const Row& row : std::span(rows_).subspan(first))
      if (!row.isComment && row.cells.size() == rows_[first].cells.size())
        layout_.width = std::max({layout_.width, row.width(), size_t{1}});
  }

  void startAfterHeader(size_t index) {
    std::string_view record = rows_[index].record;
    layout_.body = part_.substr(record.data() + record.size() - part_.data());
    layout_.names = namesIn(rows_[index]);
    layout_.width = layout_.names.size();
  }

  size_t resolve(std::string_view pick) const {
    if (auto number = text::parseCount(pick); number && *number >= 1 && *number <= layout_.width)
      return *number - 1;
    std::vector<size_t> found = pick.empty() ? std::vector<size_t>{} : columnsNamed(layout_.names, pick);
    if (found.size() > 1)
      document_.fail(
          layout_.names[found[1]],
          fmt::format("columns {} and {} are both named {}", found[0] + 1, found[1] + 1, text::quote(pick)),
          "help: pick one by its number");
    if (!found.empty())
      return found[0];
    if (text::parseCount(pick))
      throw UserError(
          fmt::format("there is no column {}: they are numbered from 1 to {}", pick, layout_.width),
          document_.path);
    if (layout_.names.empty())
      throw UserError(fmt::format("no column is named {}: found no header that names all {} columns",
                                  text::quote(pick), layout_.width),
                      document_.path, pickingHelp(document_, layout_));
    std::string near = text::closestName(pick, {layout_.names.begin(), layout_.names.end()});
    throw UserError(fmt::format("no column is named {}{}", text::quote(pick),
                                near.empty() ? "" : "; did you mean " + text::quote(near) + "?"),
                    document_.path, pickingHelp(document_, layout_));
  }

  const Document& document_;
  std::string_view part_;
  char delimiter_;
  Rows rows_;
  size_t usualWidth_;
  Layout layout_;
};

} // namespace

Layout findLayout(const Document& document, std::string_view part, char delimiter, std::string_view columns) {
  return LayoutFinder(document, part, delimiter).find(columns);
}

std::string pickingHelp(const Document& document, const Layout& layout) {
  constexpr size_t mostShown = 40;
  std::string path = text::printable(document.path);
  if (layout.names.empty())
    return fmt::format("help: pick columns by number, as in {}:1", path);
  std::vector<std::string> names;
  for (std::string_view name : std::span(layout.names).first(std::min(layout.names.size(), mostShown)))
    names.push_back(text::quote(name));
  return fmt::format("help: pick columns as in {}:NAME,NAME, from {}{}", path, fmt::join(names, ", "),
                     layout.names.size() > mostShown ? ", ..." : "");
}

} // namespace spc::data

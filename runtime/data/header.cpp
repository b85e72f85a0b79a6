#include "runtime/data/header.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/numeric_header.h"
#include "runtime/data/total_labels.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace spc::data {
namespace {

using Cells = std::vector<std::string_view>;

/// The width of most rows, and the greater of two in a tie.
size_t usualWidth(const Rows& rows) {
  std::map<size_t, size_t> rowsByWidth;
  std::pair<size_t, size_t> best;
  for (const Row& row : rows)
    if (!row.isComment)
      best = std::max(best, {++rowsByWidth[row.width()], row.width()});
  return best.second;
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

/// What pandas and R call the column of the rows' labels, when it has no name of its own.
bool namesIndex(std::string_view name) {
  static constexpr std::string_view names[] = {"", "unnamed:0", "rownames", "row.names"};
  return std::ranges::count(names, foldName(name)) != 0;
}

/// Whether two neighbouring cells could be the halves of a number such as `52,000`.
bool areHalvesOfNumber(std::string_view left, std::string_view right) {
  return left.size() <= 3 && right.size() == 3 && isNumber(left) && text::parseCount(right);
}

bool holdsSplitNumber(const Row& row) {
  return std::ranges::adjacent_find(row.cells, areHalvesOfNumber) != row.cells.end();
}

/// As `about 5200` is, or a number in full-width digits. `Pay 2024` and `Column 1` are headings.
bool mayBeAnnotatedNumber(std::string_view cell) {
  constexpr std::string_view fullWidthLead = "\xef\xbc";
  std::string_view last = cell.substr(cell.rfind(' ') + 1);
  if (last.size() > 1 && isNumber(last))
    return !isYear(last);
  while (last.size() >= 3 && last.starts_with(fullWidthLead) && last[2] >= '\x90' && last[2] <= '\x99')
    last.remove_prefix(3);
  return last.empty();
}

class LayoutFinder {
public:
  LayoutFinder(Reading& reading, std::string_view part, char delimiter, Content content)
      : reading_(reading), document_(reading.document()), part_(part), delimiter_(delimiter),
        content_(content), rows_(firstRows(reading, part, delimiter)), usualWidth_(usualWidth(rows_)) {}

  Layout find() {
    if (std::ranges::all_of(rows_, &Row::isComment))
      throw UserError("the file holds no data", document_.path);
    picks_ = splitPicks(reading_.origin.columns);
    auto name = std::ranges::find_if(picks_, [&](std::string_view pick) { return !isPosition(pick); });
    if (name == picks_.end() || reading_.assumed[Trait::Header] == false || !findHeaderNaming(*name))
      guessHeader();
    if (layout_.width == 0)
      throw UserError("the file holds no data", document_.path);
    for (std::string_view pick : picks_)
      layout_.picked.push_back(resolve(pick));
    if (picks_.empty())
      pickAll();
    bool picksFirstByPosition =
        picks_.empty() ? layout_.picked[0] == 0
                       : std::ranges::count(picks_, "1") != 0 && std::ranges::count(layout_.picked, 0) != 0;
    if (picksFirstByPosition && !picks_.empty() && layout_.width > 1 &&
        reading_.assumed[Trait::Index] == true)
      throw UserError("column 1 is picked, but is said to hold only the rows' labels", document_.path,
                      "help: positions count that column too, so the data starts at column 2");
    if (layout_.names.empty() && delimiter_ == ',' && !picks_.empty() &&
        !reading_.assumed[Trait::OneColumn].has_value())
      warnOfBareThousands();
    if (picksFirstByPosition && hasIndexName())
      reading_.doubt(Trait::Index, layout_.names[0],
                     "the first column is read as data, but may only label the rows");
    layout_.isPadded =
        std::ranges::any_of(rows_, [](const Row& row) { return !row.isComment && isPadded(row.cells); });
    return layout_;
  }

private:
  /// NumPy writes its header as a comment. The mark stays in a name that is picked with it.
  Cells namesIn(const Row& row) const {
    Cells names(row.cells.begin(), row.cells.begin() + row.width());
    auto isPickedWhole = [&](std::string_view pick) { return foldName(pick) == foldName(names[0]); };
    if (row.isComment && std::ranges::none_of(picks_, isPickedWhole)) {
      names[0] = trim(names[0].substr(1));
      if (names[0].empty())
        names.erase(names.begin());
    }
    return names;
  }

  /// With no header to count the cells, `Ann,52,000` shows only in the zeros that nobody would write.
  void warnOfBareThousands() {
    for (const Row& row : rows_) {
      for (size_t column : layout_.picked) {
        if (!row.isComment && !isNumber(row.cells[0]) &&
            areHalvesOfNumber(row.cell(column), row.cell(column + 1)) && row.cell(column + 1)[0] == '0')
          return reading_.warn(row.cell(column),
                               "this cell and the next are read apart, but may be one number",
                               "help: if they are one, save the file with quotes around it; if not, pass " +
                                   reading_.howTo(Trait::OneColumn, false));
      }
    }
  }

  bool hasIndexName() const { return layout_.names.size() > 1 && namesIndex(layout_.names[0]); }

  /// Every column but the rows' labels and their totals, where the file is known to have those.
  void pickAll() {
    bool hasIndex = reading_.assumed[Trait::Index].value_or(content_ == Content::Edges && hasIndexName() &&
                                                            layout_.width > 2);
    size_t first = hasIndex && layout_.width > 1 ? 1 : 0, end = layout_.width;
    if (endsWithTotals() && reading_.assumed[Trait::Totals] == true)
      --end;
    else if (endsWithTotals() && !reading_.assumed[Trait::Totals].has_value())
      reading_.warn(layout_.names.back(),
                    "this column is read as data, but seems to be the total of the others",
                    reading_.howToSettle(Trait::Totals));
    for (size_t column = first; column < end; ++column)
      layout_.picked.push_back(column);
  }

  /// Whether the last column is named like a total, and in the first row of data is the sum of those
  /// before it, with or without the first.
  bool endsWithTotals() const {
    auto row = std::ranges::find_if(
        rows_, [&](const Row& one) { return !one.isComment && one.record.data() >= layout_.body.data(); });
    if (content_ != Content::Values || layout_.names.size() < 3 || row == rows_.end() ||
        !maySayTotal(findTotalLabel(std::span(layout_.names).last(1)).label))
      return false;
    auto value = [&](size_t column) {
      return parseNumber(row->cell(column), reading_.origin.decimalMark).value();
    };
    mpz_class rest = value(layout_.width - 1);
    for (size_t column = 1; column + 1 < layout_.width; ++column)
      rest -= value(column);
    return rest == value(0) || (rest == 0 && layout_.width > 3);
  }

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
    return number && *number >= 1 && reading_.assumed[Trait::PickByName] != true &&
           *number <= std::max(usualWidth_, rows_.back().cells.size());
  }

  bool findHeaderNaming(std::string_view name) {
    auto matches = [&](const Row& row) { return !columnsNamed(namesIn(row), name).empty(); };
    for (size_t row = 0; row < rows_.size(); ++row) {
      bool isTitle = namesIn(rows_[row]).size() < usualWidth_ ||
                     (row + 1 < rows_.size() && matches(rows_[row + 1]) && !rows_[row + 1].holdsValue());
      if (!isTitle && matches(rows_[row])) {
        // Column 0, or one just past the last, is more likely a slip than a name.
        if (auto number = text::parseCount(name);
            number && *number <= usualWidth_ + 1 && !reading_.assumed[Trait::Header].has_value() &&
            reading_.assumed[Trait::PickByName] != true &&
            oddsOfNumericHeader(std::span(rows_).subspan(row)) == HeaderOdds::None) {
          if (*number == 0)
            return false;
          reading_.doubt(Trait::Header, rows_[row].record,
                         "this row is taken as the header, but may be data");
        }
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
    return hasOtherWidth || (rows_[index + 1].followsEmptyRow && !rows_[index + 1].holdsValue());
  }

  /// Whether the row names all columns of the next but one.
  bool isOneNameShort(size_t index) const {
    return index + 1 < rows_.size() && !rows_[index].isComment && !rows_[index].holdsValue() &&
           rows_[index].width() > 0 && rows_[index].width() + 1 == usualWidth_ &&
           !rows_[index + 1].followsEmptyRow;
  }

  /// R writes no name above the rows' labels, and quotes both the names and the labels.
  bool leavesIndexUnnamed(size_t index) const {
    if (!isOneNameShort(index))
      return false;
    bool isQuoted = std::ranges::all_of(std::span(rows_).subspan(index), [](const Row& row) {
      return row.isComment || row.record.starts_with('"');
    });
    const Row& next = rows_[index + 1];
    return reading_.assumed[Trait::Index].value_or(
        isQuoted && (delimiter_ == spaces || (next.cells[0] == "1" && !holdsSplitNumber(next))));
  }

  /// `first` is the first row below the titles. The header is that row, or the last of those titles.
  std::optional<size_t> findHeaderFrom(size_t first) {
    const Row& row = rows_[first];
    std::optional<bool> told = reading_.assumed[Trait::Header];
    if (told == false || row.width() == 0 || row.isComment)
      return std::nullopt;
    if (first > 0 && row.holdsValue() && leavesIndexUnnamed(first - 1))
      return first - 1;
    if (!row.holdsValue()) {
      if (row.width() == 1 && mayBeAnnotatedNumber(row.cells[0]))
        reading_.doubt(Trait::Header, row.record, "this row is taken as the header, but may be data");
      return first;
    }
    HeaderOdds odds =
        content_ == Content::Values ? oddsOfNumericHeader(std::span(rows_).subspan(first)) : HeaderOdds::None;
    if (told == true) {
      bool isAbove = first > 0 && odds == HeaderOdds::None && rows_[first - 1].isComment &&
                     namesIn(rows_[first - 1]).size() == usualWidth_;
      return first - isAbove;
    }
    if (odds == HeaderOdds::Possible || odds == HeaderOdds::Likely)
      reading_.doubt(Trait::Header, row.record,
                     odds == HeaderOdds::Likely ? "this row is taken as the header, but may be data"
                                                : "this row is read as data, but may be a header");
    if (odds >= HeaderOdds::Likely)
      return first;
    // Between spaces a title cannot be told from a header, and `Ann 52 000` has a cell too many.
    if (first > 0 && delimiter_ == spaces && isOneNameShort(first - 1) && rows_[first - 1].width() > 1 &&
        holdsSplitNumber(row))
      reading_.warn(rows_[first - 1].record,
                    "this line is left out as a title, but may be a header above numbers that are split at "
                    "their spaces",
                    "help: if it is a title, pass " + reading_.howTo(Trait::Header, false));
    return std::nullopt;
  }

  void guessHeader() {
    size_t first = 0;
    while (first + 1 < rows_.size() && isTitle(first))
      ++first;
    if (std::optional<size_t> header = findHeaderFrom(first))
      return startAfterHeader(*header);
    if (first > 0 && rows_[first - 1].record == "\"\"" && usualWidth_ == 1) {
      // Left in the body, this empty cell is refused as a missing value.
      reading_.doubt(Trait::Gaps, rows_[first - 1].record,
                     "this empty row is left out, but may stand for missing values");
      first -= reading_.assumed[Trait::Gaps] == false;
    }
    // With no header below it, a row of several cells may be data with some missing.
    const Cells& data = rows_[first].cells;
    for (size_t index = first; index-- > 0;) {
      const Row& row = rows_[index];
      bool standsApart = rows_[index + 1].followsEmptyRow &&
                         (row.cells.size() != data.size() || (row.width() == 1 && looksLikeValue(data[0])));
      if (!row.isComment && row.cells.size() > 1 && !standsApart &&
          (delimiter_ != spaces || row.holdsValue()))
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
    if (leavesIndexUnnamed(index))
      layout_.names.insert(layout_.names.begin(), record.substr(0, 0));
    layout_.width = layout_.names.size();
    layout_.headerCells = layout_.width + rows_[index].cells.size() - rows_[index].width();
  }

  size_t resolve(std::string_view pick) const {
    std::vector<size_t> found = pick.empty() ? std::vector<size_t>{} : columnsNamed(layout_.names, pick);
    std::optional<bool> told = reading_.assumed[Trait::PickByName];
    // Beside a 0, which is no position, other numbers are names too.
    bool isName = told.value_or(!found.empty() && std::ranges::count(picks_, "0") != 0);
    if (auto number = text::parseCount(pick); number && *number >= 1 && *number <= layout_.width && !isName) {
      if (!found.empty() && found[0] != *number - 1)
        reading_.doubt(Trait::PickByName, layout_.names[found[0]],
                       fmt::format("column {0} is picked by its position, but column {1} is named {0}", pick,
                                   found[0] + 1));
      return *number - 1;
    }
    if (found.size() > 1)
      document_.fail(
          layout_.names[found[1]],
          fmt::format("columns {} and {} are both named {}", found[0] + 1, found[1] + 1, text::quote(pick)),
          "help: pick one by its number");
    if (!found.empty())
      return found[0];
    if (text::parseCount(pick) && told != true)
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

  Reading& reading_;
  const Document& document_;
  std::string_view part_;
  char delimiter_;
  Content content_;
  Rows rows_;
  Cells picks_;
  size_t usualWidth_;
  Layout layout_;
};

} // namespace

Layout findLayout(Reading& reading, std::string_view part, char delimiter, Content content) {
  return LayoutFinder(reading, part, delimiter, content).find();
}

bool mayNameIndex(std::string_view name) {
  static constexpr std::string_view names[] = {"index", "idx", "id", "row", "no", "no.", "nr", "nr.", "#"};
  return namesIndex(name) || std::ranges::count(names, foldName(name)) != 0;
}

std::string pickingHelp(const Document& document, const Layout& layout) {
  constexpr size_t mostShown = 40;
  std::string path = text::printable(document.path);
  if (layout.names.empty())
    return fmt::format("help: pick columns as in {}:NUMBER,NUMBER, from 1 to {}", path, layout.width);
  std::vector<std::string> names;
  for (std::string_view name : std::span(layout.names).first(std::min(layout.names.size(), mostShown)))
    if (!name.empty())
      names.push_back(text::quote(name));
  return fmt::format("help: pick columns as in {}:NAME,NAME, from {}{}", path, fmt::join(names, ", "),
                     layout.names.size() > mostShown ? ", ..." : "");
}

} // namespace spc::data

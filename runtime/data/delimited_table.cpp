#include "runtime/data/delimited_table.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/base/text/literals.h"
#include "runtime/data/lone_column.h"
#include "runtime/data/sample.h"
#include "runtime/data/total_labels.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

/// Removes a first line such as `sep=;`, which spreadsheets write and read.
char takeDelimiter(Reading& reading, std::string_view& text, std::optional<char> given, Content content) {
  std::string_view line = text.substr(0, text.find('\n')), setting = line.substr(line.starts_with('"'));
  if (setting.size() > 4 && lowerCase(setting.substr(0, 4)) == "sep=") {
    text.remove_prefix(line.size());
    given = setting[4];
  }
  if (given)
    return reading.assumed[Trait::OneColumn] == true ? noDelimiter : *given;
  char found = detectDelimiter(text);
  if (content == Content::Edges)
    return found == '\t' && reading.origin.columns.empty() && !text.starts_with('\t') &&
                   std::ranges::all_of(firstRows(reading, text, found),
                                       [](const Row& row) { return row.isComment || row.holdsValue(); })
               ? spaces
               : found;
  return isLoneColumn(reading, text, found) ? noDelimiter : found;
}

/// The decimal marks that some cells show.
struct MarksSeen {
  bool point = false, comma = false;

  void add(std::string_view cell) {
    DecimalMark mark = markShownBy(cell);
    point |= mark == DecimalMark::Point;
    comma |= mark == DecimalMark::Comma;
  }
};

} // namespace

DelimitedTable::DelimitedTable(Reading& reading, std::string_view part, std::optional<char> delimiter,
                               Content content)
    : reading_(reading), content_(content), text_(part),
      delimiter_(takeDelimiter(reading, text_, delimiter, content)),
      layout_(findLayout(reading, text_, delimiter_, content)), rows_(readBody()) {}

RecordReader DelimitedTable::readBody() const {
  std::optional<bool> told = reading_.assumed[Trait::Comments];
  return {reading_.document(), layout_.body, delimiter_,
          !told   ? CommentRule::SetApart
          : *told ? CommentRule::AnyMarked
                  : CommentRule::None};
}

std::string DelimitedTable::help() const {
  // A column picked before such a doubt is settled could be half a number, or start with its own name.
  for (Trait trait : {Trait::OneColumn, Trait::Header})
    if (reading_.hasDoubted(trait))
      return "help: first settle the warning above";
  return reading_.origin.columns.empty() && width() > 1 ? pickingHelp(reading_.document(), layout_) : "";
}

void DelimitedTable::restartWithout(std::vector<std::string_view> records) {
  rows_ = readBody();
  tally_ = {};
  leftOut_.assign(records.rbegin(), records.rend());
}

bool DelimitedTable::nextRow() {
  for (bool followsTotal = false; rows_.next();) {
    if (rows_.isMarked() && isComment())
      continue;
    if (!leftOut_.empty() && rows_.record().data() == leftOut_.back().data()) {
      leftOut_.pop_back();
      followsTotal = true;
      continue;
    }
    checkWidth();
    if (rows_.followsEmptyRow() && !followsTotal)
      tallyGap();
    if (tally_.rows++ == 0 || !tally_.indexStart.empty())
      tallyIndex();
    return true;
  }
  warnFromTally();
  return false;
}

/// Decides about a row that starts with a comment's mark. `# of rooms,3` and `#1,900` may be data.
bool DelimitedTable::isComment() {
  if (std::optional<bool> told = reading_.assumed[Trait::Comments])
    return *told;
  if (!rows_.isComment()) {
    if (tally_.markedRows++ == 0)
      tally_.firstMarked = rows_.record();
    return false;
  }
  const std::vector<std::string_view>& cells = rows_.cells();
  if (delimiter_ == spaces || cells.size() == 1 || cells.size() < layout_.width ||
      std::ranges::count(layout_.picked, 0) != 0)
    return true;
  auto numbers =
      std::ranges::count_if(layout_.picked, [&](size_t column) { return isNumber(cells[column]); });
  // A sentence has a space after its comma, where this file's rows have none.
  bool isProse = isPadded(cells) && !layout_.isPadded;
  if (isProse && numbers == 0)
    return true;
  bool isData = !isProse && numbers == std::ssize(layout_.picked) &&
                std::ranges::all_of(std::span(cells).subspan(layout_.width), &std::string_view::empty);
  reading_.doubt(Trait::Comments, rows_.record(),
                 isData ? "this row is read as data, but may be commented out"
                        : "this line is left out as a comment, but may be a row");
  return !isData;
}

void DelimitedTable::checkWidth() {
  const std::vector<std::string_view>& cells = rows_.cells();
  if (tally_.rows == 0)
    tally_.cellsPerRow = std::max(cells.size(), layout_.width);
  if (cells.size() == layout_.width)
    return;
  // Even an empty cell too many may mean that a stray delimiter has moved the others.
  bool isTrailing = cells.size() > layout_.width &&
                    std::ranges::all_of(std::span(cells).subspan(layout_.width), &std::string_view::empty);
  if (!isTrailing || !reading_.assumed[Trait::TrailingDelimiter].value_or(
                         cells.size() <= tally_.cellsPerRow || width() >= layout_.width))
    reading_.document().fail(rows_.record(),
                             fmt::format("expected {} cell{} in each row, but this one has {}", layout_.width,
                                         layout_.width == 1 ? "" : "s", cells.size()),
                             rows_.isMarked() ? "help: pass " + reading_.howTo(Trait::Comments, true) : "");
  if (cells.size() > (layout_.names.empty() ? tally_.cellsPerRow : layout_.headerCells))
    reading_.doubt(
        Trait::TrailingDelimiter, rows_.record(),
        "this row ends with a delimiter that the first lacks, so a stray one may have moved its cells");
  if (layout_.names.empty() && content_ == Content::Values && reading_.rank > 1 &&
      reading_.origin.columns.empty())
    reading_.doubt(Trait::TrailingDelimiter, rows_.record(),
                   "the delimiter that ends this row is ignored, but a last column may be missing");
}

/// A row of delimiters alone may stand for missing values, and so may an empty line in a lone column.
void DelimitedTable::tallyGap() {
  std::string_view gap = rows_.emptyRows();
  // The body starts with the end of the header's line.
  gap.remove_prefix(tally_.rows == 0 && !layout_.names.empty() && gap.data() == layout_.body.data());
  size_t start = layout_.width == 1 ? 0 : gap.find_first_not_of(delimiter_ == '\t' ? " \n" : " \t\n");
  if (start >= gap.size())
    return;
  // Above a total it is only spacing, and the total is reported.
  if (!reading_.assumed[Trait::Totals].has_value() &&
      findTotalLabel(rows_.cells()).label == TotalLabel::Plain)
    return;
  gap = gap.substr(start, gap.find('\n', start) - start);
  if (reading_.assumed[Trait::Gaps] == false)
    reading_.document().fail(gap, "this row's values are missing");
  if (tally_.gaps++ == 0)
    tally_.firstGap = gap;
}

void DelimitedTable::tallyIndex() {
  std::string_view cell = rows_.cells()[0];
  std::optional<uint64_t> index = text::parseCount(cell);
  if (tally_.rows == 1 && index && *index <= 1)
    tally_.indexStart = cell;
  else if (index != tally_.nextIndex)
    tally_.indexStart = {};
  tally_.nextIndex = index.value_or(0) + 1;
}

void DelimitedTable::warnFromTally() const {
  // Where every row starts with the mark, it belongs to the labels.
  if (tally_.markedRows != 0 && tally_.markedRows < tally_.rows)
    reading_.doubt(Trait::Comments, tally_.firstMarked, "this row is read as data, but may be commented out");
  bool isDoubleSpaced = tally_.gaps > 1 && tally_.gaps + 1 >= tally_.rows;
  if (tally_.gaps != 0 && !isDoubleSpaced)
    reading_.doubt(Trait::Gaps, tally_.firstGap,
                   "this empty row is left out, but may stand for missing values");
  // A small matrix may count down its first column by chance.
  uint64_t fewestRows = !layout_.names.empty() && mayNameIndex(layout_.names[0]) ? 2 : 5;
  if (!tally_.indexStart.empty() && tally_.rows >= fewestRows && reading_.origin.columns.empty() &&
      layout_.picked[0] == 0 && width() > (content_ == Content::Edges ? 2 : 1))
    reading_.doubt(Trait::Index, tally_.indexStart,
                   "the first column is read as data, but only counts the rows");
}

Number DelimitedTable::number(size_t column) {
  Number number = parseNumber(cell(column), reading_.origin.decimalMark);
  if (number.kind == Number::Kind::Ambiguous) {
    if (!inferredMark_)
      inferredMark_ = inferDecimalMark(cell(column));
    number = parseNumber(cell(column), *inferredMark_);
  }
  return number;
}

/// From the other cells that are read, or else from the custom that commas between cells go with
/// decimal points. Other columns may hold dates or lists, so they only bear on that custom.
DecimalMark DelimitedTable::inferDecimalMark(std::string_view ambiguous) const {
  MarksSeen picked, all;
  std::string_view withPoint;
  for (RecordReader rows = readBody(); rows.next();) {
    if (rows.isComment())
      continue;
    for (std::string_view cell : rows.cells())
      all.add(cell);
    for (size_t column : layout_.picked) {
      std::string_view cell = column < rows.cells().size() ? rows.cells()[column] : "";
      picked.add(cell);
      if (withPoint.empty() && cell.find('.') != std::string_view::npos)
        withPoint = cell;
    }
  }
  if (picked.point != picked.comma)
    return picked.point ? DecimalMark::Point : DecimalMark::Comma;
  if (picked.point || delimiter_ != ',')
    return DecimalMark::Unknown;
  // Nobody quotes "1,200" for want of an integer, but 52.000 is as likely 52000 as 52.
  DecimalMark mark = !withPoint.empty() && all.comma && !all.point ? DecimalMark::Comma : DecimalMark::Point;
  if (all.comma || (!withPoint.empty() && !all.point))
    reading_.warn(
        withPoint.empty() ? ambiguous : withPoint,
        fmt::format("{} is read with a decimal {}, but its separator may mark thousands or decimals",
                    text::quote(withPoint.empty() ? ambiguous : withPoint),
                    mark == DecimalMark::Point ? "point" : "comma"),
        "help: pass --decimal point or --decimal comma");
  return mark;
}

} // namespace spc::data

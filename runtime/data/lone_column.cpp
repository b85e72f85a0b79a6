#include "runtime/data/lone_column.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/data/sample.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

/// What the sampled lines below any heading show, when each is taken whole.
struct Lines {
  /// The line of words just above them, if any.
  const Row* heading = nullptr;
  /// The first line that the delimiter would split.
  const Row* split = nullptr;
  size_t count = 0;
  /// Whether every line that would be split is a number; one in groups of three; one with two decimals.
  bool areNumbers = true, areGrouped = true, haveCents = true;
  /// A cell such as `000` or `050`, which nobody writes for a number of its own.
  bool hasPaddedGroup = false;
  /// Splitting would give rows of different lengths.
  bool areUneven = false;
};

Lines survey(const Rows& rows, char delimiter) {
  Lines lines;
  size_t width = 0;
  for (const Row& row : rows) {
    if (row.isComment)
      continue;
    if (lines.count == 0 && !looksLikeValue(row.cells[0])) {
      lines.heading = &row;
      continue;
    }
    lines.areUneven |= ++lines.count > 1 && row.cells.size() != width;
    width = row.cells.size();
    if (width == 1)
      continue;
    std::string_view line = trim(row.record);
    lines.split = lines.split != nullptr ? lines.split : &row;
    lines.areNumbers &= isNumber(line);
    lines.areGrouped &= delimiter == spaces
                            ? isNumber(line)
                            : parseNumber(line, DecimalMark::Point).kind != Number::Kind::Invalid;
    lines.haveCents &= row.cells.back().size() == 2;
    lines.hasPaddedGroup |= std::any_of(row.cells.begin() + 1, row.cells.end(),
                                        [](std::string_view cell) { return cell.starts_with('0'); });
  }
  return lines;
}

struct Verdict {
  bool isLone, isGuess;
};

Verdict judge(const Lines& lines, const Reading& reading, char delimiter) {
  const std::string& picks = reading.origin.columns;
  // A heading with a name for each cell speaks for several columns, and any other for one.
  bool namesCells = lines.heading != nullptr &&
                    (delimiter == spaces ? lines.heading->width() == lines.split->width() && !lines.areUneven
                                         : lines.heading->cells.size() > 1);
  bool namesLine = lines.heading != nullptr && !namesCells;
  if (!lines.areNumbers)
    return {.isLone = false, .isGuess = namesLine && picks == "1" && delimiter != spaces};

  bool picksName = !picks.empty() && !isNumber(picks.substr(0, picks.find(',')));
  if (lines.heading != nullptr &&
      ((namesLine && picksName) || (!picks.empty() && foldName(lines.heading->record) == foldName(picks))))
    return {.isLone = true, .isGuess = false};
  bool mustBeGroups = lines.areGrouped && (lines.hasPaddedGroup || lines.areUneven);
  if (namesCells)
    return {.isLone = false, .isGuess = mustBeGroups};
  if (!picks.empty() && picks != "1")
    return {.isLone = false, .isGuess = false};

  bool wantsOne = !picks.empty() || reading.rank < 2;
  if (mustBeGroups)
    return {.isLone = true, .isGuess = !wantsOne || (!namesLine && !lines.areUneven)};
  bool hasDecimalCommas = reading.origin.decimalMark == DecimalMark::Comma;
  // A single row may be a vector that lies on its side.
  bool isColumn = !picks.empty() || lines.count > 1;
  if (namesLine && wantsOne && isColumn && (lines.areGrouped || hasDecimalCommas))
    return {.isLone = true, .isGuess = true};
  bool isCredible = lines.areGrouped || (isColumn && (namesLine || lines.haveCents || hasDecimalCommas));
  return {.isLone = false, .isGuess = wantsOne ? isCredible : namesLine && lines.areGrouped};
}

} // namespace

bool isLoneColumn(Reading& reading, std::string_view part, char delimiter) {
  if (std::optional<bool> told = reading.assumed[Trait::OneColumn])
    return *told;
  if (delimiter != ',' && delimiter != spaces)
    return false;
  Rows rows = firstRows(reading, part, delimiter);
  Lines lines = survey(rows, delimiter);
  if (lines.split == nullptr)
    return false;
  Verdict verdict = judge(lines, reading, delimiter);
  if (std::string_view line = trim(lines.split->record); verdict.isGuess)
    reading.doubt(Trait::OneColumn, line,
                  fmt::format(fmt::runtime(verdict.isLone ? "{} is read as one number, but may be {} cells"
                                                          : "{} is read as {} cells, but may be one number"),
                              text::quote(line), lines.split->cells.size()));
  return verdict.isLone;
}

} // namespace spc::data

#include "runtime/data/delimited.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::data {
namespace {

/// Removes a first line such as `sep=;`, which spreadsheets write and read.
char takeDelimiter(std::string_view& text, std::optional<char> given) {
  std::string_view line = text.substr(0, text.find('\n')), setting = line.substr(line.starts_with('"'));
  if (setting.size() > 4 && lowerCase(setting.substr(0, 4)) == "sep=") {
    text.remove_prefix(line.size());
    return setting[4];
  }
  return given ? *given : detectDelimiter(text);
}

/// The row's first cell, if that reads like the label of a sum.
std::string_view totalLabelOf(const std::vector<std::string_view>& cells) {
  static constexpr std::string_view labels[] = {"total", "totals", "grand total", "sum", "summe", "gesamt"};
  auto first = std::ranges::find_if(cells, [](std::string_view cell) { return !cell.empty(); });
  if (first == cells.end() || (*first)[0] < 'A' || first->size() > 12)
    return {};
  std::string label = lowerCase(first->substr(0, first->size() - first->ends_with(':')));
  return std::ranges::find(labels, label) != std::end(labels) ? *first : std::string_view();
}

} // namespace

DelimitedTable::DelimitedTable(const Document& document, const Origin& origin, std::optional<char> delimiter)
    : document_(document), origin_(origin), text_(document.text), delimiter_(takeDelimiter(text_, delimiter)),
      layout_(findLayout(document, text_, delimiter_, origin.columns)),
      rows_(document, layout_.body, delimiter_) {}

std::string DelimitedTable::help() const {
  return origin_.columns.empty() && width() > 1 ? pickingHelp(document_, layout_) : "";
}

bool DelimitedTable::nextRow() {
  while (rows_.next()) {
    // In a table, `# of rooms,3` is a row.
    if (rows_.isComment() &&
        (delimiter_ == spaces || rows_.cells().size() == 1 || rows_.cells().size() < layout_.width))
      continue;
    checkRow();
    totalsAreData_ |= !totalLabel_.empty();
    totalLabel_ = totalLabelOf(rows_.cells());
    return true;
  }
  if (!totalLabel_.empty() && !totalsAreData_)
    document_.fail(totalLabel_, "the last row looks like a total of the others, which would be counted twice",
                   "help: delete the row, or rename it if it is data");
  return false;
}

void DelimitedTable::checkRow() {
  const std::vector<std::string_view>& cells = rows_.cells();
  if (cellsPerRow_ == 0)
    cellsPerRow_ = std::max(cells.size(), layout_.width);
  bool overflows = cells.size() > layout_.width &&
                   !std::ranges::all_of(std::span(cells).subspan(layout_.width), &std::string_view::empty);
  // Even an empty cell too many may mean that a stray delimiter has moved the others.
  bool isUneven = cells.size() < layout_.width || (cells.size() > cellsPerRow_ && width() < layout_.width);
  if (overflows || isUneven)
    document_.fail(rows_.record(), fmt::format("expected {} cell{} in each row, but this one has {}",
                                               layout_.width, layout_.width == 1 ? "" : "s", cells.size()));
}

Number DelimitedTable::number(size_t column) {
  Number number = parseNumber(cell(column), origin_.decimalMark);
  if (number.kind != Number::Kind::Ambiguous)
    return number;
  if (!inferredMark_)
    inferredMark_ = inferDecimalMark();
  return parseNumber(cell(column), *inferredMark_);
}

/// From the other cells, or else from the custom that commas between cells go with decimal points.
DecimalMark DelimitedTable::inferDecimalMark() const {
  bool point = false, comma = false;
  for (RecordReader rows(document_, layout_.body, delimiter_); rows.next();)
    for (size_t column : layout_.picked) {
      DecimalMark mark =
          column < rows.cells().size() ? markShownBy(rows.cells()[column]) : DecimalMark::Unknown;
      point |= mark == DecimalMark::Point;
      comma |= mark == DecimalMark::Comma;
    }
  if (point != comma)
    return point ? DecimalMark::Point : DecimalMark::Comma;
  return !point && delimiter_ == ',' ? DecimalMark::Point : DecimalMark::Unknown;
}

namespace {

/// Only `--format` insists on a delimiter: a file's ending is often wrong about it.
FileShape readDelimited(Reading& reading, std::optional<char> delimiter) {
  const Document& document = reading.document();
  TableBuilder* builder = reading.builder;
  DelimitedTable table(document, reading.origin, reading.origin.format != nullptr ? delimiter : std::nullopt);
  uint64_t rows = 0;
  for (uint64_t position = 0; table.nextRow(); ++rows)
    for (size_t column = 0; builder != nullptr && column < table.width(); ++column)
      if (Number number = table.number(column); !builder->set(position++, number))
        document.fail(table.cell(column), builder->refusal(number, table.cell(column)),
                      rows == 0 && number.kind == Number::Kind::Invalid ? table.help() : "");
  FileShape shape{{rows, table.width()}, true, table.help()};
  if (builder != nullptr)
    builder->requireShape(shape, document.path);
  return shape;
}

void writeRows(Writer& out, const OutputTable& output, std::string_view delimiter) {
  const abi::Shape& shape = output.spec().shape;
  uint64_t columns = shape.size() < 2 ? 1 : shape.back();
  for (uint64_t position = 0, count = entryCount(shape); position < count; ++position)
    out << output.decimal(position) << ((position + 1) % columns == 0 ? "\n" : delimiter);
}

} // namespace

FileShape readCsv(Reading& reading) { return readDelimited(reading, std::nullopt); }
FileShape readTsv(Reading& reading) { return readDelimited(reading, '\t'); }
FileShape readSpaced(Reading& reading) { return readDelimited(reading, spaces); }

void writeCsv(Writer& out, const OutputTable& output, const std::string&) { writeRows(out, output, ","); }
void writeTsv(Writer& out, const OutputTable& output, const std::string&) { writeRows(out, output, "\t"); }
void writeSpaced(Writer& out, const OutputTable& output, const std::string&) { writeRows(out, output, " "); }

} // namespace spc::data

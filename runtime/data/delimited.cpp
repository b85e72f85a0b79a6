#include "runtime/data/delimited_table.h"
#include "runtime/data/readers.h"
#include "runtime/data/sample.h"
#include "runtime/data/totals.h"

#include <algorithm>

namespace spc::data {
namespace {

/// What may have gone wrong when the cell in hand is no number.
std::string helpWithCell(const Reading& reading, const DelimitedTable& table, size_t column,
                         bool isFirstRow) {
  const Layout& layout = table.layout();
  if (findTotalLabel(table.row().cells()).label == TotalLabel::Plain &&
      !reading.assumed[Trait::Totals].has_value())
    return "help: pass " + reading.howTo(Trait::Totals, true);
  if (!isFirstRow)
    return "";
  std::string help = table.help();
  if (!help.empty() && layout.picked[column] == 0 && !looksLikeValue(table.cell(column)))
    help += ", or pass " + reading.howTo(Trait::Index, true);
  // A row of names such as `2019-01` holds no number. One that does is data with a bad cell.
  bool mayBeNames = layout.width > 1 && std::ranges::none_of(table.row().cells(), isNumber) &&
                    table.cell(column).find_first_of("0123456789") != std::string_view::npos;
  if (mayBeNames && layout.names.empty() && !reading.assumed[Trait::Header].has_value())
    help += (help.empty() ? "" : "\n") +
            ("help: if this row names the columns, pass " + reading.howTo(Trait::Header, true));
  return help;
}

/// Reads the rest of the rows into any builder, shows them to any finder, and returns their number.
uint64_t readRows(Reading& reading, DelimitedTable& table, TableBuilder* builder, TotalFinder* totals) {
  TotalFinder::Values values(table.width());
  uint64_t rows = 0;
  for (uint64_t position = 0; table.nextRow(); ++rows) {
    for (size_t column = 0; column < values.size(); ++column) {
      Number number = table.number(column);
      if (builder != nullptr && !builder->set(position++, number))
        reading.document().fail(
            table.cell(column), builder->refusal(number, table.cell(column)),
            number.kind == Number::Kind::Invalid ? helpWithCell(reading, table, column, rows == 0) : "");
      uint64_t low = number.big ? number.big->get_ui() : number.small;
      values[column] = number.negative ? -low : low;
    }
    if (totals != nullptr)
      totals->add(table.row().record(), table.row().cells(), values);
  }
  return rows;
}

std::string_view placeOf(const TotalRow& row) { return row.label.cell.empty() ? row.record : row.label.cell; }

/// For totals that nobody has told us of, and that have been read as data.
void reportTotals(Reading& reading, const std::vector<TotalRow>& totals) {
  if (auto certain = std::ranges::find_if(totals, &TotalRow::isCertain); certain != totals.end())
    reading.document().fail(placeOf(*certain),
                            "this row looks like a total of others, which would be counted twice",
                            reading.howToSettle(Trait::Totals));
  if (!totals.empty())
    reading.doubt(Trait::Totals, placeOf(totals[0]),
                  totals[0].addsUp ? "this row is read as data, but is the sum of other rows"
                                   : "this row is read as data, but is labelled like a total or a statistic");
}

/// A total can be told only from the rows around it, so this takes a pass of its own.
void leaveOutTotals(Reading& reading, DelimitedTable& table) {
  // An empty row above a total is only spacing, and which rows those are is not known yet.
  Assumptions told = reading.assumed;
  reading.assumed.set(Trait::Gaps, true);
  TotalFinder finder(table.width());
  readRows(reading, table, nullptr, &finder);
  reading.assumed = told;
  std::vector<TotalRow> totals = finder.finish();
  // Among totals that add up, one that does not may be a firm called Total.
  auto odd = std::ranges::find_if(
      totals, [](const TotalRow& row) { return !row.addsUp && row.label.label == TotalLabel::Plain; });
  if (odd != totals.end() && std::ranges::any_of(totals, &TotalRow::isCertain) &&
      std::ranges::any_of(totals, &TotalRow::addsUp))
    reading.warn(
        placeOf(*odd),
        "this row is left out for its label, but unlike other totals it is not the sum of rows above it",
        "help: if it is data, rename it");
  std::vector<std::string_view> records;
  records.reserve(totals.size());
  for (const TotalRow& row : totals)
    records.push_back(row.record);
  table.restartWithout(records);
}

/// Only `--format` insists on a delimiter: a file's ending is often wrong about it.
FileShape readDelimited(Reading& reading, std::optional<char> delimiter) {
  DelimitedTable table(reading, reading.document().text,
                       reading.origin.format != nullptr ? delimiter : std::nullopt, Content::Values);
  std::optional<bool> hasTotals = reading.assumed[Trait::Totals];
  if (hasTotals == true)
    leaveOutTotals(reading, table);
  TotalFinder finder(table.width());
  uint64_t rows = readRows(reading, table, reading.builder, hasTotals.has_value() ? nullptr : &finder);
  reportTotals(reading, finder.finish());
  FileShape shape{{rows, table.width()}, true, table.help()};
  if (reading.builder != nullptr)
    reading.builder->requireShape(shape, reading.origin.path);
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

#pragma once

#include "runtime/data/header.h"

namespace spc::data {

/// The picked columns of CSV, TSV or whitespace-separated text, a row at a time. It passes over
/// comments and empty rows, and warns of each kind of row whose reading is a guess.
class DelimitedTable {
public:
  /// `part` is a view into the document. Without a delimiter, it finds one.
  DelimitedTable(Reading& reading, std::string_view part, std::optional<char> delimiter, Content content);

  const Layout& layout() const { return layout_; }
  size_t width() const { return layout_.picked.size(); }
  /// Advice on picking columns, if there are several and none was picked.
  std::string help() const;

  bool nextRow();
  /// Goes back to the top, to pass over these records as well. They are in the file's order.
  void restartWithout(std::vector<std::string_view> records);

  /// The whole row, with the columns that were not picked.
  const RecordReader& row() const { return rows_; }
  std::string_view cell(size_t column) const { return rows_.cells()[layout_.picked[column]]; }
  Number number(size_t column);

private:
  /// What the rows so far show.
  struct Tally {
    uint64_t rows = 0;
    /// Those of the first row.
    size_t cellsPerRow = 0;
    /// Rows that are read as data although they start like a comment, and the first of them.
    uint64_t markedRows = 0;
    std::string_view firstMarked;
    /// Rows that follow an empty one, and the first such empty row.
    uint64_t gaps = 0;
    std::string_view firstGap;
    /// The first cell of the first row, for as long as the first column counts up from it.
    std::string_view indexStart;
    uint64_t nextIndex = 0;
  };

  RecordReader readBody() const;
  bool isComment();
  void checkWidth();
  void tallyGap();
  void tallyIndex();
  void warnFromTally() const;
  DecimalMark inferDecimalMark(std::string_view ambiguous) const;

  Reading& reading_;
  Content content_;
  /// Without any `sep=` line.
  std::string_view text_;
  char delimiter_;
  Layout layout_;
  RecordReader rows_;
  Tally tally_;
  /// The records to pass over, with the next one last.
  std::vector<std::string_view> leftOut_;
  /// For ambiguous cells; inferred at the first one.
  std::optional<DecimalMark> inferredMark_;
};

} // namespace spc::data

#pragma once

#include "runtime/data/header.h"

namespace spc::data {

/// The picked columns of CSV, TSV or whitespace-separated text, a row at a time.
class DelimitedTable {
public:
  /// Without a delimiter, it finds one.
  DelimitedTable(const Document& document, const Origin& origin, std::optional<char> delimiter);

  size_t width() const { return layout_.picked.size(); }
  /// Advice on picking columns, if there are several and none was picked.
  std::string help() const;

  bool nextRow();
  std::string_view cell(size_t column) const { return rows_.cells()[layout_.picked[column]]; }
  Number number(size_t column);

private:
  void checkRow();
  DecimalMark inferDecimalMark() const;

  const Document& document_;
  const Origin& origin_;
  /// Without any `sep=` line.
  std::string_view text_;
  char delimiter_;
  Layout layout_;
  RecordReader rows_;
  /// Those of the first row.
  size_t cellsPerRow_ = 0;
  /// The label of the last row if it reads like `Total`, and whether an earlier row's did.
  std::string_view totalLabel_;
  bool totalsAreData_ = false;
  /// For ambiguous cells; inferred at the first one.
  std::optional<DecimalMark> inferredMark_;
};

} // namespace spc::data

#pragma once

#include "runtime/data/records.h"

// The first rows of a delimited file, from which its layout is judged.
namespace spc::data {

struct Row {
  std::vector<std::string_view> cells;
  std::string_view record;
  bool isComment, followsEmptyRow;

  /// Up to the last cell that holds anything.
  size_t width() const;
  /// Empty beyond the row's end.
  std::string_view cell(size_t column) const { return column < cells.size() ? cells[column] : ""; }
  bool holdsValue() const;
};
using Rows = std::vector<Row>;

/// Of a run of comments it keeps only the last, which may be a header.
Rows firstRows(Reading& reading, std::string_view part, char delimiter);

bool isNumber(std::string_view cell);
/// A number, a mistyped one, or a sign for a missing one.
bool looksLikeValue(std::string_view cell);
/// Without case, spacing and underscores, which do not tell names apart.
std::string foldName(std::string_view name);

} // namespace spc::data

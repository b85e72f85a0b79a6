#pragma once

#include "runtime/data/records.h"

namespace spc::data {

/// What the rows hold. The first edges of a graph often look like a header of numbers, and never are one.
enum class Content { Values, Edges };

/// What the top of a delimited file says about the rest.
struct Layout {
  /// The text from the first row of data on.
  std::string_view body;
  /// Empty without a header.
  std::vector<std::string_view> names;
  /// The number of columns. Cells beyond them must be empty.
  size_t width = 0;
  /// The cells of the header's line, with any empty ones at its end.
  size_t headerCells = 0;
  /// Whether a space follows the delimiter in some row.
  bool isPadded = false;
  /// The columns to read, from 0.
  std::vector<size_t> picked;
};

/// Tells titles, the header and the data apart in `part` of a document, and finds the picked columns.
/// A row that may be data is left as data, where a wrong guess is an error or a warning and not a lost row.
Layout findLayout(Reading& reading, std::string_view part, char delimiter, Content content);

/// Whether a column of this name often holds the rows' numbers, as `id` does.
bool mayNameIndex(std::string_view name);

/// A line that lists the columns and shows how to pick one.
std::string pickingHelp(const Document& document, const Layout& layout);

} // namespace spc::data

#pragma once

#include "runtime/data/records.h"

namespace spc::data {

/// What the top of a delimited file says about the rest.
struct Layout {
  /// The text from the first row of data on.
  std::string_view body;
  /// Empty without a header.
  std::vector<std::string_view> names;
  /// The number of columns. Cells beyond them must be empty.
  size_t width = 0;
  /// The columns to read, from 0.
  std::vector<size_t> picked;
};

/// Tells titles, the header and the data apart in `part` of a document, and finds `columns`. A row
/// that may be data is always left as data, where a wrong guess is an error and not a lost row.
Layout findLayout(const Document& document, std::string_view part, char delimiter, std::string_view columns);

/// A line that lists the columns and shows how to pick one.
std::string pickingHelp(const Document& document, const Layout& layout);

} // namespace spc::data

#pragma once

#include "runtime/data/readers.h"

namespace spc::data {

/// Delimiters with a meaning of their own: any run of spaces and tabs, and one cell to a line.
constexpr char spaces = ' ', noDelimiter = '\n';

/// Splits text into records of cells, as RFC 4180 does. It passes over empty rows.
class RecordReader {
public:
  /// `part` is a view into the document.
  RecordReader(const Document& document, std::string_view part, char delimiter)
      : document_(&document), at_(part.data()), end_(part.data() + part.size()), delimiter_(delimiter) {}

  bool next();

  /// Views into the document, trimmed and without their outer quotes.
  const std::vector<std::string_view>& cells() const { return cells_; }
  std::string_view record() const { return record_; }
  /// Whether it is a line such as `# note` or `% note`. The first cell then holds the marker.
  bool isComment() const { return isComment_; }
  bool followsEmptyRow() const { return followsEmptyRow_; }

private:
  void splitRecord();
  void skipPadding();
  std::string_view quotedCell();
  std::string_view bareCell();

  const Document* document_;
  const char *at_, *end_;
  char delimiter_;
  std::vector<std::string_view> cells_;
  std::string_view record_;
  bool isComment_ = false, followsEmptyRow_ = false;
};

/// Whether a line starts with `#` or `%` and then nothing that could belong to a cell, as `#N/A` does.
bool startsComment(std::string_view line);

/// The delimiter that the first lines agree on.
char detectDelimiter(std::string_view text);

} // namespace spc::data

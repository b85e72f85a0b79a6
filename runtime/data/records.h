#pragma once

#include "runtime/data/reading.h"

namespace spc::data {

/// Delimiters with a meaning of their own: any run of spaces and tabs, and one cell to a line.
constexpr char spaces = ' ', noDelimiter = '\n';

/// Which lines that start with a mark, `#`, `%` or `//`, are comments.
enum class CommentRule {
  None,
  /// Those in which `#` or `%` is followed by nothing that could belong to a cell, as in `#N/A`.
  SetApart,
  AnyMarked
};

/// Splits text into records of cells, as RFC 4180 does. It passes over empty rows.
class RecordReader {
public:
  /// `part` is a view into the document.
  RecordReader(const Document& document, std::string_view part, char delimiter, CommentRule rule)
      : document_(&document), at_(part.data()), end_(part.data() + part.size()), delimiter_(delimiter),
        rule_(rule) {}

  bool next();

  /// Views into the document, trimmed and without their outer quotes.
  const std::vector<std::string_view>& cells() const { return cells_; }
  std::string_view record() const { return record_; }
  /// Whether it starts with a comment's mark, whatever the rule.
  bool isMarked() const { return isMarked_; }
  /// The first cell then holds the mark, and quotes have no meaning.
  bool isComment() const { return isComment_; }
  /// The text of the empty rows just above it.
  std::string_view emptyRows() const { return emptyRows_; }
  bool followsEmptyRow() const { return !emptyRows_.empty(); }

private:
  void splitRecord();
  void skipPadding();
  std::string_view quotedCell();
  std::string_view bareCell();

  const Document* document_;
  const char *at_, *end_;
  char delimiter_;
  CommentRule rule_;
  std::vector<std::string_view> cells_;
  std::string_view record_, emptyRows_;
  bool isMarked_ = false, isComment_ = false;
};

/// Whether a space follows the first delimiter of a record.
bool isPadded(std::span<const std::string_view> cells);

/// The delimiter that the first lines agree on.
char detectDelimiter(std::string_view text);

} // namespace spc::data

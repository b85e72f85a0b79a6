#include "runtime/data/matrix_market.h"

#include "runtime/base/text/excerpt.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::data {

bool isMatrixMarket(const Document& document) {
  std::string start = lowerCase(trim(document.text.substr(0, 256)));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

MatrixMarket::MatrixMarket(const Document& document)
    : document_(document), lines_(document, document.text, spaces) {
  readBanner();
  if (!nextLine())
    throw UserError("the file ends before the line with the matrix's size", document.path);
  requireCells(isArray_ ? 2 : 3,
               isArray_ ? "the numbers of rows and columns" : "the numbers of rows, columns and entries");
  rows_ = count(0);
  columns_ = count(1);
  if (symmetry_ != Symmetry::General && rows_ != columns_)
    document.fail(lines_.record(), "a symmetric matrix must be square");
  uint64_t all = entryCount(shape().extents);
  if (all > INT64_MAX)
    document.fail(lines_.record(), "the matrix is too large");
  if (!isArray_)
    entries_ = count(2);
  else
    entries_ =
        symmetry_ == Symmetry::General ? all : (symmetry_ == Symmetry::Skew ? all - rows_ : all + rows_) / 2;
}

void MatrixMarket::readBanner() {
  if (!isMatrixMarket(document_) || !lines_.next())
    document_.fail(document_.text.substr(0, 0), "expected a first line that starts with '%%MatrixMarket'");
  requireCells(5, "a banner such as '%%MatrixMarket matrix coordinate integer general'");
  auto choose = [&](size_t cell, std::initializer_list<std::string_view> words) {
    std::string_view word = lines_.cells()[cell];
    const auto* found = std::ranges::find(words, lowerCase(word));
    if (found == words.end())
      document_.fail(
          word, fmt::format("expected '{}', but found {}", fmt::join(words, "' or '"), text::quote(word)));
    return found - words.begin();
  };
  choose(1, {"matrix"});
  isArray_ = choose(2, {"coordinate", "array"}) == 1;
  isPattern_ = choose(3, {"pattern", "integer", "real", "double", "unsigned-integer"}) == 0;
  symmetry_ = static_cast<Symmetry>(choose(4, {"general", "symmetric", "skew-symmetric"}));
  if (isPattern_ && (isArray_ || symmetry_ == Symmetry::Skew))
    document_.fail(lines_.cells()[3], "a pattern must be in coordinate form, and general or symmetric");
}

bool MatrixMarket::nextLine() {
  while (lines_.next())
    if (!lines_.cells()[0].starts_with('%'))
      return true;
  return false;
}

void MatrixMarket::requireCells(size_t count, const char* expected) const {
  if (lines_.cells().size() != count)
    document_.fail(lines_.record(), std::string("expected ") + expected);
}

uint64_t MatrixMarket::count(size_t cell) const {
  std::string_view word = lines_.cells()[cell];
  Number number = parseNumber(word, DecimalMark::Unknown);
  if (number.kind != Number::Kind::Integer || number.negative || number.big)
    document_.fail(word, "expected a non-negative integer, but found " + text::quote(word));
  return number.small;
}

uint64_t MatrixMarket::coordinate(size_t cell, const char* kind, uint64_t extent) const {
  uint64_t number = count(cell);
  if (number == 0 || number > extent)
    document_.fail(
        lines_.cells()[cell],
        fmt::format("expected a {} from 1 to {}, but found {}{}", kind, extent, number,
                    number == 0 ? ": Matrix Market counts from 1, and this file seems to count from 0" : ""));
  return number - 1;
}

void MatrixMarket::forEachEntry(const std::function<void(const Entry&)>& visit) {
  // An array lists its columns in turn, each from the diagonal down if the rest follows by symmetry.
  auto firstRow = [&](uint64_t column) {
    return symmetry_ == Symmetry::General ? 0 : column + (symmetry_ == Symmetry::Skew);
  };
  uint64_t row = firstRow(0), column = 0;
  for (uint64_t seen = 0; seen < entries_; ++seen) {
    if (!nextLine())
      document_.fail(
          document_.text.substr(document_.text.size()),
          fmt::format("the header declares {} entries, but the file ends after {}", entries_, seen));
    if (isArray_) {
      requireCells(1, "one value");
      if (row == rows_)
        row = firstRow(++column);
    } else {
      requireCells(isPattern_ ? 2 : 3, isPattern_ ? "a row and a column" : "a row, a column and a value");
      row = coordinate(0, "row", rows_);
      column = coordinate(1, "column", columns_);
    }
    std::string_view place = isPattern_ ? lines_.cells()[0] : lines_.cells().back();
    Entry entry{row, column, parseNumber(isPattern_ ? "1" : place, DecimalMark::Point), place};
    if (symmetry_ == Symmetry::Skew && row == column)
      document_.fail(lines_.record(), "a skew-symmetric matrix has no entries on its diagonal");
    visit(entry);
    if (symmetry_ != Symmetry::General && row != column) {
      std::swap(entry.row, entry.column);
      entry.value.negative ^= symmetry_ == Symmetry::Skew;
      visit(entry);
    }
    ++row;
  }
  if (nextLine())
    document_.fail(lines_.record(),
                   fmt::format("the header declares {} entries, but the file has more", entries_));
}

FileShape readMatrixMarket(Reading& reading) {
  const Document& document = reading.document();
  TableBuilder* builder = reading.builder;
  MatrixMarket matrix(document);
  FileShape shape = matrix.shape();
  if (builder == nullptr)
    return shape;
  builder->requireShape(shape, document.path);
  std::vector<std::pair<uint64_t, const char*>> given;
  matrix.forEachEntry([&](const MatrixMarket::Entry& entry) {
    given.emplace_back(entry.row * shape.extents[1] + entry.column, entry.place.data());
    if (!builder->set(given.back().first, entry.value))
      document.fail(entry.place, builder->refusal(entry.value, entry.place));
  });
  std::ranges::sort(given);
  if (auto twice = std::ranges::adjacent_find(given, {}, [](auto entry) { return entry.first; });
      twice != given.end())
    document.fail({twice[1].second, 1},
                  fmt::format("the entry in row {}, column {} is given twice",
                              twice->first / shape.extents[1] + 1, twice->first % shape.extents[1] + 1));
  return shape;
}

void writeMatrixMarket(Writer& out, const OutputTable& output, const std::string&) {
  abi::Shape shape = output.spec().shape;
  shape.resize(2, 1);
  out << fmt::format("%%MatrixMarket matrix array integer general\n{} {}\n", shape[0], shape[1]);
  for (uint64_t column = 0; column < shape[1]; ++column)
    for (uint64_t row = 0; row < shape[0]; ++row)
      out << output.decimal(row * shape[1] + column) << "\n";
}

} // namespace spc::data

#include "runtime/data/matrix_market.h"

#include "runtime/base/text/excerpt.h"
#include "runtime/data/readers.h"

#include <fmt/format.h>

#include <algorithm>

namespace spc::data {

bool isMatrixMarket(const Document& document) {
  std::string start = lowerCase(trim(document.text.substr(0, 256)));
  return start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket");
}

MatrixMarket::MatrixMarket(const Document& document)
    : document_(document), lines_(document, document.text, spaces, CommentRule::AnyMarked) {
  readBanner();
  if (!nextLine())
    throw UserError("the file ends before the line with the matrix's size", document.path);
  size_t extents = isVector_ ? 1 : 2;
  requireCells(extents + !isArray_,
               fmt::format("{}{}", isVector_ ? "the length" : "the numbers of rows and columns",
                           isArray_ ? "" : ", and the number of entries"));
  rows_ = count(0);
  columns_ = isVector_ ? 1 : count(1);
  if (symmetry_ != Symmetry::General && rows_ != columns_)
    document.fail(lines_.record(), "a symmetric matrix must be square");
  uint64_t all = entryCount(shape().extents);
  if (all > INT64_MAX)
    document.fail(lines_.record(), "the matrix is too large");
  if (!isArray_)
    entries_ = count(extents);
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
  isVector_ = choose(1, {"matrix", "vector"}) == 1;
  isArray_ = choose(2, {"coordinate", "array"}) == 1;
  isPattern_ = choose(3, {"pattern", "integer", "real", "double", "unsigned-integer"}) == 0;
  // A real Hermitian matrix is symmetric.
  static constexpr Symmetry symmetries[] = {Symmetry::General, Symmetry::Symmetric, Symmetry::Skew,
                                            Symmetry::Symmetric};
  symmetry_ = symmetries[choose(4, {"general", "symmetric", "skew-symmetric", "hermitian"})];
  if (isPattern_ && (isArray_ || symmetry_ == Symmetry::Skew))
    document_.fail(lines_.cells()[3], "a pattern must be in coordinate form, and general or symmetric");
}

bool MatrixMarket::nextLine() {
  while (lines_.next())
    if (!lines_.cells()[0].starts_with('%'))
      return true;
  return false;
}

void MatrixMarket::requireCells(size_t count, std::string_view expected) const {
  if (lines_.cells().size() != count)
    document_.fail(lines_.record(), fmt::format("expected {}", expected));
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

Number MatrixMarket::valueOf(const Entry& entry) const {
  Number value = parseNumber(isPattern_ ? "1" : entry.place, DecimalMark::Point);
  value.negative ^= entry.isMirrored && symmetry_ == Symmetry::Skew;
  return value;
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
      static constexpr std::string_view expected[2][2] = {
          {"a row, a column and a value", "a row and a column"}, {"a position and a value", "a position"}};
      requireCells(3 - isVector_ - isPattern_, expected[isVector_][isPattern_]);
      row = coordinate(0, "row", rows_);
      column = isVector_ ? 0 : coordinate(1, "column", columns_);
    }
    Entry entry{.row = row,
                .column = column,
                .isMirrored = false,
                .place = isPattern_ ? lines_.cells()[0] : lines_.cells().back()};
    if (symmetry_ == Symmetry::Skew && row == column &&
        (valueOf(entry).kind != Number::Kind::Integer || valueOf(entry).value() != 0))
      document_.fail(lines_.record(), "a skew-symmetric matrix has only zeros on its diagonal");
    visit(entry);
    if (symmetry_ != Symmetry::General && row != column) {
      std::swap(entry.row, entry.column);
      entry.isMirrored = true;
      visit(entry);
    }
    ++row;
  }
  if (nextLine())
    document_.fail(lines_.record(),
                   fmt::format("the header declares {} entries, but the file has more", entries_));
}

namespace {

/// As SciPy and MATLAB do, it adds up the values of an entry that is given more than once. It refuses a
/// repeat that is more likely a slip: in a pattern, or on both sides of a symmetric matrix.
void storeSummed(const Document& document, MatrixMarket& matrix, TableBuilder& builder) {
  std::vector<MatrixMarket::Entry> entries;
  matrix.forEachEntry([&](const MatrixMarket::Entry& entry) { entries.push_back(entry); });
  uint64_t columns = matrix.shape().extents[1];
  auto positionOf = [columns](const MatrixMarket::Entry& entry) {
    return entry.row * columns + entry.column;
  };
  std::ranges::sort(entries, {},
                    [&](const auto& entry) { return std::pair(positionOf(entry), entry.place.data()); });
  for (auto first = entries.begin(), next = first; first != entries.end(); first = next) {
    Number sum = matrix.valueOf(*first);
    for (++next; next != entries.end() && positionOf(*next) == positionOf(*first) &&
                 sum.kind == Number::Kind::Integer;
         ++next) {
      if (matrix.isPattern() || next->isMirrored != first->isMirrored)
        document.fail(next->place, fmt::format("the entry in row {}, column {} is given twice", next->row + 1,
                                               next->column + 1));
      Number term = matrix.valueOf(*next);
      if (term.kind != Number::Kind::Integer)
        document.fail(next->place, builder.refusal(term, next->place));
      mpz_class value = sum.value() + term.value();
      sum = Number::of(value < 0, abs(value));
    }
    if (!builder.set(positionOf(*first), sum))
      document.fail(first->place, builder.refusal(sum, next - first > 1 ? sum.value().get_str()
                                                                        : std::string(first->place)));
  }
}

} // namespace

FileShape readMatrixMarket(Reading& reading) {
  const Document& document = reading.document();
  TableBuilder* builder = reading.builder;
  MatrixMarket matrix(document);
  FileShape shape = matrix.shape();
  if (builder == nullptr)
    return shape;
  builder->requireShape(shape, document.path);
  if (!matrix.isArray()) {
    storeSummed(document, matrix, *builder);
    return shape;
  }
  matrix.forEachEntry([&](const MatrixMarket::Entry& entry) {
    if (Number value = matrix.valueOf(entry);
        !builder->set(entry.row * shape.extents[1] + entry.column, value))
      document.fail(entry.place, builder->refusal(value, entry.place));
  });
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

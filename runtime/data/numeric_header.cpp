#include "runtime/data/numeric_header.h"

#include "runtime/base/text/literals.h"

#include <algorithm>

namespace spc::data {
namespace {

class NumericHeader {
public:
  explicit NumericHeader(std::span<const Row> rows) : top_(rows[0]) {
    for (const Row& row : rows.subspan(1))
      if (!row.isComment)
        below_.push_back(&row);
    for (size_t column = 0; column < top_.cells.size(); ++column)
      if (isNumber(top_.cells[column]))
        columns_.push_back(column);
  }

  HeaderOdds odds() const {
    if (below_.empty() || columns_.empty())
      return HeaderOdds::None;
    bool hasYears = holdsYears(), isSeries = hasYears || countsColumns();
    if (differsInKind())
      return isSeries ? HeaderOdds::Certain : HeaderOdds::Possible;
    if (hasYears && columns_.size() > 1 && hasCorner() && stepsByOne(top_))
      return HeaderOdds::Likely;
    return isSeries ? HeaderOdds::Possible : HeaderOdds::None;
  }

private:
  /// A first cell that is no number, above the rows' labels.
  bool hasCorner() const { return columns_[0] > 0; }

  /// Words above a column of numbers, or an empty corner above a full column.
  bool differsInKind() const {
    for (size_t column = 0; column < top_.cells.size(); ++column) {
      std::string_view name = top_.cells[column];
      auto contrasts = [&](const Row* row) {
        return name.empty() ? column == 0 && !row->cell(0).empty() : isNumber(row->cell(column));
      };
      if (!looksLikeValue(name) && std::ranges::all_of(below_, contrasts))
        return true;
    }
    return false;
  }

  /// Whether each of the row's cells in `columns_` is `step` more than the one before.
  bool steps(const Row& row, uint64_t step) const {
    return std::ranges::adjacent_find(columns_, [&](size_t left, size_t right) {
             auto a = text::parseCount(row.cell(left)), b = text::parseCount(row.cell(right));
             return !a || !b || *b - *a != step;
           }) == columns_.end();
  }
  bool stepsByOne(const Row& row) const { return steps(row, 1) || steps(row, -uint64_t{1}); }

  /// Years that run on, above a row that does not; or any years, above columns that hold none.
  bool holdsYears() const {
    if (!std::ranges::all_of(columns_, [&](size_t column) { return isYear(top_.cells[column]); }))
      return false;
    if (columns_.size() > 1 && stepsByOne(top_) && !stepsByOne(*below_[0]))
      return true;
    return std::ranges::none_of(below_, [&](const Row* row) {
      return std::ranges::any_of(columns_, [&](size_t column) { return isYear(row->cell(column)); });
    });
  }

  /// `0,1,2` or `1,2,3,4`. Small matrices often start like that, so a short run is not enough, nor
  /// one that the next row carries on.
  bool countsColumns() const {
    auto start = text::parseCount(top_.cells[columns_[0]]);
    if (!start || *start > 1 || !steps(top_, 1))
      return false;
    if (top_.cells[0].empty())
      return true;
    size_t shortest = *start == 0 || hasCorner() ? 2 : 4;
    bool isCarriedOn =
        steps(*below_[0], 1) && text::parseCount(below_[0]->cell(columns_[0])) == *start + columns_.size();
    bool isTwoByTwo = below_.size() == 1 && top_.width() == 2;
    return columns_.size() >= shortest && !isCarriedOn && !isTwoByTwo;
  }

  const Row& top_;
  std::vector<const Row*> below_;
  /// Where the top row holds numbers.
  std::vector<size_t> columns_;
};

} // namespace

bool isYear(std::string_view cell) {
  return cell.size() == 4 && text::parseCount(cell) >= 1900U && cell <= "2100";
}

HeaderOdds oddsOfNumericHeader(std::span<const Row> rows) { return NumericHeader(rows).odds(); }

} // namespace spc::data

#include "runtime/data/totals.h"

#include <algorithm>
#include <utility>

namespace spc::data {
namespace {

/// Single digits add up by chance too often to say anything.
bool isTelling(const TotalFinder::Values& values) {
  return std::ranges::any_of(values, [](uint64_t value) { return std::min(value, -value) >= 10; });
}

} // namespace

void TotalFinder::add(std::string_view record, std::span<const std::string_view> cells,
                      const Values& values) {
  LabelledCell label = findTotalLabel(cells);
  if (label.label != TotalLabel::None && isStatistic(label.label, values))
    return statistics_.push_back({record, label, values});
  if (!statistics_.empty())
    settleStatistics(!endsWithData_ || label.label == TotalLabel::Plain);
  if (!maySayTotal(label.label))
    label = {};

  bool lacksLabel = firstHasLabel_ && (cells[0].empty() || (cells.size() > 2 && cells[1].empty()));
  bool standsOut = label.label != TotalLabel::None || lacksLabel;
  endsWithData_ = !standsOut || !takeLabelled(record, label, values);
  if (!endsWithData_) {
    found_.back().isCertain |= label.label == TotalLabel::Plain && found_.back().addsUp;
    return;
  }
  if (first_.record.empty()) {
    first_ = {record, label, values};
    last_.values = values;
    firstHasLabel_ = !cells[0].empty() && (cells.size() <= 2 || !cells[1].empty());
  }
  addData(record, label, values);
}

bool TotalFinder::isStatistic(TotalLabel label, const Values& values) const {
  // One row is its own least and greatest, so it tells nothing.
  if (rows_ < 2)
    return false;
  bool fits = label == TotalLabel::Average;
  for (size_t column = 0; column < values.size(); ++column) {
    auto value = static_cast<int64_t>(values[column]);
    // A count may leave out a total that is not yet known to be one.
    fits |= (label == TotalLabel::Least && value == least_[column]) ||
            (label == TotalLabel::Greatest && value == greatest_[column]) ||
            (label == TotalLabel::Count && rows_ - values[column] <= 1);
  }
  return fits;
}

void TotalFinder::settleStatistics(bool areFooter) {
  for (const DataRow& row : std::exchange(statistics_, {})) {
    if (areFooter)
      footer_.push_back({.record = row.record, .label = row.label});
    else
      addData(row.record, {}, row.values);
  }
}

void TotalFinder::addData(std::string_view record, LabelledCell label, const Values& values) {
  // The first link of a chain needs more evidence than those that carry it on.
  bool closesGroup = values[0] == sums_[0] - groupStart_.sums[0] &&
                     (chain_.empty() ? rowsSummedBy(values, groupStart_, true) >= 2 && isTelling(values)
                                     : rowsSummedBy(values, groupStart_, true) >= 1);
  uint64_t anyBits = 0;
  for (size_t column = 0; column < values.size(); ++column) {
    sums_[column] += last_.values[column] = values[column];
    anyBits |= values[column];
    least_[column] = std::min(least_[column], static_cast<int64_t>(values[column]));
    greatest_[column] = std::max(greatest_[column], static_cast<int64_t>(values[column]));
  }
  ++rows_;
  nonZeroRows_ += anyBits != 0;
  phrases_ += label.label == TotalLabel::Phrase;
  last_.record = record;
  last_.label = label;
  if (closesGroup)
    extendChain(record, values);
}

/// Returns whether the row is a total.
bool TotalFinder::takeLabelled(std::string_view record, LabelledCell label, const Values& values) {
  constexpr size_t mostGroupsInTotal = 64;
  // Beside a label, one column is enough: others may hold a count or a mean.
  bool isUnlabelled = label.label == TotalLabel::None;
  uint64_t rows = rowsSummedBy(values, {}, isUnlabelled);
  for (const Mark& mark : marks_)
    rows = std::max(rows, rowsSummedBy(values, mark, isUnlabelled));
  // That a row repeats the one above says little, until the table is known to have totals.
  bool addsUp = rows >= (found_.empty() && label.label != TotalLabel::Phrase ? 2 : 1);
  if (label.label != TotalLabel::Plain && !addsUp)
    return false;
  found_.push_back({.record = record, .label = label, .addsUp = addsUp});
  marks_.push_back({sums_, nonZeroRows_});
  if (marks_.size() > mostGroupsInTotal)
    marks_.pop_front();
  return true;
}

/// How many rows there are since the mark, if `values` holds their sum, or else 0. A mark without
/// sums is the top of the table.
uint64_t TotalFinder::rowsSummedBy(const Values& values, const Mark& since, bool inEveryColumn) const {
  bool some = false;
  for (size_t column = 0; column < values.size(); ++column) {
    bool agrees = values[column] == sums_[column] - (since.sums.empty() ? 0 : since.sums[column]);
    if (!agrees && inEveryColumn)
      return 0;
    some |= agrees && values[column] != 0;
  }
  return some ? nonZeroRows_ - since.rows : 0;
}

void TotalFinder::extendChain(std::string_view record, const Values& values) {
  chain_.push_back(record);
  // The count includes the row itself.
  chainHasGroupOfOne_ |= nonZeroRows_ - groupStart_.rows == 2;
  groupStart_ = {sums_, nonZeroRows_};
  std::ranges::transform(chainSums_, values, chainSums_.begin(), std::plus());
}

bool TotalFinder::isSumOfRest(const DataRow& row) const {
  // In 10, 20, 30 the last is the sum of the others, and yet nobody means it as a total.
  bool isProgression = nonZeroRows_ == 3;
  for (size_t column = 0; column < sums_.size(); ++column) {
    if (2 * row.values[column] != sums_[column])
      return false;
    isProgression &= 3 * (first_.values[column] + last_.values[column]) == 2 * sums_[column];
  }
  return nonZeroRows_ >= 3 &&
         (row.label.label != TotalLabel::None || (isTelling(row.values) && !isProgression));
}

void TotalFinder::findUnlabelled() {
  bool hasGrandTotal = last_.values == chainSums_ && nonZeroRows_ == groupStart_.rows + 1;
  if (found_.empty() && chain_.size() >= 2 &&
      (hasGrandTotal || (chain_.back().data() == last_.record.data() && !chainHasGroupOfOne_))) {
    if (hasGrandTotal)
      chain_.push_back(last_.record);
    for (std::string_view record : chain_)
      found_.push_back({.record = record, .addsUp = true});
  } else if (endsWithData_ && isSumOfRest(last_)) {
    found_.push_back({.record = last_.record, .label = last_.label, .addsUp = true});
  } else if (isSumOfRest(first_)) {
    found_.push_back({.record = first_.record, .label = first_.label, .addsUp = true});
  } else if (endsWithData_ && last_.label.label == TotalLabel::Phrase && phrases_ == 1) {
    found_.push_back({.record = last_.record, .label = last_.label});
  }
}

std::vector<TotalRow> TotalFinder::finish() {
  if (!endsWithData_ && !found_.empty()) {
    // The last row is where a total belongs, so there one more sign is enough: that it adds up, or
    // that its label leads the row and is the only one of its kind.
    TotalRow& last = found_.back();
    bool leadsAlone =
        found_.size() == 1 && last.label.label == TotalLabel::Plain &&
        last.record.data() + last.record.find_first_not_of(" \t\",;|") == last.label.cell.data();
    last.isCertain |= leadsAlone || (last.addsUp && last.label.label != TotalLabel::None);
  }
  if (!first_.record.empty())
    findUnlabelled();
  settleStatistics(true);
  found_.insert(found_.end(), footer_.begin(), footer_.end());
  std::ranges::sort(found_, {}, [](const TotalRow& row) { return row.record.data(); });
  return std::move(found_);
}

} // namespace spc::data

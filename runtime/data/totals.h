#pragma once

#include "runtime/data/total_labels.h"

#include <cstdint>
#include <deque>
#include <vector>

namespace spc::data {

/// A row that seems to sum up others.
struct TotalRow {
  std::string_view record;
  LabelledCell label;
  /// Whether its values are the sums of other rows.
  bool addsUp = false;
  /// Whether the evidence is too strong for the row to be read as data with a mere warning.
  bool isCertain = false;
};

/// Finds totals, subtotals and grand totals in one pass over a table's rows.
///
/// A row counts if it has a plain label. With a weaker label, or none where the first row has one, it
/// must be the sum of the rows since the top or since an earlier total. Any other row is told by its
/// values alone: the first or the last row if it is the sum of the rest, and rows that cut the whole
/// table into groups, each followed by its sum. Rows of other statistics count where they follow a total, or
/// end the table.
class TotalFinder {
public:
  /// One for each column that is read, modulo 2^64.
  using Values = std::vector<uint64_t>;

  explicit TotalFinder(size_t width)
      : sums_(width), least_(width, INT64_MAX), greatest_(width, INT64_MIN), groupStart_{Values(width)},
        chainSums_(width) {}

  void add(std::string_view record, std::span<const std::string_view> cells, const Values& values);
  /// In the file's order.
  std::vector<TotalRow> finish();

private:
  /// The sums at some point of the table, and the number of rows with a value other than 0 so far.
  struct Mark {
    Values sums;
    uint64_t rows = 0;
  };
  struct DataRow {
    std::string_view record;
    LabelledCell label;
    Values values;
  };

  bool isStatistic(TotalLabel label, const Values& values) const;
  void settleStatistics(bool areFooter);
  void addData(std::string_view record, LabelledCell label, const Values& values);
  bool takeLabelled(std::string_view record, LabelledCell label, const Values& values);
  uint64_t rowsSummedBy(const Values& values, const Mark& since, bool inEveryColumn) const;
  void extendChain(std::string_view record, const Values& values);
  bool isSumOfRest(const DataRow& row) const;
  void findUnlabelled();

  /// The totals, and the rows of other statistics.
  std::vector<TotalRow> found_, footer_;
  /// Of the rows that are taken as data.
  Values sums_;
  std::vector<int64_t> least_, greatest_;
  uint64_t rows_ = 0, nonZeroRows_ = 0, phrases_ = 0;
  /// The latest rows, if they look like statistics. What follows them tells whether they are.
  std::vector<DataRow> statistics_;
  DataRow first_, last_;
  bool firstHasLabel_ = false, endsWithData_ = false;
  /// Where the latest totals stand.
  std::deque<Mark> marks_;

  /// The chain: unlabelled rows that are each the sum of the group of rows since the one before.
  std::vector<std::string_view> chain_;
  Mark groupStart_;
  Values chainSums_;
  bool chainHasGroupOfOne_ = false;
};

} // namespace spc::data

#include "runtime/ipcp/oracle/tensor_basis.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc::ipcp {
namespace {

/// `values` followed by -1.
WritableTable withMinusOne(const Table& values) {
  WritableTable longer(values.field(), Over::Extension, values.size() + 1);
  longer.slice(0, values.size()).assign(values);
  longer.set(values.size(), -values.field().one());
  return longer;
}

} // namespace

TensorBasis::TensorBasis(const Field& field, uint32_t degree)
    : field_(field), width_(uint64_t{degree} + 1), carriedWeights_(field, width_, 0),
      carriedDuals_(carriedWeights_), newPrefixes_(field, 0, 0), newWeights_(carriedWeights_),
      pivotWeights_(carriedWeights_), inverse_(newPrefixes_) {}

void TensorBasis::carry(const Functional& f) {
  carriedSlots_.push_back(size());
  carriedWeights_.appendColumn(f.weights);
  carriedDuals_.appendColumn(f.dual);
  newPrefixes_.grow(newPrefixes_.rows(), carriedSlots_.size());
}

std::optional<Table> TensorBasis::express(const Table& x, const Functional& f) {
  Table multiples = solve(x, f);
  WritableTable residue = excess(x, f, multiples), carried = removeCarried(residue);
  if (!isAllZero(residue)) {
    addNew(x, f, multiples, residue);
    return std::nullopt;
  }
  scale(carried, -field_.one(), carried);
  WritableTable coordinates(field_, Over::Extension, size());
  scatterAdd(coordinates, carriedSlots_, carried);
  scatterAdd(coordinates, newSlots_, multiples);
  return coordinates;
}

Table TensorBasis::solve(const Table& x, const Functional& f) const {
  uint64_t count = newSlots_.size();
  WritableTable atPivots(field_, Over::Extension, count), multiples(field_, Over::Extension, count);
  gather(multiples, pivotColumns_, x);
  pivotWeights_.combine(atPivots, f.weights);
  multiply(atPivots, atPivots, multiples);
  inverse_.combine(multiples, atPivots);
  return multiples;
}

WritableTable TensorBasis::excess(const Table& x, const Functional& f, const Table& multiples) const {
  WritableTable result(field_, Over::Extension, width_ * x.size()),
      scaled(field_, Over::Extension, multiples.size());
  WritableTable perRow(field_, Over::Extension, newPrefixes_.rows());
  for (uint64_t power = 0; power < width_; ++power) {
    WritableTable row = result.slice(power * x.size(), x.size());
    multiply(scaled, multiples, newWeights_.row(power));
    perRow.clear();
    scatterAdd(perRow, prefixRows_, scaled);
    newPrefixes_.combine(row, perRow);
    addScaled(row, -f.weights[power], x);
  }
  return result;
}

WritableTable TensorBasis::removeCarried(const WritableTable& excess) const {
  uint64_t count = carriedSlots_.size();
  WritableTable multiples(field_, Over::Extension, count), term(field_, Over::Extension, count);
  for (uint64_t power = 0; power < width_; ++power)
    field_.run(abi::Batch::MulExtension, multiples.stream(),
               {carriedDuals_.row(power).stream(), excess.stream(power * count)}, count, 1, true);
  for (uint64_t power = 0; power < width_; ++power) {
    WritableTable row = excess.slice(power * count, count);
    multiply(term, multiples, carriedWeights_.row(power));
    subtract(row, row, term);
  }
  return multiples;
}

void TensorBasis::addNew(const Table& x, const Functional& f, const Table& multiples, const Table& residue) {
  uint64_t entry = firstNonZero(residue).value(), count = newSlots_.size();
  uint64_t power = entry / x.size(), column = entry % x.size();
  WritableTable pivot = carriedDuals_.column(column);
  scale(pivot, -carriedWeights_.row(power)[column], pivot);
  pivot.set(power, pivot[power] + field_.one());

  // The inverse gains a row and a column. The Schur complement is minus the residue at the pivot.
  WritableTable onEarlier(field_, Over::Extension, count), solved(field_, Over::Extension, count);
  newWeights_.combine(onEarlier, pivot);
  gather(solved, prefixRows_, newPrefixes_.column(column));
  multiply(onEarlier, onEarlier, solved);
  for (uint64_t row = 0; row < count; ++row)
    solved.set(row, dot(inverse_.row(row), onEarlier));
  WritableTable left = withMinusOne(solved), right = withMinusOne(multiples);
  scale(right, -residue[entry].inverse(), right);
  inverse_.grow(count + 1, count + 1);
  for (uint64_t row = 0; row <= count; ++row)
    addScaled(inverse_.row(row), left[row], right);

  newSlots_.push_back(size());
  if (count == 0 || !haveSameEntries(x, newPrefixes_.row(prefixRows_.back()))) {
    newPrefixes_.grow(newPrefixes_.rows() + 1, x.size());
    newPrefixes_.row(newPrefixes_.rows() - 1).assign(x);
  }
  prefixRows_.push_back(static_cast<int64_t>(newPrefixes_.rows() - 1));
  newWeights_.appendColumn(f.weights);
  pivotColumns_.push_back(static_cast<int64_t>(column));
  pivotWeights_.appendColumn(pivot);
}

} // namespace spc::ipcp

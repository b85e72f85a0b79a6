#pragma once

#include "runtime/argument/prover/rounds.h"
#include "runtime/argument/prover/split_weights.h"

namespace spc::argument {

/// The rounds that merge the claims on a committed tree T, without a table of their weights W. That table
/// would lie over E, and so be larger than the tree itself.
///
/// Cut a position into a *row* and a *column*, which is its lowest bits. A claim at a point weighs the entry
/// by a function of the row times a function of the column, and a bound link adds a second such term for the
/// row in which it ends. Claims at one point share their columns' weights, so with few terms t,
///
///     W(row, column) = sum over t of A_t(row) B_t(column),
///     sum of W T     = sum over t and the rows of A_t(row) M_t(row),  where M_t(row) = <B_t, T(row, .)>.
///
/// One pass over T gives each M_t, and the rounds on the rows' bits need nothing else. A second pass sets
/// those bits in T, and leaves a single row for the other rounds.
///
/// A lone claim at a point is one term. Its rounds leave out the current bit's factor of eq(point, x), and so
/// have degree 1. The other bits' weights are then the sum of A's two halves.
class FactoredMerge : public Rounds {
public:
  /// A claim on a table that is longer than a row may have bound links, and no others.
  FactoredMerge(RoundsSetup setup, const TableStore& store, const Table& tree,
                const std::vector<Claim>& claims, unsigned columnBits);
  /// For any table, and claims with any links, once their weights are taken apart.
  FactoredMerge(RoundsSetup setup, const Table& table, const SplitWeights& split);
  /// The tree's value, and the weights'.
  Elements finalValues() override { return {terms_[0].values[0], terms_[0].weights[0]}; }

private:
  Elements evaluate(unsigned count, const SamplePoints& points, bool skipsOne) override;
  void fold(const Element& challenge) override;

  bool hasLoneClaim() const { return setup_.weighted != 0; }
  void addClaims(const TableStore& store, const std::vector<Claim>& claims);
  void addClaim(const Claim& claim);
  /// The A of the term that has this B.
  const WritableTable& rowWeightsFor(const Table& columnWeights);
  void sumRows();
  void sumRowsOfBits();
  void moveToColumns();

  /// A and M, and B. Once the rows' bits are bound there is one term: W and T on the columns.
  struct Term {
    WritableTable weights, values;
    Table columnWeights;
  };

  Table tree_;
  unsigned columnBits_;
  std::vector<Term> terms_;
};

} // namespace spc::argument

#pragma once

#include "compiler/integers/emitter.h"

namespace spc::integers {

/// Collects bounds, and keeps as few as will do. Those on one element, give or take a sign and a constant,
/// become one, and a bound is dropped if the rest of the proof shows it anyway.
class BoundSet {
public:
  explicit BoundSet(Emitter& emit) : emit_(emit) {}

  void require(Expr element, const Range& honest, const Range& tolerated);
  void requireExactly(Expr element, const Range& range) { require(element, range, range); }
  /// For all of a private table, given as a Read, which holds nothing outside `honest`.
  void requireOfTable(Expr read, const Range& honest, const Range& tolerated);
  /// See Bound::borrow.
  void requireWithBorrow(Expr element, Expr borrow, const mpz_class& honestCount,
                         const mpz_class& toleratedCount);
  /// The caller's own equations put the element in the range, and do so whatever any bound on it says.
  void noteShown(Expr element, const Range& range);

  std::vector<Bound> remaining() const;

private:
  /// Moves the sign and the constant from the element into its ranges, and renames its variables.
  Bound normalised(Bound bound);
  void add(const Bound& bound);
  /// The range, moved by a multiple of the characteristic so that it meets `other`, if that can be done.
  std::optional<mpz_class> shiftToMeet(const Range& range, const Range& other) const;

  Emitter& emit_;
  std::vector<Bound> bounds_;
  /// By element. They are only looked up, so the order of pointers decides nothing.
  std::multimap<Expr, size_t> positions_;
  std::multimap<Expr, Range> shown_;
};

} // namespace spc::integers

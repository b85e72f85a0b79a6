#pragma once

#include "compiler/integers/wide_gadgets.h"

#include <unordered_map>

namespace spc::integers {

class ExpressionLowerer;

/// Lowers the operations whose operands are wide, or leave a narrow gadget no room. It hands every integer
/// that fits back to the ExpressionLowerer.
class WideLowerer {
public:
  WideLowerer(Gadgets& gadgets, ExpressionLowerer& narrow)
      : gadgets_(gadgets), wide_(gadgets), polynomials_(wide_.polynomials), narrow_(narrow),
        emit_(gadgets.emit), build_(emit_.build) {}

  /// Whether this operation is sure to need it.
  bool isNeededFor(Expr operation) const;
  /// The image of the result of an operation that is no polynomial.
  Expr applyGadget(Expr operation);
  /// Whether a comparison is `e % m == 0` on wide integers, which to assert needs no remainder.
  bool isMultipleTest(Expr comparison) const;
  /// Proves that a comparison is `truth`, and gives an integer with which a hint can tell whether it is.
  Expr assertComparison(Expr comparison, bool truth);

private:
  bool fits(const Range& range) const { return range.size() <= emit_.characteristic(); }
  Wide wide(Expr integer);
  Wide lower(Expr integer);
  Wide operate(Expr operation);
  Integer compare(Expr comparison);
  Wide shift(Expr shift);
  Wide constantEntry(Expr lookup);
  Wide sum(const Exprs& variables, Expr term);
  /// The two sides of an equality, which for `a - b == 0` are a and b.
  static std::pair<Expr, Expr> sidesOf(Expr equality);
  /// The w of `(a >> k) & (2^w - 1)` or `(a >> k) % 2^w`, if that is best done by digits. Else 0.
  unsigned windowWidth(Expr operation) const;

  Gadgets& gadgets_;
  WideGadgets wide_;
  Polynomials& polynomials_;
  ExpressionLowerer& narrow_;
  Emitter& emit_;
  const ir::Builder& build_;
  /// By canonical form. They are only looked up, so the order of pointers decides nothing.
  std::unordered_map<Expr, Wide> lowered_;
  std::map<ir::TableId, std::pair<ir::TableId, Range>> constantLimbs_;
};

} // namespace spc::integers

#pragma once

#include "compiler/integers/balances.h"
#include "compiler/integers/bound_set.h"

#include <set>

namespace spc::integers {

struct Division {
  Integer quotient, remainder;
};

/// A table that is read at private positions.
struct Offer {
  /// A variable for each private position, which is within its axis.
  Exprs axes;
  /// The entry there. Any other variable of it runs over a row, which is read whole.
  Expr entry = nullptr;
};

/// The operations on integers that are not polynomials. Each *gadget* lets the prover state its result in a
/// hint, and adds the equations and obligations that only the right result meets. It takes the ranges of its
/// operands as proved, and proves that of its result. Renamings of one use share their tables.
class Gadgets {
public:
  Gadgets(ir::Circuit& circuit, const Options& options) : emit(circuit, options) {}

  // comparisons.cpp
  Integer isNegative(const Integer& value);
  Integer isLess(const Integer& a, const Integer& b) { return isNegative(emit.subtract(a, b)); }
  Integer isZero(const Integer& value);
  /// Min or Max.
  Integer extreme(Op op, const Integer& a, const Integer& b);
  void assertNotNegative(const Integer& value);
  void assertZero(const Integer& value);
  /// It is put off until `finish`, because a division by the value shows it too.
  void assertNotZero(const Integer& value);

  // division.cpp
  /// Rounds down. It also proves that the divisor is not zero.
  Division divide(const Integer& dividend, const Integer& divisor);

  // bitwise.cpp
  Integer bitwiseAnd(const Integer& a, const Integer& b);
  /// By a public integer that is not negative.
  Integer shiftRight(const Integer& value, Expr amount);
  /// Bit number `place` of the two's complement, for such an integer.
  Integer bitOf(const Integer& value, Expr place);

  // selection.cpp
  /// Both give the entry at the keys, and prove that each key is within its axis. The one sums over the whole
  /// table for each entry, and the other goes over it once for all.
  Expr pick(const Offer& offer, const Integers& keys);
  Expr lookUp(const Offer& offer, const Integers& keys);
  /// Whether the lookup is possible, and costs less than picking along these of the axes.
  bool prefersLookup(const Offer& offer, const Exprs& keyVariables, const Exprs& pickedAxes);
  /// For each value of the keys, the total of the weight over the summed variables, read at the public
  /// `groups`. Null if comparing each key with each group costs less.
  Expr sumByKeys(const Exprs& summed, Integers keys, const Exprs& groups, Expr weight);

  // ordering.cpp
  Integer greatest(const Exprs& variables, const Integer& entry);
  /// A table with the axes of this one, which has a range from 0, and with each row in increasing order.
  ir::TableId sorted(ir::TableId table);

  /// A hint of the value, and a bound on it that may stop anywhere within `tolerated`.
  Integer boundedHint(const std::string& name, const Exprs& variables, Expr value, const Range& honest,
                      const Range& tolerated);
  /// Settles what was put off.
  Obligations finish();

  Emitter emit;
  BoundSet bounds{emit};

private:
  struct Offered {
    Fingerprint fingerprint;
    /// The challenges that fold a row into one element.
    Expr mixers = nullptr;
    LookupTable table;
  };

  void requireZeroTest(const Range& range) const;
  Division divideByConstant(const Integer& dividend, const mpz_class& divisor);
  Division divideByNatural(const Integer& dividend, const Integer& divisor, const Range& quotients);
  /// A Read of the bits of an integer in 0..2^width, whose last index is left to fill in.
  Expr bitsOf(const Integer& value, unsigned width, Expr place);
  Integer andByBits(const Integer& a, const Integer& b, unsigned width);
  Integer andByLimbs(const Integer& a, const Integer& b, unsigned limbs, unsigned limbBits);
  Integer lowBits(const Integer& value, unsigned width);
  /// 1 where `position` is the key's distance from the low end of its range, and 0 elsewhere.
  Expr oneHot(const Integer& key, Expr position);
  bool canLookUp(const Offer& offer, const Exprs& keyVariables);
  double costOfOneMoreBalance() const;
  /// What is alike in all offers of one table, followed by the variables of its row.
  std::pair<Exprs, Exprs> patternOf(const Offer& offer);

  std::vector<Balance> balances_;
  std::vector<Offered> offered_;
  std::vector<std::pair<Expr, Payer>> notZero_;
  /// These are only looked up, so the order of pointers decides nothing.
  std::map<Exprs, size_t> offeredByPattern_;
  std::set<Expr> divisors_;
  std::map<ir::TableId, ir::TableId> sorted_;
};

} // namespace spc::integers

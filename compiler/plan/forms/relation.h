#pragma once

#include "compiler/ir/expr.h"
#include "runtime/abi/edge.h"

// Index arithmetic that the verifier can evaluate in logarithmic time.
//
// Take a read t[2 i + 1]. The verifier needs the extension of the relation y = 2 i + 1, which is
//
//     the sum over the pairs (i, y) in it of eq(r, i) eq(p, y),
//
// and going through the pairs would cost as much as the table. But an automaton can check the equation as a
// person adds: from the lowest bits up, remembering only the carry. The sum over all that an automaton
// accepts takes two products for each of its states. The same goes for any system of linear equations and
// inequalities, and a quotient by a constant joins in as one more unknown, the *counter*, with 0 <= x - d q <
// d.
namespace spc::plan {

/// An automaton adds in 64-bit words. Each unknown stays below 2^this, and each constraint below twice that.
constexpr unsigned mostUnknownBits = 60;

/// A system of linear constraints on numbers that are spelt in bits, and its automaton.
class Relation {
public:
  using Side = abi::Automaton::Side;

  struct Linear {
    /// By unknown.
    std::map<unsigned, mpz_class> coefficients;
    mpz_class constant;

    Linear plus(const Linear& other, const mpz_class& factor = 1) const;
    Linear plus(const mpz_class& number) const { return plus(Linear{{}, number}); }
    Linear minus(const Linear& other) const { return plus(other, -1); }
  };

  /// A new number below `where.size`, in those bits of that side.
  Linear unknown(Side side, const abi::Variable& where);
  /// The same, standing for a variable in `linearise`.
  Linear bind(ir::Expr variable, Side side, const abi::Variable& where);
  /// Empty unless the integer is affine in bound variables and in quotients by constants.
  std::optional<Linear> linearise(ir::Expr integer);

  void requireZero(const Linear& form) { constraints_.push_back({form, true}); }
  void requireNonNegative(const Linear& form) { constraints_.push_back({form, false}); }
  /// Returns false, having required nothing of use, if a side cannot be linearised.
  bool requireComparison(ir::Expr comparison);

  /// Empty if going through `alternative` entries one by one is the cheaper way.
  std::optional<abi::Automaton> compile(uint64_t alternative) const;

  struct Unknown {
    Side side;
    abi::Variable where;
  };
  struct Constraint {
    Linear form;
    bool isEquality;
  };

private:
  std::optional<Linear> quotient(ir::Expr dividend, const mpz_class& divisor);
  std::optional<Linear> remainder(ir::Expr dividend, const mpz_class& divisor);

  std::vector<Unknown> unknowns_;
  std::vector<Constraint> constraints_;
  std::map<ir::Expr, Linear> known_;
};

/// If the integer is a quotient or a remainder by a positive constant, in any spelling.
struct ConstantDivision {
  ir::Expr dividend;
  mpz_class divisor;
  bool isRemainder;
};
std::optional<ConstantDivision> asConstantDivision(ir::Expr integer);

} // namespace spc::plan

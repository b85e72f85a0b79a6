#pragma once

#include "compiler/ir/builder.h"

#include <unordered_map>

// A hint stops at a *fault*: an index outside its table, a zero divisor, a negative shift, an integer that
// spells no element, or an entry of its own that is not yet computed. Folding must not hide one.
// `[1, 2, 3][k] > 0` is 1 wherever it has a value, but at k = 9 it has none.
//
// A *check* is an integer that is computed only for its faults, and null stands for no check. When a fold
// drops an operand, its check stays behind as After(check, result). Every operation moves such checks
// outward, so an expression is at most one After around what the plain Builder would have made. Checks
// therefore never stand in the way of a fold.
namespace spc::ir {

struct CheckedExpr {
  Expr check = nullptr, value = nullptr;
};

/// Takes the After off an expression, if it has one.
CheckedExpr splitCheck(Expr expr);

/// Whether computing `whole` computes `part`, whichever branches are taken.
bool alwaysComputes(Expr whole, Expr part);

class CheckingBuilder : public Builder {
public:
  /// Outside hints nothing faults, so it looks for dropped checks only while `inHint` holds.
  CheckingBuilder(Circuit& circuit, const bool& inHint) : Builder(circuit), inHint_(inHint) {}

  Expr binary(Op op, Expr a, Expr b) const override;
  Expr power(Expr base, const mpz_class& exponent) const override;
  Expr unary(Op op, Expr operand) const override;
  Expr lift(Expr element, const Range& range) const override;
  Expr within(Expr integer, const Range& range) const override;
  Expr powerModulo(Expr base, Expr exponent, Expr modulus) const override;
  Expr select(Expr condition, Expr ifTrue, Expr ifFalse) const override;
  Expr reduce(Op op, const Exprs& variables, Expr body) const override;
  Expr access(Op op, TableId table, const Exprs& operands) const override;
  Expr after(Expr check, Expr value) const override;

  /// Faults exactly when the expression does. It reads only the tables that decide whether it does.
  Expr checkOf(Expr expr) const;
  /// Faults unless the index has a value in `0..size`.
  Expr checkIndex(Expr index, uint64_t size) const;
  Expr checkAll(const Exprs& checks) const;
  /// Makes the one check or the other.
  Expr checkEither(Expr condition, Expr ifTrue, Expr ifFalse) const;
  /// Makes the check at every value of the variables.
  Expr checkEach(const Exprs& variables, Expr check) const;

private:
  Expr checkBelow(abi::HintFault fault, Expr integer, const mpz_class& bound) const;
  Expr checkRightOperand(Op op, Expr right) const;
  Expr findCheck(Expr expr) const;

  const bool& inHint_;
  mutable std::unordered_map<Expr, Expr> checks_;
};

} // namespace spc::ir

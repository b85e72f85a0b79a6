#pragma once

#include "compiler/integers/gadgets.h"

// A *wide* integer has a range that does not fit in the field, so its image does not tell it. The proof has
// it as a polynomial E with small integer coefficients, whose value at X = 2^B is the integer. B is the width
// of a limb. Adding and multiplying integers is adding and multiplying these polynomials, which commits
// nothing.
//
// The integer is zero exactly if E(X) = (2^B - X) C(X) for some polynomial C, whose coefficients are the
// carries. The prover states them, and the two sides are compared at a random point. That shows
//
//   e[k] + c[k - 1] - 2^B c[k] = 0
//
// in the field, for each k. The carries are bounded so tightly that this cannot be any other multiple of p.
namespace spc::integers {

/// The polynomial is never written out. These are its values at the four points that matter.
struct Wide {
  /// Of the integer, as the proof shows it.
  Range range;
  /// How many coefficients there are, and a range with 0 that holds them all.
  uint64_t length = 1;
  Range coefficients;
  /// Elements: at the random point, and at 2^B.
  Expr atPoint = nullptr, image = nullptr;
  /// Integers for hints: at 2^B, and at a power of two so large that the coefficients do not overlap.
  Expr value = nullptr, spread = nullptr;
  /// If the integer is `offset` plus what some limbs spell: their Sum, which binds their place.
  Expr limbs = nullptr;
  mpz_class offset;
};
using Wides = std::vector<Wide>;

/// Of an integer that has `limbs`. If they are all zero, their Sum has folded away.
inline uint64_t limbCountOf(const Wide& integer) {
  return integer.limbs->op == Op::Sum ? integer.limbs->operands[0]->axis.size : 1;
}

/// Arithmetic on wide integers. It carries only when a coefficient would otherwise outgrow the field.
class Polynomials {
public:
  explicit Polynomials(Gadgets& gadgets);

  Wide constant(const mpz_class& value);
  /// Of an integer whose range fits.
  Wide ofNarrow(const Integer& integer);
  /// The coefficient varies with `place`, and its range must have room.
  Wide ofCoefficients(Expr place, const Integer& coefficient);
  /// Of an integer that the verifier can compute.
  Wide ofPublic(Expr integer);

  Wide add(const Wide& a, const Wide& b) { return ring(Op::Add, a, b); }
  Wide subtract(const Wide& a, const Wide& b) { return ring(Op::Subtract, a, b); }
  Wide multiply(const Wide& a, const Wide& b) { return ring(Op::Multiply, a, b); }
  Wide ring(Op op, Wide a, Wide b);
  Wide select(const Integer& bit, const Wide& ifTrue, const Wide& ifFalse);
  /// A Sum or a Product.
  Wide reduce(Op op, const Exprs& variables, Wide term);

  /// Limbs of the prover's choice, enough for each integer of the range. The honest one writes `value`.
  Wide stated(const std::string& name, Expr value, const Range& range);
  /// Proves that the integer is in 0..2^(B count), and gives it as so many limbs.
  Wide spelt(const Wide& integer, uint64_t count);
  /// The same integer, with `limbs`.
  Wide carried(const Wide& integer);
  void assertZero(const Wide& integer);
  void assertNotNegative(const Wide& integer);

  /// Of an integer that has `limbs`, at a public place. Past the last limb it is 0.
  Integer limbAt(const Wide& integer, Expr place) const;
  /// A constant gets limbs with the offset of the other's, if it can. Anything else stays as it is.
  Wide alignedWith(const Wide& integer, const Wide& other);
  /// The one variable for the places of so many coefficients. No Wide has it free.
  Expr placeAmong(uint64_t count);
  uint64_t limbsToCount(const mpz_class& count) const;
  /// Whether a polynomial with such coefficients could still be carried.
  bool hasRoom(const Range& coefficients) const;
  Wide renamed(const Wide& integer, const Exprs& variables, const Exprs& values) const;
  /// As Emitter::shared.
  Wides shared(const std::string& operation, const Wides& operands,
               const std::function<Wides(const Wides&)>& make);

  /// B.
  const unsigned limbBits;
  const Range limbRange;

private:
  struct Carries {
    Range honest, tolerated;
  };
  /// Nothing if the field is too small for them.
  std::optional<Carries> carriesFor(const Range& coefficients) const;
  [[noreturn]] void refuse() const;
  /// Whatever its coefficients come to.
  Wide combined(Op op, const Wide& a, const Wide& b) const;
  /// Carries the one with the larger coefficients.
  void makeRoom(Wide& a, Wide& b);
  bool isCarried(const Wide& integer) const;
  Wide small(const Integer& integer) const;
  Wide split(const Integer& integer);
  Wide withOffset(const Wide& limbs, const mpz_class& offset);
  /// The same where the public condition holds, and the constant `otherwise` elsewhere.
  Wide onlyWhere(Expr condition, const Wide& integer, long otherwise);
  Wide summed(const Exprs& variables, const Wide& term) const;
  Wide sumAlong(Expr variable, Wide term);
  Wide productAlong(Expr variable, const Wide& factor);
  Expr atPoint(Expr place, Expr coefficient);
  Expr point();

  Gadgets& gadgets_;
  Emitter& emit_;
  const ir::Builder& build_;
  const unsigned spreadBits_;
  Expr point_ = nullptr;
  std::map<uint64_t, Expr> places_, powers_, weights_;
  std::map<mpz_class, Wide> constants_;
};

} // namespace spc::integers

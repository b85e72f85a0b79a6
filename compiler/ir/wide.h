#pragma once

#include "compiler/ir/builder.h"

// A range *fits* if it has no more integers than the field has elements, and is *wide* otherwise. An
// expression may have any range, but a table holds elements. So a table of wide integers has one more axis,
// for their limbs, as runtime/abi/limbs.h lays them out. These are the expressions that go between the two.
namespace spc::ir {

inline bool fits(const abi::BaseField& field, const Range& range) {
  return range.size() <= field.characteristic();
}

Range limbRange(const abi::BaseField& field);
/// For the limbs of `count` integers.
Axis limbAxis(const abi::BaseField& field, const mpz_class& count);

/// The sum of limb << place * bits over the variable `place`.
struct Join {
  Expr place = nullptr, limb = nullptr;
  unsigned bits = 0;

  Expr sum(const Builder& build) const;
  /// What it is if every limb is 1.
  mpz_class totalWeight() const;
};
/// Of the sum of a typed term over these variables, if it has that very form.
std::optional<Join> asJoin(const Exprs& variables, Expr term);

/// (integer >> place * stride) & (2^bits - 1).
Expr digitOf(const Builder& build, Expr integer, Expr place, unsigned stride, unsigned bits);
/// Of an integer of the type, as its table holds it.
Expr limbOf(const Builder& build, Expr integer, const Range& type, Expr place);
/// The number that the limbs of a table spell. `read` has the variable `place` as its last index.
Expr joinedLimbs(const Builder& build, Expr read, Expr place);
/// The integer of the type that has those limbs.
Expr fromLimbs(const Builder& build, Expr read, const Range& type, Expr place);

} // namespace spc::ir

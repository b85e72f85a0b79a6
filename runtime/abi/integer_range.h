#pragma once

#include "runtime/abi/base_field.h"

namespace spc::abi {

/// The type of a table of integers, with both ends included. If it holds no more integers than the field has
/// elements, each is known by its *image* in the field. For any other, see limbs.h.
struct IntegerRange {
  mpz_class low, high;
  SPC_MEMBERS(low, high)

  bool holds(const mpz_class& value) const { return low <= value && value <= high; }
  /// The least integer from `low` on whose image has this spelling. It is past `high` if the range has none.
  mpz_class integerOf(const BaseField& field, const mpz_class& spelling) const;
  /// As a program writes it, with the high end left out: `0..256`.
  std::string toString() const;
};

} // namespace spc::abi

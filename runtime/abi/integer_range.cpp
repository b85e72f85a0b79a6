#include "runtime/abi/integer_range.h"

namespace spc::abi {

mpz_class IntegerRange::integerOf(const BaseField& field, const mpz_class& spelling) const {
  return low + field.subtract(spelling, field.fromInteger(low));
}

std::string IntegerRange::toString() const { return low.get_str() + ".." + mpz_class(high + 1).get_str(); }

} // namespace spc::abi

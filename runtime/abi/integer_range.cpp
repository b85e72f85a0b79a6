#include "runtime/abi/integer_range.h"

namespace spc::abi {

mpz_class IntegerRange::integerOf(const BaseField& field, const mpz_class& spelling) const {
  return low + field.subtract(spelling, field.fromInteger(low));
}

std::string IntegerRange::toString() const {
  // Nobody reads hundreds of digits, and the ends of most long ranges are powers of two.
  auto spelt = [](const mpz_class& end) {
    constexpr size_t mostBitsSpeltOut = 128;
    mpz_class magnitude = abs(end);
    size_t exponent = mpz_sizeinbase(magnitude.get_mpz_t(), 2) - 1;
    bool isLongPower = exponent > mostBitsSpeltOut && mpz_popcount(magnitude.get_mpz_t()) == 1;
    return isLongPower ? (end < 0 ? "-2^" : "2^") + std::to_string(exponent) : end.get_str();
  };
  return spelt(low) + ".." + spelt(high + 1);
}

} // namespace spc::abi

#include "runtime/abi/logarithm.h"

#include "runtime/base/support/errors.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace spc::abi {

// Write the number as 2^e * m with 1 <= m < 2. Squaring m doubles its logarithm, so the next binary digit of
// log2(m) is 1 exactly if the square reaches 2, and then we halve it. Every step truncates, which can only
// lower the result, and with 63 bits after m's point it loses far less than one unit of the last digit.
FixedBits log2Below(const mpz_class& number) {
  SPC_ASSERT(number > 0);
  constexpr unsigned point = 63;
  size_t exponent = mpz_sizeinbase(number.get_mpz_t(), 2) - 1;
  uint64_t mantissa = mpz_class(number << point >> exponent).get_ui();
  auto result = static_cast<FixedBits>(exponent);
  for (unsigned digit = 0; digit < fractionBits; ++digit) {
    __uint128_t square = static_cast<__uint128_t>(mantissa) * mantissa;
    auto reachesTwo = static_cast<unsigned>(square >> (2 * point + 1));
    mantissa = static_cast<uint64_t>(square >> (point + reachesTwo));
    result = 2 * result + reachesTwo;
  }
  return result;
}

FixedBits log2Above(const mpz_class& number) {
  return log2Below(number) + (mpz_popcount(number.get_mpz_t()) == 1 ? 0 : 2);
}

double toDouble(FixedBits bits) {
  // A double has room for 40 binary places beside the whole part, so this conversion is exact.
  constexpr int places = 40;
  return std::ldexp(static_cast<double>(bits >> (fractionBits - places)), -places);
}

double roundedBits(double bits) {
  // A statement that the verifier checks outright has no error at all, and JSON has no infinity.
  constexpr double most = 9999;
  return std::floor(std::min(bits, most) * 10) / 10;
}

std::string formatBits(double bits) { return fmt::format("{:.1f}", roundedBits(bits)); }

} // namespace spc::abi

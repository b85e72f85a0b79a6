#include "runtime/core/tables/wide_integers.h"

#include <algorithm>
#include <array>

// Generated code holds integers in two's complement, and GMP as a sign and a magnitude. The first is the
// bitwise complement of -x - 1 when x is negative, so complementing converts in both directions.
namespace spc {
namespace {

constexpr int lowestLimbFirst = -1, nativeEndian = 0;

void readTwosComplement(mpz_class& number, std::span<const uint64_t> limbs) {
  thread_local std::vector<uint64_t> flipped;
  bool isNegative = static_cast<int64_t>(limbs.back()) < 0;
  if (isNegative) {
    flipped.resize(limbs.size());
    std::ranges::transform(limbs, flipped.begin(), std::bit_not{});
    limbs = flipped;
  }
  mpz_import(number.get_mpz_t(), limbs.size(), lowestLimbFirst, sizeof(uint64_t), nativeEndian, 0,
             limbs.data());
  if (isNegative)
    number = ~number;
}

/// Spoils `number`.
void writeTwosComplement(mpz_class& number, std::span<uint64_t> limbs) {
  bool isNegative = number < 0;
  if (isNegative)
    number = ~number;
  mpz_fdiv_r_2exp(number.get_mpz_t(), number.get_mpz_t(), 64 * limbs.size());
  std::ranges::fill(limbs, 0);
  mpz_export(limbs.data(), nullptr, lowestLimbFirst, sizeof(uint64_t), nativeEndian, 0, number.get_mpz_t());
  if (isNegative)
    std::ranges::transform(limbs, limbs.begin(), std::bit_not{});
}

/// Past the last limb it has its sign.
uint64_t limbAt(WideInteger integer, uint64_t place) {
  return place < integer.size() ? integer[place] : static_cast<int64_t>(integer.back()) >> 63;
}

void powerModulo(mpz_class& result, const mpz_class& base, const mpz_class& exponent,
                 const mpz_class& modulus) {
  if (modulus <= 1 ||
      (exponent < 0 && mpz_invert(result.get_mpz_t(), base.get_mpz_t(), modulus.get_mpz_t()) == 0))
    result = 0;
  else if (exponent != -1)
    mpz_powm(result.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
}

} // namespace

abi::HintFault applyWide(abi::ScalarListing::WideOp op, std::span<const WideInteger> operands,
                         std::span<uint64_t> result) {
  using enum abi::ScalarListing::WideOp;
  thread_local std::array<mpz_class, 4> numbers;
  for (size_t at = 0; at < operands.size(); ++at)
    readTwosComplement(numbers[at], operands[at]);
  auto& [a, b, c, power] = numbers;
  if ((op == Divide || op == Modulo) && b == 0)
    return abi::HintFault::ZeroDivisor;
  if ((op == ShiftLeft || op == ShiftRight) && b < 0)
    return abi::HintFault::NegativeShift;
  switch (op) {
  case Add:
    a += b;
    break;
  case Subtract:
    a -= b;
    break;
  case Multiply:
    a *= b;
    break;
  case Divide:
  case Modulo:
    (op == Divide ? mpz_fdiv_q : mpz_fdiv_r)(a.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    break;
  case ShiftLeft:
    a <<= b < 64 * result.size() ? b.get_ui() : 64 * result.size();
    break;
  case ShiftRight:
    a >>= b.fits_ulong_p() ? b.get_ui() : ULONG_MAX;
    break;
  case And:
    a &= b;
    break;
  case Or:
    a |= b;
    break;
  case Xor:
    a ^= b;
    break;
  case Less:
    a = a < b ? 1 : 0;
    break;
  case LessEqual:
    a = a <= b ? 1 : 0;
    break;
  case Equal:
    a = a == b ? 1 : 0;
    break;
  case Min:
    a = std::min(a, b);
    break;
  case Max:
    a = std::max(a, b);
    break;
  case Last:
    a.swap(numbers[operands.size() - 1]);
    break;
  case PowerModulo:
    powerModulo(power, a, b, c);
    a.swap(power);
    break;
  case None:
    SPC_UNREACHABLE();
  }
  writeTwosComplement(a, result);
  return abi::HintFault::None;
}

void takeDigit(WideInteger integer, uint64_t shift, WideInteger mask, std::span<uint64_t> result) {
  for (uint64_t place = 0, first = shift / 64; place < result.size(); ++place) {
    __uint128_t pair = __uint128_t{limbAt(integer, first + place + 1)} << 64 | limbAt(integer, first + place);
    result[place] = static_cast<uint64_t>(pair >> shift % 64) & limbAt(mask, place);
  }
}

void addShifted(std::span<uint64_t> total, WideInteger term, uint64_t shift) {
  uint64_t below = 0, carry = 0, sign = limbAt(term, term.size());
  for (uint64_t place = 0, first = shift / 64; first + place < total.size(); ++place) {
    // From here on, the sign and the carry cancel.
    if (place > term.size() && sign + carry == 0)
      return;
    __uint128_t pair = __uint128_t{limbAt(term, place)} << 64 | below;
    __uint128_t sum = (pair << shift % 64 >> 64) + total[first + place] + carry;
    total[first + place] = static_cast<uint64_t>(sum);
    carry = static_cast<uint64_t>(sum >> 64);
    below = limbAt(term, place);
  }
}

void calculateWide(abi::WideOp op, uint64_t* a, const uint64_t* b, uint64_t limbs) {
  // These keep their memory from one entry of a hint to the next.
  thread_local mpz_class left, right, result;
  readTwosComplement(left, {a, limbs});
  readTwosComplement(right, {b, limbs});
  auto apply = op == abi::WideOp::Multiply ? mpz_mul : op == abi::WideOp::Divide ? mpz_fdiv_q : mpz_fdiv_r;
  apply(result.get_mpz_t(), left.get_mpz_t(), right.get_mpz_t());
  writeTwosComplement(result, {a, limbs});
}

} // namespace spc

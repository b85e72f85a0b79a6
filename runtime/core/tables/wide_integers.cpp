#include "runtime/core/tables/wide_integers.h"

#include <algorithm>
#include <span>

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

} // namespace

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

#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string>

// Base-2 logarithms in fixed point. A library's floating-point log2 may differ in its last bit from one
// machine to the next, and a prover and a verifier that then chose different numbers of queries could not
// understand each other. These use integers alone.
namespace spc::abi {

/// A number of bits, times `oneBit`. It holds up to 2,047 bits.
using FixedBits = int64_t;
constexpr unsigned fractionBits = 52;
constexpr FixedBits oneBit = FixedBits{1} << fractionBits;

/// Bounds on log2 of a positive number. They are exact for a power of two, and otherwise 2 / oneBit apart.
FixedBits log2Below(const mpz_class& number);
FixedBits log2Above(const mpz_class& number);

/// These round down, so that they claim no more than is proven.
double toDouble(FixedBits bits);
/// To one decimal.
double roundedBits(double bits);
std::string formatBits(double bits);

} // namespace spc::abi

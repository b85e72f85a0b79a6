#pragma once

#include "runtime/abi/edge.h"
#include "runtime/abi/scalar_listing.h"

#include <span>

namespace spc {

/// abi::Frame::calculate: the arithmetic that generated code leaves to GMP. A divisor is not zero.
void calculateWide(abi::WideOp op, uint64_t* a, const uint64_t* b, uint64_t limbs);

/// An integer in two's complement, lowest limb first. Each result below must fit its limbs.
using WideInteger = std::span<const uint64_t>;

/// The result may be an operand.
abi::HintFault applyWide(abi::ScalarListing::WideOp op, std::span<const WideInteger> operands,
                         std::span<uint64_t> result);
/// (integer >> shift) & mask.
void takeDigit(WideInteger integer, uint64_t shift, WideInteger mask, std::span<uint64_t> result);
/// total += term << shift.
void addShifted(std::span<uint64_t> total, WideInteger term, uint64_t shift);

} // namespace spc

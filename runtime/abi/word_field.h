#pragma once

#include "runtime/abi/field_spec.h"

namespace spc::abi {

/// A binary field of fewer bits is committed to in a word field.
constexpr unsigned leastCommittedBinaryBits = 32;
constexpr unsigned mostWordFieldBits = 128;

/// The word field of the binary field F: the largest binary field of at most `mostBits` bits that contains
/// it. Of the ways in which F lies in it, this always picks the same. The result has the degree 1.
FieldSpec wordFieldOf(const BaseField& field, unsigned mostBits = mostWordFieldBits);

} // namespace spc::abi

#pragma once

#include "runtime/core/algebra/table.h"

#include <functional>

// A binary field as a vector space over GF(2). Squaring is linear there, and can be undone, so x^(2^-j) is
// the element that j squarings turn into x. These are x's *conjugates*. Below, n is the bits of a word.
namespace spc {

/// Calls `visit` for j from n - 1 down to 0, with x^(2^-j) for each entry x of the table, over E.
void forEachConjugate(const Table& table, const std::function<void(unsigned j, const Table&)>& visit);

/// The n words X^u, which each have one bit set.
Table bitBasis(const Field& field);

/// The n words b_u for which bit u of any word x is the sum over j < n of (b_u x)^(2^j).
Table dualBasis(const Field& field);

} // namespace spc

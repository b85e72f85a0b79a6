#pragma once

#include "runtime/core/algebra/random.h"
#include "runtime/ipcp/verifier/polynomial.h"

// A polynomial written out as its coefficients. They are row-major in the exponents, so the last variable's
// runs fastest.
namespace spc::ipcp {

/// With every coefficient drawn at once. Unlike a Sampler, it costs no more for many queries than for few.
Polynomial densePolynomial(const Field& field, const Variables& variables, Random& random);

/// The field must have more elements than any degree.
Table coefficientsOf(const Field& field, const Variables& variables, const Polynomial& polynomial);

/// Its value at every point of E^m, in the order of TableKeeper::store.
WritableTable valuesEverywhere(const Variables& variables, const Table& coefficients);

} // namespace spc::ipcp

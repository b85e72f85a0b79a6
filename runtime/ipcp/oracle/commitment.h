#pragma once

#include "runtime/core/algebra/random.h"
#include "runtime/ipcp/verifier/polynomial.h"

namespace spc::ipcp {

/// The algebraic commitment to `message`, a polynomial Q(X) in `variables`: a polynomial Z(X, Y),
/// uniform among those whose sum over the `hiding` variables Y is Q. With k such variables of
/// degree 2 over {0, 1}, fewer than 2^k values of Z are independent of Q (Chiesa, Forbes and Spooner,
/// Section 2.2 and Corollary 5.3).
Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  Random& random);

} // namespace spc::ipcp

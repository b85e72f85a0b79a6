#pragma once

#include "runtime/core/algebra/random.h"
#include "runtime/ipcp/verifier/protocol.h"

namespace spc::ipcp {

/// Gives a uniformly random polynomial in these variables.
using DrawPolynomial = std::function<Polynomial(const Variables&)>;

/// The algebraic commitment to `message`, a polynomial Q(X) in `variables`: a polynomial Z(X, Y),
/// uniform among those whose sum over the `hiding` variables Y is Q. With k such variables, each
/// of degree at least 2 (|G| - 1) over G, fewer than |G|^k values of Z are independent of Q (Chiesa, Forbes
/// and Spooner, Section 2.2 and Corollary 5.3).
Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  const DrawPolynomial& draw);
/// With a Sampler.
Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  Random& random);

/// What one of the plan's oracles should hold. `witness` is the padded table that it commits to, if any.
Polynomial drawOracle(const Protocol& protocol, OracleId oracle, const Table& witness,
                      const DrawPolynomial& draw);

} // namespace spc::ipcp

#include "runtime/ipcp/oracle/commitment.h"

#include "runtime/ipcp/oracle/sampler.h"

namespace spc::ipcp {

// Z(X, Y) = R(X, Y) + eq(0, Y) (Q(X) - sum over y of R(X, y)). This affine map projects all
// polynomials onto those that sum to Q, so a uniform R gives a uniform Z.
Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  Random& random) {
  return [&field, message = std::move(message), arity = variables.size(), sets = setsOf(hiding),
          blinder = randomPolynomial(field, join(variables, hiding), random)](const Point& prefix) {
    Point x = head(prefix, arity);
    Element shortfall = message(x) - blinder(x);
    return blinder(prefix) + firstTermSelector(field, sets, tail(prefix, arity)) * shortfall;
  };
}

} // namespace spc::ipcp

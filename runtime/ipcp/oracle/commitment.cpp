#include "runtime/ipcp/oracle/commitment.h"

#include "runtime/ipcp/oracle/sampler.h"

namespace spc::ipcp {

// Z(X, Y) = R(X, Y) + eq(0, Y) (Q(X) - sum over y of R(X, y)). This affine map projects all
// polynomials onto those that sum to Q, so a uniform R gives a uniform Z.
Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  const DrawPolynomial& draw) {
  return [&field, message = std::move(message), arity = variables.size(), sets = setsOf(hiding),
          blinder = draw(join(variables, hiding))](const Point& prefix) {
    Point x = head(prefix, arity);
    Element shortfall = message(x) - blinder(x);
    return blinder(prefix) + firstTermSelector(field, sets, tail(prefix, arity)) * shortfall;
  };
}

Polynomial commit(const Field& field, Polynomial message, const Variables& variables, const Variables& hiding,
                  Random& random) {
  return commit(field, std::move(message), variables, hiding,
                [&](const Variables& all) { return randomPolynomial(field, all, random); });
}

Polynomial drawOracle(const Protocol& protocol, OracleId oracle, const Table& witness,
                      const DrawPolynomial& draw) {
  const Plan& plan = protocol.plan;
  Variables variables = protocol.oracleVariables(oracle);
  if (!plan.oracles[oracle].witness)
    return draw(variables);
  variables.resize(variables.size() - plan.hidingVariables);
  Polynomial message = extensionOf(witness, setsOf(variables));
  const VertexPlan& vertex = plan.vertices[*plan.oracles[oracle].witness];
  if (vertex.method() == VertexPlan::Method::Direct) {
    // The noise is the vanishing polynomial times a random one, whose values at the claims are independent.
    // A variable that is summed out lies in its set, so only a whole point has noise.
    Variables noise = variables;
    for (Variable& variable : noise)
      variable.degree = vertex.claims - 1;
    message = [&field = protocol.field, extension = message, factor = draw(noise),
               sets = setsOf(variables)](const Point& x) {
      return x.size() < sets.size() ? extension(x) : extension(x) + vanishing(field, sets, x) * factor(x);
    };
  }
  return plan.hidingVariables == 0 ? message
                                   : commit(protocol.field, message, variables, protocol.hiding(), draw);
}

} // namespace spc::ipcp

#include "runtime/ipcp/prover/prover.h"

#include "runtime/ipcp/messages/sumcheck.h"
#include "runtime/ipcp/prover/recomputed_values.h"
#include "runtime/ipcp/prover/stored_values.h"

namespace spc::ipcp {
namespace {

/// The rounds over g all ask for the same value of the plain part, and those over x for the same
/// sums of R.
Polynomial rememberingLast(Polynomial polynomial) {
  return [polynomial = std::move(polynomial), last = std::optional<Claim>()](const Point& prefix) mutable {
    if (!last || last->point != prefix)
      last = Claim{prefix, polynomial(prefix)};
    return last->value;
  };
}

} // namespace

Prover::Prover(Statement statement, const Witnesses& witnesses, ProverChannel& channel, ProverOracle& oracle)
    : Walk(std::move(statement), channel), protocol_(statement_.protocol), oracle_(oracle) {
  if (protocol_.plan.schedule.recomputes)
    values_ = std::make_unique<RecomputedValues>(statement_, witnesses);
  else
    values_ = std::make_unique<StoredValues>(statement_, witnesses);
}

void Prover::prove(uint32_t repetition) {
  repetition_ = repetition;
  run();
}

Point Prover::runSumcheck(const VertexSum& sum) {
  const VertexPlan& vertex = sum.vertex;
  if (vertex.method() == VertexPlan::Method::Plain)
    return proveSum(channel_, sum.variables(), summandOf(sum), Draw::Anywhere);
  if (vertex.method() == VertexPlan::Method::Weak)
    return proveStatedWeakSum(channel_, sum.variables(), summandOf(sum), polynomial(*vertex.mask));
  return proveStrongSum(channel_, sum.variables(), summandOf(sum),
                        {protocol_.hiding(), polynomial(*vertex.mask), polynomial(*vertex.auxiliary)});
}

void Prover::openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) {
  channel_.sendElement(oracleAt(auxiliary, {}));
  proveOpening(channel_, {protocol_.hiding(), polynomial(vertex.edges[0].target), polynomial(auxiliary)},
               claim.point);
}

Polynomial Prover::summandOf(const VertexSum& sum) {
  auto noise = [this, &sum](const Edge& edge, const Point& prefix) {
    return edge.to == Edge::To::Vertex ? noiseAt(edge.target, sum.project(edge, prefix))
                                       : protocol_.field.zero();
  };
  Polynomial plain = rememberingLast(
      sum.vertex.kind == VertexPlan::Kind::Witness ? commitmentSummand(sum) : values_->summand(sum, noise));
  std::vector<Polynomial> randomisers(sum.claims.size());
  for (size_t j = 0; j < randomisers.size(); ++j)
    randomisers[j] = rememberingLast([this, &sum, j](const Point& g) {
      return oracleAt(*sum.vertex.randomiser, join(sum.claims[j].point, g));
    });
  return [&sum, plain = std::move(plain), randomisers = std::move(randomisers)](const Point& prefix) {
    return sum.randomise(prefix, plain(head(prefix, sum.vertex.variables.size())),
                         [&](size_t j, const Point& g) { return randomisers[j](g); });
  };
}

// The commitment's degree in each witness variable is that of an extension. Summing such a variable
// against a Lagrange polynomial therefore substitutes the claim's coordinate for it.
Polynomial Prover::commitmentSummand(const VertexSum& sum) {
  return [this, &sum](const Point& prefix) {
    Element total = protocol_.field.zero();
    for (size_t j = 0; j < sum.claims.size(); ++j)
      total += sum.claimWeight(j, prefix) *
               oracleAt(sum.vertex.edges[0].target, join(prefix, tail(sum.claims[j].point, prefix.size())));
    return total;
  };
}

Element Prover::extensionAt(uint32_t vertex, const Point& point) {
  return values_->extensionAt(vertex, point) + noiseAt(vertex, point);
}

Element Prover::noiseAt(uint32_t vertex, const Point& point) {
  const VertexPlan& plan = protocol_.plan.vertices[vertex];
  if (plan.method() == VertexPlan::Method::Direct)
    return oracleAt(plan.edges[0].target, point) - values_->extensionAt(vertex, point);
  if (!plan.randomiser)
    return protocol_.field.zero();
  return vanishing(protocol_.field, protocol_.sets(plan.layout.sets), point) *
         oracleAt(*plan.randomiser, point);
}

Element Prover::oracleAt(OracleId oracle, const Point& prefix) {
  return oracle_.sum(repetition_, oracle, prefix);
}

Polynomial Prover::polynomial(OracleId oracle) {
  return [this, oracle](const Point& prefix) { return oracleAt(oracle, prefix); };
}

} // namespace spc::ipcp

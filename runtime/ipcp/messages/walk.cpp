#include "runtime/ipcp/messages/walk.h"

#include "runtime/ipcp/messages/sumcheck.h"

namespace spc::ipcp {

void Walk::run() {
  const std::vector<VertexPlan>& vertices = statement_.protocol.plan.vertices;
  claims_.assign(vertices.size(), {});
  statement_.setChallenges([&](const std::string&, uint64_t count) { return channel_.challenges(count); });
  prepare();
  for (size_t id = vertices.size(); id-- > 0;)
    visit(vertices[id], std::move(claims_[id]));
}

void Walk::visit(const VertexPlan& vertex, Claims claims) {
  if (vertex.role != VertexPlan::Role::Inner)
    claims.push_back(rootClaim(statement_, vertex, channel_.challenges(vertex.layout.sets.size())));
  if (vertex.method() == VertexPlan::Method::Curve)
    return restrictWitness(witnessCurve(statement_.protocol, vertex, claims), vertex.edges[0].target, claims);
  if (vertex.method() == VertexPlan::Method::Direct) {
    for (uint32_t j = 0; j < claims.size(); ++j)
      openDirectly(vertex, *vertex.auxiliary + j, claims[j]);
    return;
  }

  Elements coefficients = channel_.challenges(claims.size());
  VertexSum sum(statement_, vertex, std::move(claims), std::move(coefficients));
  Point point = runSumcheck(sum);
  for (const Edge& edge : vertex.edges) {
    if (edge.to == Edge::To::Public)
      continue;
    Point projected = sum.project(edge, point);
    Element value = statedEdge(edge, projected);
    channel_.sendElement(value);
    if (edge.to == Edge::To::Vertex)
      claims_[edge.target].push_back({projected, value});
  }
  if (vertex.randomiser)
    sendRestriction(sum.randomiserCurve(point), *vertex.randomiser);
}

Element Walk::edgeValue(const Edge& edge, const Point& point) {
  return edge.to == Edge::To::Oracle ? oracleAt(edge.target, point) : extensionAt(edge.target, point);
}

void Walk::sendRestriction(const Curve& curve, OracleId oracle) {
  proveRestriction(channel_, curve, [&](const Point& point) { return oracleAt(oracle, point); });
}

} // namespace spc::ipcp

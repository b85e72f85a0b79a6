#include "runtime/ipcp/verifier/vertex_sum.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/verifier/addition.h"

namespace spc::ipcp {

VertexSum::VertexSum(const Statement& statement, const VertexPlan& vertex, Claims claims,
                     Elements coefficients)
    : statement(statement), vertex(vertex), claims(std::move(claims)), protocol_(statement.protocol),
      coefficients_(std::move(coefficients)), ownSets_(protocol_.sets(vertex.layout.sets)),
      sumSets_(setsOf(protocol_.variables(vertex.variables))) {}

Variables VertexSum::variables() const {
  return join(protocol_.variables(vertex.variables), vertex.randomiser ? protocol_.hiding() : Variables());
}

Element VertexSum::total() const {
  Element sum = protocol_.field.zero();
  for (size_t j = 0; j < claims.size(); ++j)
    sum += coefficients_[j] * claims[j].value;
  return sum;
}

Sets VertexSum::weightSets() const { return vertex.kind == VertexPlan::Kind::Wired ? sumSets_ : ownSets_; }

Table VertexSum::weights() const {
  WritableTable own(protocol_.field, Over::Extension, vertex.layout.paddedEntries());
  for (size_t j = 0; j < claims.size(); ++j)
    addScaled(own, coefficients_[j], lagrangeWeights(protocol_.field, ownSets_, claims[j].point));
  if (vertex.kind != VertexPlan::Kind::Wired)
    return own;
  WritableTable moved(protocol_.field, Over::Extension,
                      protocol_.plan.layoutOf(vertex.edges[0]).paddedEntries());
  scatterAdd(moved, statement.wiring(vertex.source), own);
  return moved;
}

Element VertexSum::weightAt(const Point& point) const {
  const Addition* addition = nullptr;
  if (vertex.kind == VertexPlan::Kind::Wired) {
    const std::optional<Addition>& planned = protocol_.plan.schedule.additions[vertex.source];
    if (!planned)
      return extensionOf(weights(), sumSets_)(head(point, sumSets_.size()));
    addition = &*planned;
  }
  Element sum = protocol_.field.zero();
  for (size_t j = 0; j < claims.size(); ++j)
    sum += addition ? coefficients_[j] *
                          wiringAt(protocol_.field, *addition, {ownSets_, claims[j].point}, {sumSets_, point})
                    : claimWeight(j, point);
  return sum;
}

Element VertexSum::claimWeight(size_t j, const Point& prefix) const {
  Element weight = coefficients_[j];
  for (size_t i = 0; i < std::min(ownSets_.size(), prefix.size()); ++i)
    weight *= dot(ownSets_[i]->lagrange(claims[j].point[i]), ownSets_[i]->lagrange(prefix[i]));
  return weight;
}

Point VertexSum::project(const Edge& edge, const Point& point) const {
  if (edge.to == Edge::To::Oracle)
    return head(point, vertex.variables.size());
  Sets sets = protocol_.sets(protocol_.plan.layoutOf(edge).sets);
  Point projected;
  for (size_t i = 0; i < sets.size(); ++i) {
    const Projection& projection = edge.projections[i];
    projected.push_back((projection.isVariable ? point : sets[i]->elements()).at(projection.value));
  }
  return projected;
}

Element VertexSum::plainAt(const Point& point, const std::function<Element(const Edge&)>& edgeValue) const {
  std::vector<Table> operands;
  for (const Edge& edge : vertex.edges) {
    bool isPublic = edge.to == Edge::To::Public;
    Element value = isPublic ? statement.valueAt(edge.target, project(edge, point)) : edgeValue(edge);
    operands.push_back(Table::of(protocol_.field, {value}));
  }
  WritableTable combined(protocol_.field, Over::Extension, 1);
  combine(protocol_, vertex, combined, operands);
  return weightAt(point) * combined[0];
}

Element VertexSum::randomise(const Point& prefix, const Element& plain,
                             const std::function<Element(size_t, const Point&)>& randomiser) const {
  if (!vertex.randomiser)
    return plain;
  const Field& field = protocol_.field;
  Point x = head(prefix, sumSets_.size()), g = tail(prefix, sumSets_.size());
  Element noise = field.zero();
  for (size_t j = 0; j < claims.size(); ++j)
    noise += coefficients_[j] * vanishing(field, ownSets_, claims[j].point) * randomiser(j, g);
  return firstTermSelector(field, setsOf(protocol_.hiding()), g) * plain +
         firstTermSelector(field, sumSets_, x) * noise;
}

Curve VertexSum::randomiserCurve(const Point& point) const {
  return {protocol_.field, claims, tail(point, sumSets_.size()),
          protocol_.oracleVariables(*vertex.randomiser)};
}

Claim rootClaim(const Statement& statement, const VertexPlan& vertex, Point point) {
  Element value = vertex.role == VertexPlan::Role::Output ? statement.valueAt(vertex.claimed, point)
                                                          : statement.protocol.field.zero();
  return {std::move(point), value};
}

Curve witnessCurve(const Protocol& protocol, const VertexPlan& vertex, const Claims& claims) {
  return {protocol.field, claims, {}, protocol.oracleVariables(vertex.edges[0].target)};
}

void combine(const Protocol& protocol, const VertexPlan& vertex, const WritableTable& out,
             const std::vector<Table>& operands) {
  if (!vertex.combiner)
    return out.assign(operands.at(0));
  std::vector<abi::Stream> streams;
  streams.reserve(operands.size());
  for (const Table& operand : operands)
    streams.push_back(operand.stream());
  abi::OutStream result = out.stream();
  protocol.program.function<abi::Kernel> (*vertex.combiner)(&result, streams.data(), vertex.constants.data(),
                                                            out.size(), 1, 0);
}

} // namespace spc::ipcp

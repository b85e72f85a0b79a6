#pragma once

#include "runtime/ipcp/verifier/vertex_sum.h"

namespace spc::ipcp {

/// One repetition's messages, in the order in which the verifier expects them. The prover and the
/// simulator differ only in where the values come from.
class Walk {
public:
  Walk(Statement statement, ProverChannel& channel) : statement_(std::move(statement)), channel_(channel) {}
  virtual ~Walk() = default;

  void run();

protected:
  /// The value of an edge that is not public.
  Element edgeValue(const Edge& edge, const Point& point);

  Statement statement_;
  ProverChannel& channel_;

private:
  /// Is called once the program's challenges are known.
  virtual void prepare() {}
  /// Runs the vertex's sumcheck, and returns its point.
  virtual Point runSumcheck(const VertexSum& sum) = 0;
  /// Opens a witness's commitment at a claim, with this auxiliary oracle.
  virtual void openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) = 0;
  /// A vertex's extension, randomised if the vertex is.
  virtual Element extensionAt(uint32_t vertex, const Point& point) = 0;
  virtual Element oracleAt(OracleId oracle, const Point& prefix) = 0;

  // Only a dishonest prover departs from these two.
  /// The value that it sends for an edge.
  virtual Element statedEdge(const Edge& edge, const Point& point) { return edgeValue(edge, point); }
  /// The polynomial that it sends along the curve through the claims on a witness that is not hidden.
  virtual void restrictWitness(const Curve& curve, OracleId oracle, const Claims& /*claims*/) {
    sendRestriction(curve, oracle);
  }

  void visit(const VertexPlan& vertex, Claims claims);
  void sendRestriction(const Curve& curve, OracleId oracle);

  std::vector<Claims> claims_;
};

} // namespace spc::ipcp

#pragma once

#include "runtime/ipcp/verifier/oracle_access.h"
#include "runtime/ipcp/verifier/vertex_sum.h"

namespace spc::ipcp {

/// The verifier of sum-product circuit evaluation and satisfaction, with or without zero knowledge.
class Verifier {
public:
  /// The statement has its outputs. `coins` choose the lines of the tests, which the prover never sees.
  Verifier(Statement statement, VerifierChannel& channel, VerifierOracle& oracle, Random& coins, Trust trust);

  /// One repetition. Throws Rejected.
  void verify(uint32_t repetition);

private:
  void checkVertex(const VertexPlan& vertex, Claims claims);
  void checkSum(const VertexSum& sum);
  /// Runs the vertex's kind of sumcheck, and gives its claim on the summand.
  Claim reduceSum(const VertexSum& sum);
  void checkOpenWitness(const VertexPlan& vertex, const Claims& claims);
  void checkDirectWitness(const VertexPlan& vertex, const Claims& claims);
  /// Receives an edge's value, and passes the claim on to its target.
  Element receiveEdge(const Edge& edge, const Point& point);
  UntrustedOracle untrusted(OracleId oracle);
  Reader reader(OracleId oracle);

  Statement statement_;
  const Protocol& protocol_;
  VerifierChannel& channel_;
  VerifierOracle& oracle_;
  Random& coins_;
  Trust trust_;
  uint32_t repetition_ = 0;
  std::vector<Claims> claims_;
};

} // namespace spc::ipcp

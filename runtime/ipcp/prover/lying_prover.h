#pragma once

#include "runtime/ipcp/messages/sumcheck.h"
#include "runtime/ipcp/prover/prover.h"

namespace spc::ipcp {

/// Defends a false output or a false assert, with oracles that are honest polynomials.
///
/// The *excess* is by how much the verifier's running claim exceeds the truth. The prover passes every check
/// by pushing the excess into its next message, and chooses that message so that as many challenges as
/// possible make the excess zero. From then on it is honest, and it wins.
class LyingProver final : public Prover {
public:
  using Prover::Prover;

private:
  Point runSumcheck(const VertexSum& sum) override;
  void openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) override;
  Element statedEdge(const Edge& edge, const Point& point) override;
  void restrictWitness(const Curve& curve, OracleId oracle, const Claims& claims) override;

  /// Sends a mask's total, less the excess. That makes up for it if rho is 1.
  void sendMaskTotal(const Polynomial& mask, const Element& excess);
  /// Looks for a false value of one edge that adds `excess` to the summand at `point`.
  bool passToEdge(const VertexSum& sum, const Point& point, const Element& excess);

  /// The edge of the current vertex that has a false value, if any.
  const Edge* falseEdge_ = nullptr;
  Element falseValue_;
};

} // namespace spc::ipcp

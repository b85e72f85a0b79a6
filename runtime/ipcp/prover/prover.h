#pragma once

#include "runtime/ipcp/messages/walk.h"
#include "runtime/ipcp/prover/witnesses.h"

namespace spc::ipcp {

/// The prover of sum-product circuit evaluation and satisfaction, with or without zero knowledge.
class Prover : protected Walk {
public:
  /// The statement has its outputs, and the oracle commits to the witnesses.
  Prover(Statement statement, const Witnesses& witnesses, ProverChannel& channel, ProverOracle& oracle);
  ~Prover() override = default;

  /// One repetition. Throws Aborted.
  void prove(uint32_t repetition);

protected:
  /// The partial sums of what the vertex's sumcheck adds up. Each prefix must extend the last but for its
  /// end.
  Polynomial summandOf(const VertexSum& sum);
  Polynomial polynomial(OracleId oracle);

  const Protocol& protocol_;

private:
  void prepare() override { values_->prepare(); }
  Point runSumcheck(const VertexSum& sum) override;
  void openDirectly(const VertexPlan& vertex, OracleId auxiliary, const Claim& claim) override;
  Element extensionAt(uint32_t vertex, const Point& point) override;
  Element oracleAt(OracleId oracle, const Point& prefix) override;

  /// What randomising adds to a vertex's extension.
  Element noiseAt(uint32_t vertex, const Point& point);
  Polynomial commitmentSummand(const VertexSum& sum);

  ProverOracle& oracle_;
  std::unique_ptr<VertexValues> values_;
  uint32_t repetition_ = 0;
};

} // namespace spc::ipcp

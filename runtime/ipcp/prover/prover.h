#pragma once

#include "runtime/ipcp/prover/walk.h"
#include "runtime/ipcp/prover/witnesses.h"

namespace spc::ipcp {

/// The prover of sum-product circuit evaluation and satisfaction, with or without zero knowledge.
class Prover : private Walk {
public:
  /// The statement has its outputs, and the oracle the witnesses.
  Prover(Statement statement, const Witnesses& witnesses, ProverChannel& channel, ProverOracle& oracle);

  /// One repetition. Throws Aborted.
  void prove(uint32_t repetition);

private:
  void prepare() override;
  Point runSumcheck(const VertexSum& sum) override;
  Element extensionAt(uint32_t vertex, const Point& point) override;
  Element oracleAt(OracleId oracle, const Point& prefix) override;

  /// What randomising adds to a vertex's extension.
  Element noiseAt(uint32_t vertex, const Point& point);
  /// The partial sums of weight times combiner. Each prefix must extend the last but for its end.
  Polynomial plainSummand(const VertexSum& sum);
  Polynomial commitmentSummand(const VertexSum& sum);
  Polynomial polynomial(OracleId oracle);

  const Protocol& protocol_;
  ProverOracle& oracle_;
  uint32_t repetition_ = 0;
  /// Of each vertex but the outputs and assertions.
  std::vector<Table> tables_;
  bool evaluated_ = false;
};

} // namespace spc::ipcp

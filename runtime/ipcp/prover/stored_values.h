#pragma once

#include "runtime/ipcp/prover/vertex_values.h"

namespace spc::ipcp {

/// Keeps every vertex's table, so that a sumcheck takes time linear in its vertex.
class StoredValues final : public VertexValues {
public:
  /// The statement must outlive it.
  StoredValues(const Statement& statement, const Witnesses& witnesses);

  void prepare() override;
  Element extensionAt(uint32_t vertex, const Point& point) override;
  Polynomial summand(const VertexSum& sum, Noise noise) override;

private:
  const Statement& statement_;
  /// Of each vertex but the outputs and assertions.
  std::vector<Table> tables_;
  bool evaluated_ = false;
};

} // namespace spc::ipcp

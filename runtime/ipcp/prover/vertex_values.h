#pragma once

#include "runtime/ipcp/verifier/vertex_sum.h"

namespace spc::ipcp {

/// The padded table of each witness vertex, over E, by the vertex's place in the plan.
using Witnesses = std::map<uint32_t, Table>;

/// How the prover gets at the vertices' entries: from tables, or by computing them again each time.
class VertexValues {
public:
  /// What randomising adds to the extension of an edge's target, at the point that a prefix gives the edge.
  using Noise = std::function<Element(const Edge&, const Point& prefix)>;

  virtual ~VertexValues() = default;
  /// Is called in each repetition, once the statement has the program's challenges.
  virtual void prepare() {}
  /// Without noise.
  virtual Element extensionAt(uint32_t vertex, const Point& point) = 0;
  /// The partial sums of weight times combiner. Each prefix must extend the last but for its end. `sum` must
  /// outlive the result.
  virtual Polynomial summand(const VertexSum& sum, Noise noise) = 0;
};

} // namespace spc::ipcp

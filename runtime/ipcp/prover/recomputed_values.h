#pragma once

#include "runtime/ipcp/prover/reading.h"
#include "runtime/ipcp/prover/vertex_values.h"

namespace spc::ipcp {

/// The prover in polynomial space, as in the paper's Theorem 10.2. It keeps no vertex's table. Whenever it
/// needs an entry, it computes that from the vertex's equation, and so on down to the inputs. It works on
/// blocks of entries of a fixed size, so its memory is a block for each edge on a path through the circuit.
class RecomputedValues final : public VertexValues {
public:
  /// The statement must outlive it.
  RecomputedValues(const Statement& statement, Witnesses witnesses)
      : statement_(statement), protocol_(statement.protocol), witnesses_(std::move(witnesses)) {}

  /// At these padded positions.
  Table entries(uint32_t vertex, const Positions& positions) const;
  Element extensionAt(uint32_t vertex, const Point& point) override;
  Polynomial summand(const VertexSum& sum, Noise noise) override;

private:
  Table targetEntries(const Edge& edge, const Positions& positions) const;
  Table wiredEntries(const VertexPlan& vertex, const Positions& positions) const;
  /// The combiner at points on all of the vertex's variables.
  Table termsAt(const VertexPlan& vertex, const std::vector<Reading>& edges, const Positions& points) const;
  /// How each edge is read, when the first `bound` variables are field elements.
  std::vector<Reading> readingsOf(const VertexPlan& vertex, size_t bound) const;
  /// The places in `points` at which no selector among the combiner's factors is zero.
  Positions selected(const VertexPlan& vertex, const std::vector<Reading>& edges,
                     const Positions& points) const;
  /// The summand's partial sums at prefixes that differ in their last coordinate only.
  Table partialSums(const VertexSum& sum, const Noise& noise, const std::vector<Point>& prefixes) const;
  /// The sum's weights, with a row for each prefix and an entry for each point on the other variables.
  std::function<Table(const Positions&)> weightsOf(const VertexSum& sum,
                                                   const std::vector<Point>& prefixes) const;

  const Statement& statement_;
  const Protocol& protocol_;
  Witnesses witnesses_;
};

} // namespace spc::ipcp

#pragma once

#include "runtime/ipcp/verifier/vertex_sum.h"

namespace spc::ipcp {

/// A vertex's edges as tables on its variables, of which the first few may be fixed.
class Grid {
public:
  /// `tables` holds the table of each vertex that an edge reads.
  Grid(const Statement& statement, const VertexPlan& vertex, const std::vector<Table>& tables);

  /// Fixes the first open variable. Once it has fixed all of an edge's variables, it adds to that
  /// edge's value what `noise` gives.
  Grid bind(const Element& value, const std::function<Element(const Edge&)>& noise) const;
  /// The combiner, summed over all open variables but the first `kept`.
  Table sumOut(size_t kept) const;

private:
  struct Operand {
    Table table;
    /// The variable of each axis, in increasing order. A variable may have several axes.
    std::vector<uint32_t> axes;
  };

  Operand arrange(const Table& table, const Edge& edge) const;
  /// How far each open variable moves in an operand's table.
  std::vector<uint64_t> stridesOf(const Operand& operand) const;

  const Protocol* protocol_;
  const VertexPlan* vertex_;
  Sets sets_;
  std::vector<Operand> operands_;
  uint32_t bound_ = 0;
};

} // namespace spc::ipcp

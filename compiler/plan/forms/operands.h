#pragma once

#include "compiler/ir/analysis.h"
#include "compiler/plan/forms/scalar_function.h"
#include "compiler/plan/forms/space.h"

namespace spc::plan {

/// Plans the arguments of one vertex's combiner. Each is zero where one of its variables is padding.
class OperandPlanner {
public:
  OperandPlanner(const ir::Circuit& circuit, ScalarFunctions& scalars, const Space& space)
      : circuit_(circuit), scalars_(scalars), space_(space) {}

  abi::Operand read(ir::Expr read) const;
  /// For a FromInteger atom.
  abi::Operand formula(ir::Expr atom) const;
  /// One where the variable is not padding. `one` is that element.
  abi::Operand validity(ir::Expr variable, ir::Expr one) const;
  /// If the vertex only adds up entries of one table, by a scatter or a running sum: an operand
  /// that is the whole vertex.
  std::optional<abi::Operand> transfer(const ir::Summation& body) const;

private:
  struct AxisPlan;
  std::optional<AxisPlan> copyBits(ir::Expr index, const abi::Variable& axis) const;
  abi::Link gather(ir::Expr read, const std::vector<size_t>& axes) const;
  void keepPaddingOut(abi::Edge& edge, const abi::Variable& axis) const;

  const ir::Circuit& circuit_;
  ScalarFunctions& scalars_;
  const Space& space_;
};

/// A dishonest prover chooses all of such a table, its padding too.
inline bool isPrivateLeaf(const ir::Definition& table) {
  return table.kind == ir::Kind::Witness || table.kind == ir::Kind::Committed || table.kind == ir::Kind::Hint;
}

} // namespace spc::plan

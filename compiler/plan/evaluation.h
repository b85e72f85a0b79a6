#pragma once

#include "compiler/plan/vertex_form.h"

namespace spc::plan {

/// Estimates, which take a sparse input to have eight entries for each index of its longest axis.
struct Cost {
  /// In field operations.
  double work = 0;
  /// That are kept.
  double entries = 0;
};

struct Evaluation {
  abi::EvaluationPlan plan;
  /// By table; only a vertex or a leaf has a form.
  std::vector<std::optional<VertexForm>> forms;
  std::vector<Cost> costs;
};

/// Plans how every table of a circuit in normal form is computed. The result suits every extension
/// of the field. Throws ir::CircuitError for a table that is too large.
Evaluation planEvaluation(const ir::Circuit& circuit, FunctionSet& functions);

/// With the inputs and the outputs filled in.
abi::Interface interfaceOf(const ir::Circuit& circuit);

/// The points that a join of the form's sparse factors is expected to have, among the bits of `mask`.
double joinedPoints(const abi::Summand& summand, uint64_t mask, const std::vector<Cost>& costs);

/// Throws ir::CircuitError if the cost is past a limit.
void refuseIfTooLarge(const ir::Definition& table, const Cost& cost);

} // namespace spc::plan

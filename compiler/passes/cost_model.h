#pragma once

#include "compiler/passes/algebra.h"
#include "compiler/passes/uses.h"

namespace spc::passes {

/// In operations of the base field.
struct Cost {
  double evaluate = 0, prove = 0;
  double total() const { return evaluate + prove; }
};

/// Estimates the prover's work, closely enough to rank two forms of one computation. It uses only
/// exactly rounded arithmetic, so that every machine makes the same choices.
///
/// A vertex is evaluated at every point of its free and summed variables. Its proof has rounds over
/// the summed variables and the free ones in which it is not linear, and one pass over each operand.
/// Sparse factors cut the points down to their join, and links cut them down to the tables.
class CostModel {
public:
  CostModel(const ir::Builder& build, const Uses& uses) : build_(build), uses_(uses) {}

  /// Of a vertex with this body, in which a nested Sum stands for a Read.
  Cost ofVertex(Expr body);
  /// The total for that vertex and for all the nested ones.
  double ofNested(Expr body);
  /// What a vertex pays on top for several claims, or for one through index arithmetic.
  static double ofMergingClaims(const ir::Definition& table);

  /// How many points its evaluation visits.
  double points(const ir::Summation& summation) { return join(summation).visited; }
  /// Whether this atom is kept as its non-zero entries, when it is a factor.
  bool isSparse(Expr atom) { return nonZeros(atom).has_value(); }
  /// Whether a vertex with this body has neither sparse factors nor links to gain from.
  bool isPlain(Expr body);
  /// Whether a vertex with this body is itself sparse, given one reader that has it as a factor.
  bool staysSparse(Expr body) { return nonZerosOfBody(body).has_value(); }

private:
  struct Join {
    bool sparse = false;
    double visited = 1, result = 1;
  };

  Cost estimate(Expr body);
  double ofOperands(Expr combiner);
  Join join(const ir::Summation& summation);
  std::optional<double> nonZeros(Expr atom);
  std::optional<double> nonZerosOfBody(Expr body);

  ir::Builder build_;
  const Uses& uses_;
  std::unordered_map<Expr, Cost> costs_;
  std::unordered_map<Expr, std::optional<double>> nonZeros_;
};

/// rewriteBodies, with a model of the circuit as it was at the start.
using CostRule = std::function<Expr(Editor& editor, CostModel& model, TableId owner, Expr body)>;
Circuit rewriteByCost(const Circuit& circuit, const CostRule& rule);

} // namespace spc::passes

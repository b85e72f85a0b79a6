#pragma once

#include "compiler/ir/circuit.h"
#include "compiler/plan/forms/functions.h"
#include "runtime/ipcp/plan/plan.h"

namespace spc::ipcp {

/// A vertex while it is planned.
struct Vertex {
  /// A node of the combiner.
  using Node = uint32_t;
  using Op = plan::Combiner::Op;

  Node read(const Edge& edge);
  Node constant(const mpz_class& spelling);
  Node apply(Op op, Node a, Node b) { return combiner.append(op, a, b); }
  /// Multiplies the whole combiner by the node that `makeFactor` adds.
  void multiplyBy(const std::function<Node()>& makeFactor);
  /// Appends a variable to the sum.
  Projection addVariable(SetId set);

  VertexPlan plan;
  ir::Location location;
  /// Its operands are the edges.
  plan::Combiner combiner;
  std::vector<mpz_class> constants;
};

/// constant + the sum of coefficient * index, with a coefficient for each axis of a wired table.
struct AffinePosition {
  mpz_class constant;
  std::vector<mpz_class> coefficients;
  /// It is taken modulo the source's size.
  bool wraps = false;
};

/// A circuit in the paper's terms: every index is a variable with a set, or a fixed element of one.
class Graph {
public:
  SetId setOf(const std::vector<mpz_class>& elements);
  /// A read, at one variable, of the public table on `set` that has these entries.
  Edge tableOn(SetId set, const std::vector<mpz_class>& entries, Projection variable);
  /// Sets each vertex's number of claims.
  void countClaims();

  /// Its vertices and oracles are filled in last.
  Plan plan{.sets = {{0, 1}}};
  /// Edges go to earlier vertices.
  std::vector<Vertex> vertices;
  /// By wiring, for those that have this form.
  std::vector<std::optional<AffinePosition>> positions;

private:
  std::map<std::pair<SetId, std::vector<mpz_class>>, uint32_t> smallTables_;
};

/// A vertex that reads all of `target`, a table with this layout, with a variable for each of its own.
Vertex readerOf(Edge::To to, uint32_t target, const Layout& layout);

} // namespace spc::ipcp

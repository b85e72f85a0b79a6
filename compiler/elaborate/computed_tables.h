#pragma once

#include "compiler/elaborate/context.h"

namespace spc::elaborate {

/// A hint, a leaf or a vertex on its way into the circuit.
struct ComputedTable {
  ir::Kind kind = ir::Kind::Vertex;
  std::string name;
  /// Of its name, and of its formula.
  Span declaration, written;
  std::optional<ir::Range> type;

  /// The entries so far: whether one is typed, and those that are integers, if all are.
  bool hasTypedEntry = false, hasElementEntry = false;
  std::optional<ir::Range> entryRange;

  /// Notes what the formula gives, for all entries or for those of one unrolled row, and gives its element,
  /// or an integer if the table may turn out to be wide.
  ir::Expr takeEntry(Context& context, const Operand& entry);
  /// Declares the table whose entries the view has, with whatever its type requires. Gives a view of it.
  View declare(Context& context, const View& entries) const;

private:
  /// The range of the integers whose images it holds, as far as its formula shows one that matters.
  std::optional<ir::Range> formulaRange() const;
  /// Each gives its entry at the variables, or an expression for it.
  ir::Expr declareProved(Context& context, const ir::Exprs& variables, ir::Expr body) const;
  ir::Expr declareInHint(Context& context, const ir::Exprs& variables, ir::Expr body) const;
  /// The same for an integer, if the table's range or its type is wide.
  ir::Expr declareWideVertex(Context& context, const ir::Exprs& variables, ir::Expr integer) const;
  ir::Expr declareWideHint(Context& context, const ir::Exprs& variables, ir::Expr integer) const;
  ir::Expr declareWideInHint(Context& context, const ir::Exprs& variables, ir::Expr integer) const;
  /// A read of scratch space that holds the element, or else the element itself.
  ir::Expr scratchInHint(Context& context, const ir::Exprs& variables, ir::Expr body) const;
  /// Of the range and the type, which must have some integer in common.
  ir::Range commonRange(Context& context, const ir::Range& range) const;
};

} // namespace spc::elaborate

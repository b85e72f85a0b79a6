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
  ir::Exprs integers;

  /// Notes what the formula gives, for all entries or for those of one unrolled row, and gives its element.
  ir::Expr takeEntry(Context& context, const Operand& entry);
  /// Declares the table whose elements the view has, with whatever its type requires. Gives a view of it.
  View declare(Context& context, const View& elements) const;

private:
  /// The range of the integers whose images it holds, as far as its formula shows one that matters.
  std::optional<ir::Range> formulaRange() const;
  /// Each gives its entry at the variables, or an expression for it.
  ir::Expr declareProved(Context& context, const ir::Exprs& variables, ir::Expr body) const;
  ir::Expr declareInHint(Context& context, const ir::Exprs& variables, ir::Expr body) const;
};

} // namespace spc::elaborate

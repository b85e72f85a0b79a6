#pragma once

#include "compiler/elaborate/context.h"

// What becomes of a table that is declared under a binder, in a branch or in a hint.
//
// The body of `for k: n`, and a circuit that is called under a binder, are evaluated once, with k as a
// variable. A table whose formula has that variable gains an axis for it, and so does an assert. A table
// without it is the same for every k, and is shared. That goes for challenges too: each k has its own assert,
// and one draw that exposes a false one is enough.
namespace spc::elaborate {

/// Says that the program needs a proof version with batches.
void requireBatches(Context& context, Span use);

/// The variables of binders around a table that its body has, outermost first, and then its own; or in
/// `with_batch_last` its own first.
ir::Exprs withOuterIndices(Context& context, ir::Expr body, const ir::Exprs& own, Span span);

/// `value` where every branch in progress is taken, and `otherwise` elsewhere. A hint computes no condition
/// of a branch that it does not reach.
ir::Expr onlyWhereTaken(Context& context, ir::Expr value, ir::Expr otherwise);

/// What an honest prover puts in a hint of this type, where its branch is not taken.
ir::Expr unusedEntry(const Context& context, const std::optional<ir::Range>& type);

/// Nothing constrains a hint in a branch that is not taken, and no result depends on it. So an audit assumes
/// that it has the element `otherwise` there, as an honest prover's does.
void assumeUnusedWhereNotTaken(Context& context, ir::TableId hint, ir::Expr otherwise, Span span);

/// Whether it reads a hint that is still being declared, other than the innermost `skipped` ones.
bool readsUnfinishedHint(Context& context, ir::Expr expr, size_t skipped = 0);

/// Watches the turns of an unrolled loop, and warns if many of them make the same tables.
class UnrolledLoop {
public:
  UnrolledLoop(Context& context, const ast::Binder& binder, bool isStatement);
  void endTurn();
  void finish() const;

private:
  Context& context_;
  const ast::Binder& binder_;
  bool isStatement_;
  size_t tablesSeen_, warningsAtStart_;
  uint64_t assignmentsSeen_;
  /// By the kinds and sizes of a turn's tables, and then its number of assignments: how many turns were so.
  std::map<std::vector<uint64_t>, uint64_t> turns_;
};

} // namespace spc::elaborate

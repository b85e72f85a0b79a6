#pragma once

#include "compiler/elaborate/context.h"

// What is particular to a hint's body. ir/checking_builder.h defines faults and checks.
//
// A value that folds to a constant must be usable at compile time, so it cannot carry a check. Its check is
// *deferred*: it waits in the context, and each branch, sum or table around it says when it is to be made.
namespace spc::elaborate {

/// Runs `work`, and gives all that it defers as one check.
template <class Work>
ir::Expr checksDeferredBy(Context& context, const Work& work) {
  Setting outer(context.deferredChecks, {});
  work();
  return context.builder.checkAll(context.deferredChecks);
}

/// The value, with a check that is made along with it. The check may be null.
Value withCheck(Context& context, ir::Expr check, Value value);
/// A constant that carries a check becomes a plain one, and the check is deferred.
Value deferCheckOfConstant(Context& context, Value value);

/// The body as it is declared, for the hint that is appended next. Its last indices are those by which it
/// reads itself as `own`, and those reads get its id.
ir::Expr finishHintBody(Context& context, const ir::Exprs& indices, ir::Expr body, ir::TableId own,
                        Span span);

/// Gives a hint of its own to each sum or maximum that lacks one of the indices, and for which `isMovable`
/// holds. Otherwise it would be computed again for each value of that index.
ir::Expr hoistReductions(Context& context, const ir::Exprs& indices, ir::Expr body, Span span,
                         const std::function<bool(ir::Expr)>& isMovable);

/// Declares a hint for a table that is to be searched or sorted inside another. Gives its entry at
/// `variables`.
ir::Expr declareScratch(Context& context, std::string name, const ir::Exprs& variables, ir::Expr body,
                        Span span);

/// `count` or `find`: Count or Find of an element among the entries of a view.
ir::Expr search(Context& context, ir::Op op, const Operand& table, const Operand& element);

} // namespace spc::elaborate

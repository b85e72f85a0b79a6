#pragma once

#include "compiler/ir/expr.h"
#include "compiler/syntax/source.h"

#include <unordered_map>
#include <unordered_set>

namespace spc::elaborate {

class Context;

/// Gives parts of an unrolled expression vertices of their own, which is called *naming* them.
///
/// A value is an expression, and each table that uses it holds a copy. So a loop that extends a value and
/// declares a table on it at each turn makes a circuit that is quadratic in the number of turns. Such a
/// program shows itself by walking over long expressions again and again. From then on, a part that has
/// been walked before is named when it is next used.
class LongExpressions {
public:
  explicit LongExpressions(Context& context) : context_(context) {}

  /// Takes the nodes of each expression that is walked.
  void noteWalk(const ir::Exprs& nodes);
  /// What to build on in place of an element or a typed integer: itself, or a Read of its vertex.
  ir::Expr shortened(ir::Expr element, syntax::Span use);
  /// A Read of a vertex that holds the expression. Null for a public integer, inside a hint, or if the vertex
  /// would be large.
  ir::Expr named(ir::Expr expr, syntax::Span use);

private:
  Context& context_;
  uint64_t longWalks_ = 0;
  std::unordered_set<ir::Expr> walked_;
  std::unordered_map<ir::Expr, ir::Expr> reads_;
  /// By vertex, about how many nodes it stands for; and how many the walks have been spared in all.
  std::unordered_map<ir::TableId, uint64_t> nodesBehind_;
  uint64_t nodesSpared_ = 0;
};

} // namespace spc::elaborate

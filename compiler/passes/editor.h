#pragma once

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/ir/reorder.h"

#include <unordered_map>

namespace spc::passes {

using ir::Circuit;
using ir::Expr;
using ir::Exprs;
using ir::Op;
using ir::TableId;

/// A circuit that a pass is changing. New tables go at the end, so every TableId holds until
/// `finish` puts each table after those that it reads.
class Editor {
public:
  explicit Editor(Circuit original);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  /// A Read of a new vertex over `variables`, which takes its name and place from `owner`.
  Expr tabulate(Expr expr, const Exprs& variables, TableId owner);
  /// The same over its free variables, in the owner's order if they are all the owner's.
  Expr tabulate(Expr expr, TableId owner);
  /// The same, made once for each expression.
  Expr lift(Expr expr, TableId owner);

  Circuit finish() const;

  Circuit circuit;
  const ir::Builder build{circuit};

private:
  std::unordered_map<Expr, Expr> lifted_;
  /// The last number used for each stem, as in `stem.3`.
  std::map<std::string, unsigned long> lastSuffix_;
};

using BodyRule = std::function<Expr(Editor& editor, TableId owner, Expr body)>;

/// Replaces the body of each Vertex and Leaf, those that the rule adds included.
Circuit rewriteBodies(const Circuit& circuit, const BodyRule& rule);

/// The same with a rule of Builder::rewrite, which sees elements only.
using NodeRule = std::function<Expr(Editor& editor, TableId owner, Expr node, const Exprs& operands)>;
Circuit rewriteElements(const Circuit& circuit, const NodeRule& rule);

/// Its free variables, ordered as the largest tables that it reads lay them out.
Exprs layoutOrder(Expr expr);

} // namespace spc::passes

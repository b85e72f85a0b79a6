#pragma once

#include "compiler/ir/expr.h"
#include "compiler/syntax/source.h"

#include <unordered_map>

namespace spc::elaborate {

/// What typed.h remembers from one expression to the next. These maps are only looked up, so the order of
/// pointers decides nothing.
struct TypedRecords {
  /// A sum of indices and numbers is a field element until it meets a typed integer. These are the ranges
  /// that such elements would have as integers.
  std::unordered_map<ir::Expr, ir::Range> exactSums;
  /// By the variables and then the entry of a view, the vertex that holds it.
  std::map<ir::Exprs, ir::Expr> stored;
};

} // namespace spc::elaborate

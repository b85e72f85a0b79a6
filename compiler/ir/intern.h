#pragma once

#include "compiler/ir/expr.h"

namespace spc::ir {

/// The one node equal to `node`, with its free variables and depth filled in. Thread-safe.
Expr intern(Node node);

/// Frees every node, for a process that compiles programs without end. No Expr may be used afterwards.
void forgetExpressions();

} // namespace spc::ir

#pragma once

#include "compiler/elaborate/context.h"

// Operators on whole tables.
namespace spc::elaborate {

/// Whether an operator on these works entry by entry: one is a table, or a list that holds a typed integer.
bool areTables(const Operands& operands);

/// The table whose entries `apply` makes of theirs. A scalar stands for a table full of it. If they are not
/// tables, this is just `apply`.
Value entrywise(Context& context, const Operands& operands, Span span,
                const std::function<Value(const Operands&)>& apply);

/// The rows of one table, and then those of the other.
Value joinTables(Context& context, const Operand& first, const Operand& second, Span span);

} // namespace spc::elaborate

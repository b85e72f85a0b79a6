#pragma once

#include "compiler/elaborate/context.h"

// Assertions that are not equations of field elements, and the operations that can fail.
//
// An operation *requires* something of its operands where it is written, whether or not its result is ever
// used. In a branch, the operand is first replaced by a harmless one wherever the branch is not taken. The
// requirement and the operation are then unconditional, so nothing later needs to know of branches.
namespace spc::elaborate {

/// What the binders so far range over.
struct Bound {
  Dimensions dimensions;
  ir::Exprs variables;
  /// For each dimension.
  std::vector<std::string> names;
};

struct Condition {
  ir::Form form = ir::Form::Condition;
  /// An integer that must be 1, and is otherwise 0.
  ir::Expr holds = nullptr;
  std::string message;
  /// Scalars of either type, each with its label.
  std::vector<std::pair<std::string, ir::Expr>> shown;
};

/// Asserts it at each value of its variables, which `bound` need not all list, and in every branch.
void declareCondition(Context& context, const Condition& condition, Bound bound, Span span);
/// Likewise for two elements, but only where the branches in progress are taken.
void declareEquation(Context& context, ir::Expr left, ir::Expr right, std::string message, Bound bound,
                     Span span);

/// Puts before the binders those of the variables that they lack.
void addOuterIndices(const Context& context, Bound& bound, const ir::Exprs& variables);
/// The operand's source, on one line and cut short.
std::string labelOf(Span span);

/// The integer that is 1 where every branch in progress is taken, and 0 elsewhere.
ir::Expr whereTaken(Context& context);
/// 1 where the integer is in the range, and 0 elsewhere.
ir::Expr isWithin(const Context& context, ir::Expr integer, const ir::Range& range);

/// The divisor to use, once it is required not to be zero.
ir::Expr requiredDivisor(Context& context, ir::Expr divisor, Span span);
/// The position to read, once the index is required to be below `size`. Null if the index is untyped, and is
/// not known to be in range wherever untyped conditions let it be reached.
ir::Expr requiredIndex(Context& context, ir::Expr index, uint64_t size, Span span);

/// Declares that the table with this name is in its type. That says nothing of which value a hint has.
void declareTypeCondition(Context& context, Condition condition, std::string name, const ir::Range& type,
                          Span span);

} // namespace spc::elaborate

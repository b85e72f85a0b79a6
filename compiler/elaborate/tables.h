#pragma once

#include "compiler/elaborate/context.h"

// Dimensions, and views of tables and lists.
namespace spc::elaborate {

/// A size, a domain, a power of a domain, or a list of these.
Dimensions asDimensions(Context& context, const Operand& operand);
/// A size as a number, and anything else as a domain or its power.
Value fromDimension(const Dimension& dimension);
/// `[4, H^2]`.
std::string showDimensions(const Context& context, const Dimensions& dimensions);
/// The extents of a table that has been declared.
std::vector<uint64_t> shapeOf(const Dimensions& dimensions);
/// One for each axis.
ir::Exprs freshVariables(Context& context, const Dimensions& dimensions, Span span);

/// All of a declared table, through Read or Lookup.
View viewOf(Context& context, ir::Op access, ir::TableId table, const Dimensions& dimensions, Span span);
/// The Read or Lookup that an entry is, without any check or type around it. Null if it is anything else.
ir::Expr accessOf(ir::Expr entry);
/// Whether each entry is that of a declared table at the same position, as in `t` and in `t[0..2]`.
bool isPlainRead(const View& view);
/// The declared table, if the view is all of one.
std::optional<ir::TableId> wholeTable(const Context& context, const View& view);
/// A table, a list that is read like one, or a scalar as a table of no dimensions.
View asView(Context& context, const Operand& operand);

/// With a position for each axis. They are not checked.
ir::Expr entryOf(Context& context, const View& view, const ir::Exprs& positions, Span span);
/// What is left when the axes of the first `dimensions` dimensions have these positions.
Value rowOf(Context& context, const View& view, ir::Exprs positions, size_t dimensions, Span span);
/// The same entries in row-major order.
Value reshape(Context& context, const View& view, const Dimensions& dimensions, Span span);
/// Between scalars, lists of one length, or tables of the same dimensions.
Value select(Context& context, ir::Expr condition, const Operand& ifTrue, const Operand& ifFalse, Span span);

} // namespace spc::elaborate

#pragma once

#include "compiler/elaborate/context.h"

// The built-in types, and the functions that are particular to typed integers.
namespace spc::elaborate {

/// `bool`, `u8` and the like.
std::vector<std::pair<std::string, Value>> namedTypes();

Value callUint(Context& context, const Operands& arguments, Span span);
Value callSint(Context& context, const Operands& arguments, Span span);
Value callBytes(Context& context, const Operands& arguments, Span span);
Value callAll(Context& context, const Operands& arguments, Span span);
Value callAny(Context& context, const Operands& arguments, Span span);
/// pow(a, e, m). With a negative e it is 0 unless a has an inverse.
Value callPow(Context& context, const Operands& arguments, Span span);
Value callSort(Context& context, const Operands& arguments, Span span);

/// Of a private integer, by one comparison.
Value absoluteValue(Context& context, const Operand& integer, Span span);
/// Min or Max over all the entries of a typed table.
Value extremeEntry(Context& context, ir::Op op, const View& table, Span span);

} // namespace spc::elaborate

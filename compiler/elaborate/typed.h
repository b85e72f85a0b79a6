#pragma once

#include "compiler/elaborate/context.h"

// Types, and what keeps a typed integer exact.
//
// The proof sees an integer only as its image in the field. Images respect + - and *, so those are never
// wrong, however large a range grows. But an image tells its integer only if the range *fits*: it has no more
// integers than the field has elements. Any other integer is *wide*, and a table holds its limbs.
namespace spc::elaborate {

/// Whether it is a range, and so could be a type.
inline bool isRange(const Value& value) { return value.is<Interval>() || value.is<WideRange>(); }
/// Of a range.
ir::Range rangeOf(const Value& range);
/// A range that is not empty. The field must be prime.
ir::Range asType(Context& context, const Operand& type);
/// Says that the program needs a proof version with typed integers.
void requireTypedIntegers(Context& context, Span use);

bool fitsField(const Context& context, const ir::Range& range);
/// Whether the value is a typed integer, or a table of them, whose range does not fit.
bool isWide(const Context& context, const Value& value);
/// A sum of indices is computed in the field, so it is an integer only if its range fits.
void requireExactSum(Context& context, const ir::Range& range, Span use, std::string_view what);

/// The result of an operation with a typed operand. It stays typed even if it has folded to a constant.
Value typedResult(Context& context, const Value& result, Span span);

/// The range of an integer, or of a sum of indices that is a field element for now.
std::optional<ir::Range> exactRange(const Context& context, const Value& value);
/// Notes the range that such a sum, or arithmetic on one, has.
void noteExactSum(Context& context, const Value& element, const std::function<ir::Range()>& range);
/// Beside a typed integer, such a sum is an integer too. Anything else stays as it is.
Operand besideTyped(Context& context, const Operand& operand, const Operand& other);

/// An integer that is known to lie in the range, or else has made the statement false.
ir::Expr narrowed(Context& context, ir::Expr integer, const ir::Range& range);
/// An element as the integer that is nearest to the range. Every element is one, so this assumes nothing.
ir::Expr integerNear(Context& context, ir::Expr element, const ir::Range& range, Span span);

/// The entry of a view, read from a vertex that holds it. The vertex also has an axis for each outer index.
ir::Expr storedEntry(Context& context, const View& view, Span span);

} // namespace spc::elaborate

#pragma once

#include "compiler/elaborate/context.h"

// The built-in functions with which the standard library examines its arguments. Their answers sharpen from
// one release to the next, so no other program may call them.
//
// But for `assert_within` and `with_batch_last`, none of them declares a table, not even for a list of
// constants: that would change what is proved.
namespace spc::elaborate {

/// `provenance(t)`: "constant" if the program alone fixes t, "public" if its public inputs do, and else
/// "private", which includes hints and challenges.
Value callProvenance(Context& context, const Operands& arguments, Span span);

/// `number_range(t)`: `{low, high, are_whole}` for the entries of t that are numbers or integers, before the
/// ring map. Both ends are included. It is `{}` if there are none, or their range is too costly to find.
Value callNumberRange(Context& context, const Operands& arguments, Span span);

/// `stated_range(t)`: the same for all entries, where a field element has the range that was recorded for it.
/// It is `{}` unless each has one.
Value callStatedRange(Context& context, const Operands& arguments, Span span);

/// `record_between(t, low, high)`: the library vouches that its asserts give low <= t < high.
Value callRecordBetween(Context& context, const Operands& arguments, Span span);

/// `is_known_between(t, low, high)`: whether low <= t < high follows from what is recorded.
Value callIsKnownBetween(Context& context, const Operands& arguments, Span span);

/// `is_typed(t)`: whether every entry is an integer, and some entry is typed.
Value callIsTyped(Context& context, const Operands& arguments, Span span);

/// `assert_within(t, low, high, message, shown)`: asserts low <= t < high, and gives t as typed integers. A
/// failure shows the entry of `shown`, which has t's shape.
Value callAssertWithin(Context& context, const Operands& arguments, Span span);

/// `repeats_a_constant(t)`: whether two entries of the vector t are known to be the same constant, or may be
/// for some index of a batch.
Value callRepeatsAConstant(Context& context, const Operands& arguments, Span span);

/// `blame_caller(message)`: like `error`, but placed at the program's call into the library.
Value callBlameCaller(Context& context, const Operands& arguments, Span span);

/// `remembered(f, n)`: f(n), worked out once for each program. Nothing but n and the field may decide it.
Value callRemembered(Context& context, const Operands& arguments, Span span);

/// `with_batch_last(c)`: calls c(), whose tables and asserts get a batch's axes after their own, and not
/// before. Vectors then run along the batch, which suits a circuit of short tables. It may declare untyped
/// vertices, hints and equations, but may not search, sort or scan.
Value callWithBatchLast(Context& context, const Operands& arguments, Span span);

/// `at_end(c)`: calls c() after the program's last statement, when all its asserts are known.
Value callAtEnd(Context& context, const Operands& arguments, Span span);

} // namespace spc::elaborate

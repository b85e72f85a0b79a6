#include "compiler/elaborate/wide_tables.h"

#include "compiler/elaborate/conditions.h"
#include "compiler/elaborate/hints.h"
#include "compiler/elaborate/tables.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"
#include "compiler/ir/wide.h"
#include "runtime/abi/limbs.h"

#include <fmt/core.h>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;

/// The position of the entry that comes at `rank`, for a hint. It is a radix sort from the lowest digit up.
/// Each pass sorts digit * n + rank, which fits, and so keeps equal digits in the order of the pass before.
Expr sortingOrder(Context& context, Expr entry, Expr rank, Span span) {
  const ir::Builder& builder = context.builder;
  Expr count = builder.integer(rank->axis.size), order = rank;
  mpz_class room = context.circuit.field.characteristic() / count->value;
  if (room < 2)
    context.fail(
        span, fmt::format("{} is too small a field to sort this many entries", context.circuit.field.name));
  auto bits = static_cast<unsigned>(mpz_sizeinbase(room.get_mpz_t(), 2) - 1);
  auto scratch = [&](const char* name, Expr integer) {
    Expr read = declareScratch(context, name, {rank}, builder.unary(Op::FromInteger, integer), span);
    context.origin(read->id).isScratch = true;
    return read;
  };
  Expr distance = builder.subtract(entry, builder.integer(entry->range.low));
  for (unsigned pass = 0; (distance->range.high >> mp_bitcnt_t{pass} * bits) != 0; ++pass) {
    Expr digit = ir::digitOf(builder, builder.substitute(distance, {rank}, {order}), builder.integer(pass),
                             bits, bits);
    Expr key = builder.add(builder.multiply(digit, count), rank), keys = scratch("keys", key);
    Expr sorted = builder.lift(builder.access(Op::Sorted, keys->id, keys->operands), {0, key->range.high});
    order = builder.lift(
        scratch("order", builder.substitute(order, {rank}, {builder.binary(Op::Modulo, sorted, count)})),
        rank->range);
  }
  return order;
}

} // namespace

Expr freshPlace(Context& context, const ir::Range& type) {
  context.circuit.hasTypes = true;
  return context.builder.freshVariable(ir::limbAxis(context.circuit.field, type.size()));
}

WideTable storeWide(Context& context, ir::Kind kind, const std::string& name, const ir::Exprs& indices,
                    Expr integer, Span span) {
  const ir::Builder& builder = context.builder;
  const ir::Range& type = integer->range;
  Expr place = freshPlace(context, type),
       limb = builder.unary(Op::FromInteger, ir::limbOf(builder, integer, type, place));
  ir::Exprs all = ir::concatenate(indices, {place});
  ir::TableId id = context.declareBody(kind, name, all, limb, span, ir::limbRange(context.circuit.field));
  context.circuit.tables[id].wideType = type;
  place = freshPlace(context, type);
  return {id, ir::fromLimbs(builder, builder.read(id, ir::concatenate(indices, {place})), type, place)};
}

void requireWideType(Context& context, ir::TableId table, const ir::Exprs& indices, Span span) {
  const ir::Builder& builder = context.builder;
  const abi::BaseField& field = context.circuit.field;
  const ir::Range type = *context.circuit.tables[table].wideType;
  Expr place = freshPlace(context, type);
  auto limbAt = [&](Expr at) { return builder.read(table, ir::concatenate(indices, {at})); };
  // If the type ends where the top limb steps up, that limb alone needs a check.
  uint64_t belowTop = abi::limbBitsOf(field) * (place->axis.size - 1);
  bool endsAtStep = mpz_divisible_2exp_p(type.size().get_mpz_t(), belowTop) != 0;
  Expr holds =
      endsAtStep
          ? builder.binary(Op::Less,
                           builder.lift(limbAt(builder.integer(place->axis.size - 1)), ir::limbRange(field)),
                           builder.integer(type.size() >> belowTop))
          : builder.binary(Op::Less, ir::joinedLimbs(builder, limbAt(place), place),
                           builder.integer(type.size()));
  declareTypeCondition(context, {.holds = holds}, context.circuit.tables[table].name, type, span);
}

// The prover states the order. If the pairs of an entry and its position rise strictly, no position comes
// twice, so each comes once.
View sortedWide(Context& context, const View& vector, Span span) {
  const ir::Builder& builder = context.builder;
  uint64_t count = vector.variables[0]->axis.size;
  View sorted{.dimensions = {{{count}}}};
  sorted.variables = freshVariables(context, sorted.dimensions, span);
  Expr rank = sorted.variables[0];
  Expr entry = builder.substitute(context.inHint ? vector.entry : storedEntry(context, vector, span),
                                  vector.variables, {rank});
  Expr order = sortingOrder(context, entry, rank, span);
  if (!context.inHint) {
    ir::Exprs indices = ir::concatenate(ir::without(order->freeVariables, {rank}), {rank});
    ir::TableId stated = context.declareBody(ir::Kind::Hint, "order", indices,
                                             builder.unary(Op::FromInteger, order), span, rank->range);
    context.circuit.tables[stated].owesRange = true;
    order = builder.lift(builder.read(stated, indices), rank->range);
  }
  sorted.entry = builder.unary(Op::Typed, builder.substitute(entry, {rank}, {order}));
  if (context.inHint || count == 1)
    return sorted;
  sorted.entry = storedEntry(context, sorted, span);
  Expr step = builder.freshVariable({count - 1}),
       pair = builder.add(builder.multiply(sorted.entry, builder.integer(count)), order);
  declareCondition(
      context,
      {.form = ir::Form::Requirement,
       .holds = builder.binary(Op::Less, builder.substitute(pair, {rank}, {step}),
                               builder.substitute(pair, {rank}, {builder.add(step, builder.integer(1))})),
       .message = "the entries are not sorted"},
      {}, span);
  return sorted;
}

} // namespace spc::elaborate

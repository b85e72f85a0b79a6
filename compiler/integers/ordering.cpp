#include "compiler/integers/gadgets.h"

#include "compiler/ir/analysis.h"

namespace spc::integers {

// The prover states the greatest entry m. It is an entry if the product of all m - t[i] is zero, and then the
// greatest if none of those is negative.
Integer Gadgets::greatest(const Exprs& variables, const Integer& entry) {
  const ir::Builder& build = emit.build;
  Exprs over = ir::among(variables, entry.image->freeVariables);
  if (over.empty())
    return entry;
  return emit.shared(
      "greatest", {{build.reduce(Op::Product, over, entry.image), entry.range}}, [&](const Integers& own) {
        Exprs inner = ir::boundVariables(own[0].image);
        Integer each{own[0].image->operands.back(), entry.range};
        Integer stated{emit.hint("greatest", Emitter::layoutOf({own[0].image}),
                                 build.reduce(Op::Greatest, inner, emit.valueOf(each)), entry.range),
                       entry.range};
        Integer gap = emit.subtract(stated, each);
        emit.assertZero(build.reduce(Op::Product, inner, gap.image));
        assertNotNegative(gap);
        return Integers{stated};
      })[0];
}

// The prover states the sorted rows. Each must balance its row of the table, and never step down.
ir::TableId Gadgets::sorted(ir::TableId table) {
  const ir::Builder& build = emit.build;
  const std::vector<ir::Axis> axes = emit.circuit().tables[table].axes;
  const std::optional<Range> range = emit.circuit().tables[table].range;
  uint64_t length = axes.back().size;
  if (length == 1)
    return table;
  if (auto known = sorted_.find(table); known != sorted_.end())
    return known->second;
  if (!range || range->low != 0)
    throw ir::CircuitError(emit.account().location, "only a table with a range from 0 can be sorted");
  emit.requireFit({0, length}, "counting the entries to sort");

  Exprs variables;
  for (ir::Axis axis : axes)
    variables.push_back(build.freshVariable(axis));
  Exprs row(variables.begin(), variables.end() - 1);
  Expr stated = emit.hint("sorted", variables, build.access(Op::Sorted, table, variables), range);
  Fingerprint fingerprint(emit, variables.size());
  auto tally = [&](Expr entry, long weight) {
    return Tally{.variables = variables,
                 .key = fingerprint.of(ir::concatenate({entry}, imagesOf(emit, row))),
                 .weight = emit.image(weight)};
  };
  balances_.push_back(
      {.tallies = {tally(build.read(table, variables), 1), tally(stated, -1)}, .payer = emit.payer});
  emit.account().lookups += 2 * ir::pointCount(axes).get_ui();

  Expr step = build.freshVariable({length - 1});
  auto at = [&](Expr position) {
    return Integer{build.read(stated->id, ir::concatenate(row, {position})), *range};
  };
  assertNotNegative(emit.subtract(at(build.add(step, build.integer(1))), at(step)));
  return sorted_[table] = stated->id;
}

} // namespace spc::integers

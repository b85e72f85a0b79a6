#include "compiler/ipcp/fraction_vertices.h"

#include "compiler/ir/builder.h"

#include <utility>

namespace spc::ipcp {
namespace {

using ir::Expr;

struct Fraction {
  Expr above = nullptr, below = nullptr;
};

Fraction added(const ir::Builder& build, Fraction a, Fraction b) {
  return {build.add(build.multiply(a.above, b.below), build.multiply(b.above, a.below)),
          build.multiply(a.below, b.below)};
}

Fraction tabulated(const ir::Builder& build, Fraction each, const ir::Exprs& variables,
                   const ir::Location& at) {
  return {build.read(build.appendVertex("numerator", at, variables, each.above), variables),
          build.read(build.appendVertex("denominator", at, variables, each.below), variables)};
}

/// Adds the two halves of the first variable's axis until one entry is left, and then goes on to the next.
Fraction totalOver(const ir::Builder& build, Fraction each, ir::Exprs variables, const ir::Location& at) {
  if (variables.empty())
    return each;
  Expr variable = variables[0];
  uint64_t count = variable->axis.size;
  auto entry = [&](Expr position) {
    return Fraction{build.substitute(each.above, {variable}, {position}),
                    build.substitute(each.below, {variable}, {position})};
  };
  ir::Exprs rest(variables.begin() + 1, variables.end());
  if (count == 1)
    return totalOver(build, entry(build.integer(0)), rest, at);
  Expr half = variables[0] = build.freshVariable({count / 2});
  Fraction pairs = added(build, entry(half), entry(build.add(half, build.integer(count / 2))));
  Fraction sum = totalOver(build, tabulated(build, pairs, variables, at), variables, at);
  if (count % 2 == 0)
    return sum;
  return tabulated(build, added(build, sum, totalOver(build, entry(build.integer(count - 1)), rest, at)), {},
                   at);
}

} // namespace

ir::Circuit addFractionsByVertices(ir::Circuit circuit) {
  ir::Builder build(circuit);
  for (ir::Assertion& assertion : circuit.assertions) {
    if (assertion.fractions.empty())
      continue;
    const ir::Location& at = assertion.location;
    Fraction sum{build.element(0), build.element(1)};
    for (const ir::FractionPart& part : std::exchange(assertion.fractions, {})) {
      ir::Exprs variables = circuit.tables[part.key].indices;
      Fraction each{
          build.read(part.weight, circuit.tables[part.weight].axes.empty() ? ir::Exprs{} : variables),
          build.subtract(build.read(part.pole, {}), build.read(part.key, variables))};
      sum = tabulated(build, added(build, sum, totalOver(build, each, variables, at)), {}, at);
    }
    assertion.difference = assertion.side = sum.above->id;
  }
  return circuit;
}

} // namespace spc::ipcp

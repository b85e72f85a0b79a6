#include "compiler/integers/fractions.h"

#include "compiler/ir/analysis.h"

namespace spc::integers {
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
Fraction total(const ir::Builder& build, Fraction each, ir::Exprs variables, const ir::Location& at) {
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
    return total(build, entry(build.integer(0)), rest, at);
  Expr half = variables[0] = build.freshVariable({count / 2});
  Fraction pairs = added(build, entry(half), entry(build.add(half, build.integer(count / 2))));
  Fraction sum = total(build, tabulated(build, pairs, variables, at), variables, at);
  if (count % 2 == 0)
    return sum;
  return tabulated(build, added(build, sum, total(build, entry(build.integer(count - 1)), rest, at)), {}, at);
}

} // namespace

void assertZeroSum(const ir::Builder& build, const std::vector<Fractions>& parts,
                   const ir::Location& location) {
  Fraction sum{build.element(0), build.element(1)};
  for (const Fractions& part : parts) {
    Fraction own = total(build, {part.weight, part.denominator}, part.variables, location);
    sum = tabulated(build, added(build, sum, own), {}, location);
  }
  ir::TableId numerator = build.appendVertex("assert", location, {}, sum.above);
  build.circuit().assertions.push_back(
      {.difference = numerator, .side = numerator, .message = "a lookup fails", .location = location});
}

} // namespace spc::integers

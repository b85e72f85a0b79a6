#include "compiler/integers/fractions.h"

#include <map>

namespace spc::integers {

void assertZeroSum(const ir::Builder& build, const std::vector<Fractions>& parts,
                   const ir::Location& location) {
  // Parts share their poles and constant weights, and the proof then states each once.
  std::map<ir::Expr, ir::TableId> scalars;
  auto scalar = [&](const char* name, ir::Expr value) {
    if (!scalars.contains(value))
      scalars[value] = build.appendVertex(name, location, {}, value);
    return scalars[value];
  };
  ir::Expr zero = build.element(0);
  ir::Assertion assertion{.message = "a lookup fails", .location = location, .checked = false};
  for (const auto& [variables, weight, denominator] : parts) {
    // With the challenge taken out, a key that is no fingerprint lies in F. Any other split would be right
    // too.
    bool isDifference =
        denominator->op == ir::Op::Subtract && denominator->operands[0]->freeVariables.empty();
    ir::Expr pole = isDifference ? denominator->operands[0] : zero;
    ir::Expr key = isDifference ? denominator->operands[1] : build.subtract(zero, denominator);
    assertion.fractions.push_back({.weight = weight->freeVariables.empty()
                                                 ? scalar("weight", weight)
                                                 : build.appendVertex("weight", location, variables, weight),
                                   .pole = scalar("pole", pole),
                                   .key = build.appendVertex("key", location, variables, key)});
  }
  assertion.difference = assertion.side = build.appendVertex("fractions", location, {}, zero);
  build.circuit().assertions.push_back(std::move(assertion));
}

} // namespace spc::integers

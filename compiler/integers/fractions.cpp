#include "compiler/integers/fractions.h"

#include "compiler/ir/analysis.h"

#include <algorithm>
#include <map>

namespace spc::integers {
namespace {

/// Whether the table is a short sum of multiples of others, as an integer is of its limbs.
bool isShortAndLinear(const ir::Definition& table) {
  constexpr size_t mostNodes = 16;
  if (table.kind != ir::Kind::Vertex)
    return false;
  ir::Exprs nodes = ir::postOrder(table.body, ir::isAtom);
  auto isPlain = [](ir::Expr node) {
    return ir::isRingOp(node->op) || node->op == ir::Op::Constant ||
           (node->op == ir::Op::Read &&
            std::ranges::all_of(node->operands, [](ir::Expr index) { return index->operands.empty(); }));
  };
  return nodes.size() <= mostNodes && std::ranges::all_of(nodes, isPlain) &&
         ir::degree(table.body, [](ir::Expr) { return 1; }) <= 1;
}

/// Reads through such tables. With one claim they need no rounds, but a second would need a merge as long as
/// they are.
ir::Expr throughLinearVertices(const ir::Builder& build, ir::Expr element) {
  auto rule = [&](ir::Expr node, const ir::Exprs&) -> ir::Expr {
    if (node->op != ir::Op::Read || !isShortAndLinear(build.circuit().tables[node->id]))
      return nullptr;
    const ir::Definition& table = build.circuit().tables[node->id];
    return node->operands == node->freeVariables ? build.substitute(table.body, table.indices, node->operands)
                                                 : nullptr;
  };
  return build.rewrite(element, rule, ir::isAtom);
}

} // namespace

void assertZeroSum(const ir::Builder& build, const std::vector<Fractions>& parts,
                   const ir::Location& location) {
  // Parts share their poles and constant weights, and the proof then states each once.
  std::map<ir::Expr, ir::TableId> scalars;
  auto scalar = [&](const char* name, ir::Expr value) {
    if (!scalars.contains(value))
      scalars[value] = build.appendVertex(name, location, {}, value);
    return scalars[value];
  };
  auto tabulated = [&](const char* name, const ir::Exprs& variables, ir::Expr value) {
    return build.appendVertex(name, location, variables, throughLinearVertices(build, value));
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
                                                 : tabulated("weight", variables, weight),
                                   .pole = scalar("pole", pole),
                                   .key = tabulated("key", variables, key)});
  }
  assertion.difference = assertion.side = build.appendVertex("fractions", location, {}, zero);
  build.circuit().assertions.push_back(std::move(assertion));
}

} // namespace spc::integers

#include "compiler/passes/algebra.h"
#include "compiler/passes/lowering.h"

#include <algorithm>

// The first rounds of a sumcheck can run on packed bits only if the combiner has degree 2 at most in the
// operands that vary with those rounds' bits. A further vertex of bits costs far less than rounds on words
// would.
namespace spc::passes {
namespace {

/// The highest variables, which have the bits of the first rounds.
Exprs leadingVariables(Exprs variables) {
  constexpr unsigned firstRounds = 7;
  size_t count = 0;
  for (unsigned bits = 0; count < variables.size() && bits < firstRounds; ++count)
    bits += ceilLog2(variables[count]->axis.size);
  variables.resize(count);
  return variables;
}

} // namespace

Circuit splitBitProducts(const Circuit& circuit) {
  // Rounds on words make short work of fewer points.
  constexpr double leastPoints = 1 << 14;
  // A part that becomes a table must not outgrow the memory that a streamed combiner saves.
  constexpr double mostPoints = 1 << 30;
  return rewriteBodies(circuit, [](Editor& editor, TableId owner, Expr body) {
    auto [summed, combiner] = ir::summationOf(body);
    Exprs variables = ir::concatenate(editor.circuit.tables[owner].indices, summed);
    if (editor.circuit.tables[owner].kind == ir::Kind::Leaf || spaceOf(variables) < leastPoints ||
        (isStreamed(combiner) && spaceOf(variables) > mostPoints))
      return body;
    Exprs leading = leadingVariables(variables);
    std::unordered_map<Expr, unsigned> degrees;
    auto degreeOf = [&](Expr node) -> unsigned {
      return !ir::isAtom(node) ? degrees.at(node) : ir::among(node->freeVariables, leading).empty() ? 0 : 1;
    };
    auto visit = [&](Expr node, Exprs operands) {
      if (ir::isAtom(node))
        return node;
      bool multiplies = node->op == Op::Multiply;
      if (multiplies && degreeOf(operands[0]) + degreeOf(operands[1]) > 2)
        for (Expr& operand : operands)
          if (degreeOf(operand) > 1)
            operand = editor.lift(operand, owner);
      Expr result = editor.build.rebuild(node, operands);
      unsigned left = degreeOf(operands[0]), right = degreeOf(operands[1]);
      degrees.try_emplace(result, multiplies ? left + right : std::max(left, right));
      return result;
    };
    return editor.build.reduce(Op::Sum, summed, editor.build.rewrite(combiner, visit, ir::isAtom));
  });
}

} // namespace spc::passes

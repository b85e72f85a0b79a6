#include "compiler/passes/algebra.h"
#include "compiler/passes/lowering.h"

#include <algorithm>

namespace spc::passes {
namespace {

struct DegreeLimits {
  /// A combiner is split once it passes `allowed`, into pieces of at most `piece`.
  uint64_t allowed, piece;
};

/// A round of degree d evaluates the combiner d times, so past some degree several small vertices cost less.
constexpr DegreeLimits usualLimits{.allowed = 32, .piece = 8};
/// Each piece of a streamed combiner would be a table over its whole space, so those are split late.
constexpr DegreeLimits streamedLimits{.allowed = 256, .piece = 256};

/// Rebuilds a combiner from its atoms up, and lifts an operand wherever a product would pass the limit.
class DegreeSplitter {
public:
  DegreeSplitter(Editor& editor, TableId owner, Exprs variables, uint64_t limit)
      : editor_(editor), owner_(owner), variables_(std::move(variables)), limit_(limit) {}

  Expr visit(Expr node, Exprs operands) {
    if (ir::isAtom(node))
      return node;
    while (node->op == Op::Multiply && peak(combined(node->op, operands)) > limit_) {
      Expr heavier = operands[peak(degreesOf(operands[0])) >= peak(degreesOf(operands[1])) ? 0 : 1];
      std::ranges::replace(operands, heavier, editor_.lift(heavier, owner_));
    }
    Expr result = editor_.build.rebuild(node, operands);
    if (!ir::isAtom(result))
      degrees_.try_emplace(result, combined(node->op, operands));
    return result;
  }

private:
  using Degrees = std::vector<uint64_t>;

  static uint64_t peak(const Degrees& degrees) { return std::ranges::max(degrees); }

  Degrees degreesOf(Expr node) const {
    return ir::isAtom(node) ? ir::degreesIn(node, variables_) : degrees_.at(node);
  }

  Degrees combined(Op op, const Exprs& operands) const {
    Degrees a = degreesOf(operands[0]), b = degreesOf(operands[1]);
    for (size_t i = 0; i < a.size(); ++i)
      a[i] = op == Op::Multiply ? a[i] + b[i] : std::max(a[i], b[i]);
    return a;
  }

  Editor& editor_;
  TableId owner_;
  Exprs variables_;
  uint64_t limit_;
  std::unordered_map<Expr, Degrees> degrees_;
};

} // namespace

Circuit splitDegrees(const Circuit& circuit) {
  return rewriteBodies(circuit, [](Editor& editor, TableId owner, Expr body) {
    auto [summed, combiner] = ir::summationOf(body);
    DegreeLimits limits = isStreamed(combiner) ? streamedLimits : usualLimits;
    if (peakDegree(combiner) <= limits.allowed)
      return body;
    DegreeSplitter splitter(editor, owner, combiner->freeVariables, limits.piece);
    auto visit = [&](Expr node, const Exprs& operands) { return splitter.visit(node, operands); };
    return editor.build.reduce(Op::Sum, summed, editor.build.rewrite(combiner, visit, ir::isAtom));
  });
}

} // namespace spc::passes

#include "compiler/elaborate/long_expressions.h"

#include "compiler/elaborate/context.h"
#include "compiler/elaborate/typed.h"
#include "compiler/ir/analysis.h"

#include <algorithm>

namespace spc::elaborate {
namespace {

/// Naming starts after so many walks, each over so many nodes.
constexpr uint64_t longWalksAllowed = 200, nodesInLongWalk = 200;
/// A shorter part is cheaper to repeat than to prove as a vertex.
constexpr size_t nodesWorthNaming = 32;
constexpr uint64_t mostEntriesNamed = 1 << 20;
/// Compiling this many more nodes takes a second or two.
constexpr uint64_t mostNodesSpared = 400'000;

/// A leaf can read a few kinds of table, and no vertex.
bool couldBeInLeaf(const ir::Circuit& circuit, const ir::Exprs& nodes) {
  return std::ranges::all_of(
      nodes, [&](ir::Expr node) { return !ir::isAccess(node) || leafCanRead(circuit.tables[node->id]); });
}

uint64_t mostNodesBehind(const std::unordered_map<ir::TableId, uint64_t>& nodesBehind,
                         const ir::Exprs& nodes) {
  uint64_t most = 0;
  for (ir::Expr node : nodes)
    if (auto found = nodesBehind.find(node->id); node->op == ir::Op::Read && found != nodesBehind.end())
      most = std::max(most, found->second);
  return most;
}

} // namespace

void LongExpressions::noteWalk(const ir::Exprs& nodes) {
  if (longWalks_ < longWalksAllowed) {
    longWalks_ += nodes.size() >= nodesInLongWalk ? 1 : 0;
    return;
  }
  if (nodes.size() >= nodesWorthNaming)
    walked_.insert(nodes.begin(), nodes.end());
  // Version 1 would have walked them all. Asking is what tells a build to leave it out.
  nodesSpared_ += mostNodesBehind(nodesBehind_, nodes);
  if (nodesSpared_ > mostNodesSpared)
    context_.options.version.has(abi::decisions::muchReusedExpressions);
}

ir::Expr LongExpressions::shortened(ir::Expr element, syntax::Span use) {
  if (context_.inHint)
    return element;
  if (auto known = reads_.find(element); known != reads_.end())
    return known->second;
  if (element->op == ir::Op::Read || walked_.erase(element) == 0)
    return element;
  ir::Exprs nodes = ir::postOrder(element);
  if (nodes.size() < nodesWorthNaming || couldBeInLeaf(context_.circuit, nodes) ||
      !context_.options.version.has(abi::decisions::namedParts))
    return element;
  ir::Expr read = named(element, use);
  if (read == nullptr)
    return element;
  nodesBehind_[ir::tablesUsed(read)[0]] = nodes.size() + mostNodesBehind(nodesBehind_, nodes);
  return read;
}

ir::Expr LongExpressions::named(ir::Expr expr, syntax::Span use) {
  const ir::Exprs& indices = expr->freeVariables;
  bool isInteger = expr->type == ir::Type::Integer;
  if (context_.inHint ||
      (isInteger && (expr->typing != ir::Typing::Proved || !fitsField(context_, expr->range))) ||
      ir::pointCount(ir::axesOf(indices)) > mostEntriesNamed)
    return nullptr;
  if (!reads_.contains(expr)) {
    const ir::Builder& builder = context_.builder;
    ir::TableId vertex = context_.declareBody(ir::Kind::Vertex, "part", indices,
                                              isInteger ? builder.unary(ir::Op::FromInteger, expr) : expr,
                                              use, isInteger ? std::optional(expr->range) : std::nullopt);
    ir::Expr read = builder.read(vertex, indices);
    if (std::optional<ir::Range> range = isInteger ? std::nullopt : exactRange(context_, {expr}))
      noteExactSum(context_, {read}, [&] { return *range; });
    reads_[expr] = isInteger ? builder.lift(read, expr->range) : read;
  }
  return reads_.at(expr);
}

} // namespace spc::elaborate

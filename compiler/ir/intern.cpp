#include "compiler/ir/intern.h"

#include "compiler/ir/analysis.h"

#include <algorithm>
#include <mutex>
#include <unordered_set>

namespace spc::ir {
namespace {

struct NodeHash {
  size_t operator()(const Node& node) const {
    size_t hash = static_cast<size_t>(node.op) * 2 + static_cast<size_t>(node.type);
    auto mix = [&](size_t word) { hash = (hash ^ word ^ (hash >> 29)) * 0x9e3779b97f4a7c15; };
    mix(node.id);
    mix(node.axis.size);
    mix(sgn(node.value));
    for (size_t limb = 0; limb < mpz_size(node.value.get_mpz_t()); ++limb)
      mix(mpz_getlimbn(node.value.get_mpz_t(), limb));
    for (Expr operand : node.operands)
      mix(reinterpret_cast<uintptr_t>(operand));
    return hash;
  }
};

/// Ranges count, because that of a Lookup depends on the circuit and all circuits share the pool.
struct NodeEqual {
  bool operator()(const Node& a, const Node& b) const {
    return a.op == b.op && a.type == b.type && a.id == b.id && a.axis == b.axis && a.operands == b.operands &&
           a.value == b.value && a.range == b.range && a.typing == b.typing;
  }
};

struct NodePool {
  std::mutex mutex;
  std::unordered_set<Node, NodeHash, NodeEqual> nodes;
};

/// Never destroyed, since freeing millions of nodes would only delay the exit.
NodePool* thePool() {
  static auto* pool = new NodePool;
  return pool;
}

void deriveFromOperands(Node& node) {
  for (Expr operand : node.operands) {
    node.depth = std::max(node.depth, operand->depth + 1);
    node.freeVariables = unite(node.freeVariables, operand->freeVariables);
  }
  if (isReduction(&node))
    node.freeVariables = without(node.freeVariables, boundVariables(&node));
}

} // namespace

Expr intern(Node node) {
  for (Expr operand : node.operands)
    node.typing = std::max(node.typing, operand->typing);
  NodePool* pool = thePool();
  std::lock_guard lock(pool->mutex);
  if (auto found = pool->nodes.find(node); found != pool->nodes.end())
    return &*found;
  deriveFromOperands(node);
  node.serial = pool->nodes.size();
  Expr interned = &*pool->nodes.insert(std::move(node)).first;
  if (interned->op == Op::Variable)
    const_cast<Node*>(interned)->freeVariables = {interned}; // Neither hashed nor compared.
  return interned;
}

void forgetExpressions() {
  std::lock_guard lock(thePool()->mutex);
  thePool()->nodes = decltype(NodePool::nodes)();
}

} // namespace spc::ir

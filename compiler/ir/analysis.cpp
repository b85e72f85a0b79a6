#include "compiler/ir/analysis.h"

#include <algorithm>
#include <set>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

namespace spc::ir {
namespace {

/// A combiner laid out once, to find its degree under several measures.
class DegreeFormula {
public:
  explicit DegreeFormula(Expr combiner) {
    std::unordered_map<Expr, size_t> positions;
    for (Expr node : postOrder(combiner, [](Expr node) { return !isRingOp(node->op); })) {
      positions[node] = steps_.size();
      Step& step = steps_.emplace_back(Step{node});
      if (isRingOp(node->op))
        step = {node, positions.at(node->operands[0]), positions.at(node->operands[1])};
    }
  }

  uint64_t evaluate(const std::function<uint64_t(Expr)>& atomDegree) {
    for (Step& step : steps_) {
      Op op = step.node->op;
      uint64_t a = steps_[step.left].degree, b = steps_[step.right].degree;
      if (isRingOp(op))
        step.degree = op != Op::Multiply ? std::max(a, b) : a + std::min(b, UINT64_MAX - a);
      else if (op != Op::Constant)
        step.degree = atomDegree(step.node);
    }
    return steps_.back().degree;
  }

private:
  struct Step {
    Expr node;
    size_t left = 0, right = 0;
    uint64_t degree = 0;
  };
  std::vector<Step> steps_;
};

// Walking is most of what the passes do. So each thread keeps one mark for every node, by its serial number,
// and a walk looks for its own number there. A walk that `stopAt` starts meanwhile gets other marks.
Exprs walkFrom(std::span<const Expr> roots, const std::function<bool(Expr)>& stopAt) {
  struct Marks {
    std::vector<uint64_t> lastWalk;
    uint64_t walks = 0;
    std::vector<std::pair<Expr, size_t>> path;
  };
  thread_local std::vector<Marks> spare;
  Marks marks;
  if (!spare.empty()) {
    marks = std::move(spare.back());
    spare.pop_back();
  }
  uint64_t walk = ++marks.walks;
  auto enter = [&](Expr node) {
    if (node->serial >= marks.lastWalk.size())
      marks.lastWalk.resize(2 * (node->serial + size_t{1}));
    if (std::exchange(marks.lastWalk[node->serial], walk) != walk)
      marks.path.emplace_back(node, stopAt && stopAt(node) ? node->operands.size() : 0);
  };

  constexpr size_t usualSize = 32;
  Exprs order;
  order.reserve(usualSize);
  for (Expr root : roots) {
    for (enter(root); !marks.path.empty();) {
      auto& [node, next] = marks.path.back();
      if (next < node->operands.size()) {
        enter(node->operands[next++]);
      } else {
        order.push_back(node);
        marks.path.pop_back();
      }
    }
  }
  spare.push_back(std::move(marks));
  return order;
}

} // namespace

Exprs boundVariables(Expr reduction) { return {reduction->operands.begin(), reduction->operands.end() - 1}; }

bool contains(const Exprs& list, Expr item) { return std::ranges::find(list, item) != list.end(); }

Exprs concatenate(Exprs a, const Exprs& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Exprs unite(const Exprs& a, const Exprs& b) {
  Exprs both;
  both.reserve(std::max(a.size(), b.size()));
  std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both),
                 [](Expr x, Expr y) { return x->id < y->id; });
  return both;
}

Exprs among(const Exprs& a, const Exprs& b) {
  Exprs kept = a;
  std::erase_if(kept, [&](Expr item) { return !contains(b, item); });
  return kept;
}

Exprs without(const Exprs& a, const Exprs& b) {
  Exprs kept = a;
  std::erase_if(kept, [&](Expr item) { return contains(b, item); });
  return kept;
}

std::vector<Axis> axesOf(const Exprs& variables) {
  std::vector<Axis> axes;
  for (Expr variable : variables)
    axes.push_back(variable->axis);
  return axes;
}

mpz_class pointCount(const std::vector<Axis>& axes) {
  mpz_class count = 1;
  for (const Axis& axis : axes)
    count *= axis.size;
  return count;
}

Exprs postOrder(Expr root, const std::function<bool(Expr)>& stopAt) { return walkFrom({&root, 1}, stopAt); }

Exprs postOrder(const Exprs& roots, const std::function<bool(Expr)>& stopAt) {
  return walkFrom(roots, stopAt);
}

bool dependsOn(Expr expr, Expr variable) { return contains(expr->freeVariables, variable); }

std::vector<TableId> tablesUsed(Expr expr) {
  std::vector<TableId> tables;
  std::unordered_set<TableId> seen;
  for (Expr node : postOrder(expr))
    if (isAccess(node) && seen.insert(node->id).second)
      tables.push_back(node->id);
  return tables;
}

bool isAtom(Expr expr) { return expr->type == Type::Element && !isRingOp(expr->op); }

Exprs factorsOf(Expr expr) {
  Exprs factors, pending{expr};
  // A product that is met again stays whole, or shared products could multiply out exponentially.
  std::unordered_set<Expr> opened;
  while (!pending.empty()) {
    Expr node = pending.back();
    pending.pop_back();
    if (node->op == Op::Multiply && node->operands[0] != node->operands[1] && opened.insert(node).second)
      pending.insert(pending.end(), {node->operands[1], node->operands[0]});
    else
      factors.push_back(node);
  }
  return factors;
}

uint64_t degree(Expr combiner, const std::function<uint64_t(Expr)>& atomDegree) {
  return DegreeFormula(combiner).evaluate(atomDegree);
}

std::vector<uint64_t> degreesIn(Expr combiner, const Exprs& variables) {
  DegreeFormula formula(combiner);
  std::vector<uint64_t> degrees;
  for (Expr variable : variables)
    degrees.push_back(formula.evaluate([&](Expr atom) { return dependsOn(atom, variable) ? 1 : 0; }));
  return degrees;
}

Summation summationOf(Expr body) {
  if (body->op != Op::Sum)
    return {{}, body};
  return {boundVariables(body), body->operands.back()};
}

AffineForm affineForm(Expr integer) {
  auto isConstantMultiple = [](Expr node) {
    if (node->op != Op::Multiply && node->op != Op::ShiftLeft)
      return false;
    Expr a = node->operands[0], b = node->operands[1];
    if (node->op == Op::Multiply)
      return a->op == Op::Constant || b->op == Op::Constant;
    return b->op == Op::Constant && b->value >= 0;
  };
  auto isTerm = [&](Expr node) {
    return node->op != Op::Add && node->op != Op::Subtract && !isConstantMultiple(node);
  };
  // Weights flow down from the root, so that a shared node is visited once.
  Exprs order = postOrder(integer, isTerm);
  std::unordered_map<Expr, mpz_class> weights{{integer, 1}};
  for (size_t position = order.size(); position-- > 0;) {
    Expr node = order[position];
    if (isTerm(node))
      continue;
    mpz_class weight = weights[node];
    Expr a = node->operands[0], b = node->operands[1];
    if (node->op == Op::ShiftLeft) {
      weights[a] += weight << b->value.get_ui();
    } else if (node->op == Op::Multiply) {
      weights[a->op == Op::Constant ? b : a] += weight * (a->op == Op::Constant ? a : b)->value;
    } else {
      weights[a] += weight;
      weights[b] += node->op == Op::Add ? weight : -weight;
    }
  }
  AffineForm form;
  for (Expr node : order) {
    if (node->op == Op::Constant)
      form.constant += weights[node] * node->value;
    else if (isTerm(node) && weights[node] != 0)
      form.terms.emplace_back(node, weights[node]);
  }
  return form;
}

bool isAffine(Expr integer) {
  return std::ranges::all_of(affineForm(integer).terms,
                             [](const auto& term) { return term.first->op == Op::Variable; });
}

mpz_class lifted(const abi::BaseField& field, const mpz_class& spelling, const Range& range) {
  return std::min<mpz_class>(range.low + field.subtract(spelling, field.fromInteger(range.low)), range.high);
}

std::vector<TableId> fractionTables(const Assertion& assertion) {
  std::set<TableId> tables;
  for (const FractionPart& part : assertion.fractions)
    tables.insert({part.weight, part.pole, part.key});
  return {tables.begin(), tables.end()};
}

std::vector<bool> provedTables(const Circuit& circuit) {
  std::vector<bool> proved(circuit.tables.size());
  for (const Output& output : circuit.outputs)
    proved[output.table] = true;
  for (const Assertion& assertion : circuit.assertions) {
    if (!assertion.proved)
      continue;
    proved[assertion.difference] = true;
    for (TableId id : fractionTables(assertion))
      proved[id] = true;
  }
  for (size_t id = circuit.tables.size(); id-- > 0;)
    if (proved[id] && isComputed(circuit.tables[id]))
      for (TableId used : tablesUsed(circuit.tables[id].body))
        proved[used] = true;
  return proved;
}

bool provesPrivateTables(const Circuit& circuit) {
  std::vector<bool> isProved = provedTables(circuit);
  for (TableId id = 0; id < circuit.tables.size(); ++id)
    if (Kind kind = circuit.tables[id].kind;
        isProved[id] && (kind == Kind::Witness || kind == Kind::Committed || kind == Kind::Hint))
      return true;
  return false;
}

} // namespace spc::ir

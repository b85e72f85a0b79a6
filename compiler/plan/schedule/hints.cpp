#include "compiler/plan/schedule/hints.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/plan/forms/bit_rows.h"
#include "compiler/plan/forms/space.h"
#include "compiler/plan/schedule/bit_hints.h"

#include <algorithm>

namespace spc::plan {
namespace {

double hintWork(const ir::Circuit& circuit, ir::Expr body) {
  double work = 0;
  for (ir::Expr node : ir::postOrder(body, ir::isReduction))
    work += !ir::isReduction(node) || (circuit.field.isBinary && readOfRow(circuit, node) != nullptr)
                ? 1
                : ir::pointCount(ir::axesOf(ir::boundVariables(node))).get_d() *
                      hintWork(circuit, node->operands.back());
  return work;
}

/// At each assignment of `variables`, it adds the element `term` to the hint's entry at `indices`.
struct Scatter {
  ir::Exprs variables, indices;
  ir::Expr term = nullptr;
};

class ScatterFinder {
public:
  ScatterFinder(const ir::Builder& build, const ir::Definition& hint)
      : build_(build), hint_(hint), indices_(hint.indices) {}

  std::optional<Scatter> find() {
    ir::Expr sum = hint_.body->op == ir::Op::FromInteger ? hint_.body->operands[0] : hint_.body;
    if (sum->op != ir::Op::Sum || !ir::among(ir::boundVariables(sum), hint_.indices).empty())
      return std::nullopt;
    ir::Expr term = withoutComparisons(sum->operands.back());
    auto readsTarget = [&](ir::Expr part) { return !ir::among(part->freeVariables, targets_).empty(); };
    if (targets_.empty() || readsTarget(term) || std::ranges::any_of(indices_, readsTarget))
      return std::nullopt;
    return Scatter{.variables =
                       ir::concatenate(ir::without(hint_.indices, targets_), ir::boundVariables(sum)),
                   .indices = indices_,
                   .term = term->type == ir::Type::Integer ? build_.unary(ir::Op::FromInteger, term) : term};
  }

private:
  /// The summand where all of its comparisons with the hint's indices hold.
  ir::Expr withoutComparisons(ir::Expr summand) {
    if (summand->op == ir::Op::Select && ir::isConstant(summand->operands[2], 0)) {
      // An arm that no entry chooses must not fault.
      if (ir::Expr isInside = takeComparison(summand->operands[0]))
        return build_.select(isInside, summand->operands[1], summand->operands[2]);
    }
    ir::Expr rest = summand->type == ir::Type::Integer ? build_.integer(1) : build_.element(1);
    for (ir::Expr factor : ir::factorsOf(summand))
      if (takeComparison(factor->op == ir::Op::FromInteger ? factor->operands[0] : factor) == nullptr)
        rest = build_.multiply(rest, factor);
    return rest;
  }

  /// If the condition is `g == e` for an index g that has no such e yet, notes that, and returns whether e
  /// lies on g's axis.
  ir::Expr takeComparison(ir::Expr condition) {
    for (size_t side = 0; side < 2 && condition->op == ir::Op::Equal; ++side) {
      ir::Expr target = condition->operands[side], index = condition->operands[1 - side];
      size_t axis = std::ranges::find(hint_.indices, target) - hint_.indices.begin();
      if (axis == hint_.indices.size() || ir::contains(targets_, target) || ir::dependsOn(index, target))
        continue;
      targets_.push_back(target);
      indices_[axis] = index;
      return build_.multiply(build_.binary(ir::Op::LessEqual, build_.integer(0), index),
                             build_.binary(ir::Op::Less, index, build_.integer(target->axis.size)));
    }
    return nullptr;
  }

  const ir::Builder& build_;
  const ir::Definition& hint_;
  ir::Exprs targets_, indices_;
};

void noteAccesses(const ir::Definition& hint, ir::TableId id, abi::TablePlan& plan) {
  auto addOnce = [](auto& list, auto item) {
    if (std::ranges::find(list, item) == list.end())
      list.push_back(item);
  };
  for (ir::Expr node : ir::postOrder(hint.body)) {
    bool searches = node->op == ir::Op::Count || node->op == ir::Op::Find;
    if ((searches || node->op == ir::Op::Sorted) && node->id == id)
      throw ir::CircuitError(hint.location, std::string("a hint cannot ") + (searches ? "search" : "sort") +
                                                " its own entries");
    if (searches)
      addOnce(plan.searched, abi::Search{node->id, static_cast<uint32_t>(node->operands.size() - 1)});
    if (node->op == ir::Op::Sorted)
      addOnce(plan.sorted, node->id);
    if (node->op != ir::Op::Read || node->id != id)
      continue;
    plan.readsItself = true;
    size_t same = std::ranges::mismatch(hint.indices, node->operands).in1 - hint.indices.begin();
    plan.recurrenceBits =
        std::max<unsigned>(plan.recurrenceBits,
                           positionBits({hint.axes.begin() + static_cast<ptrdiff_t>(same), hint.axes.end()}));
  }
}

} // namespace

double planHint(const ir::Builder& build, ir::TableId id, const Tuning& tuning, const IntegerTables& integers,
                ScalarFunctions& scalars, abi::TablePlan& plan) {
  const ir::Circuit& circuit = build.circuit();
  const ir::Definition& hint = circuit.tables[id];
  plan.method = abi::Method::Hint;
  noteAccesses(hint, id, plan);
  double entries = ir::pointCount(hint.axes).get_d(), workAsWritten = entries * hintWork(circuit, hint.body);
  bool isSpecial = workAsWritten >= std::exp2(tuning.leastSpecialHintBits) && !plan.readsItself;

  std::optional<Scatter> scatter = isSpecial ? ScatterFinder(build, hint).find() : std::nullopt;
  if (!scatter && plan.storage.isBits)
    return entries * hintWork(circuit, planBitHint(build, id, scalars, plan)) / std::exp2(plan.rowBits);
  if (!scatter) {
    plan.isInverted = isSpecial && hint.body->op == ir::Op::Inverse;
    plan.hint = plan.isInverted ? scalars.hint(id, hint.indices, hint.body->operands[0])
                                : scalars.hint(id, hint.indices,
                                               integers.entryFor(id, plan.storage, hint.body), plan.storage);
    return workAsWritten;
  }

  plan.scatter = {.positions = scalars.position(scatter->variables, scatter->indices, plan.axes, id)};
  if (!ir::isConstant(scatter->term, 1))
    plan.scatter->terms = scalars.hint(id, scatter->variables, scatter->term);
  double paddedPoints = 1, eachPoint = hintWork(circuit, scatter->term);
  for (ir::Expr variable : scatter->variables) {
    plan.scatter->box.push_back(variable->axis.size);
    paddedPoints *= std::exp2(ceilLog2(variable->axis.size));
  }
  for (ir::Expr index : scatter->indices)
    eachPoint += hintWork(circuit, index);
  return entries + paddedPoints * eachPoint;
}

} // namespace spc::plan

#include "compiler/plan/forms/operands.h"
#include "compiler/plan/forms/relation.h"

#include <algorithm>

namespace spc::plan {
namespace {

/// The source table's axes, by the variable that indexes each.
using SourceAxes = std::map<ir::Expr, abi::Variable>;

std::optional<abi::Link> prefixLink(const ir::Exprs& conditions, const ir::Exprs& summed,
                                    const ir::Exprs& targets, const Space& space, const SourceAxes& axes) {
  if (conditions.size() != 1 || summed.size() != 1 || targets.size() != 1 ||
      conditions[0]->op != ir::Op::LessEqual || conditions[0]->operands != ir::Exprs{summed[0], targets[0]} ||
      summed[0]->axis.size != targets[0]->axis.size)
    return std::nullopt;
  return abi::Link{abi::Link::Kind::Prefix, space[targets[0]].mask(), axes.at(summed[0]).mask(),
                   summed[0]->axis.size};
}

std::optional<abi::Link> scatterLink(const ir::Exprs& conditions, const ir::Exprs& summed,
                                     const ir::Exprs& targets, const Space& space, const SourceAxes& axes,
                                     ScalarFunctions& scalars) {
  if (conditions.size() != targets.size())
    return std::nullopt;
  abi::Link link{abi::Link::Kind::Scatter, space.maskOf(targets)};
  ir::Exprs indices;
  std::vector<uint64_t> sizes;
  for (ir::Expr target : targets) {
    auto condition =
        std::ranges::find_if(conditions, [&](ir::Expr c) { return ir::contains(c->operands, target); });
    if (condition == conditions.end() || (*condition)->op != ir::Op::Equal)
      return std::nullopt;
    ir::Expr index = (*condition)->operands[(*condition)->operands[0] == target ? 1 : 0];
    if (!ir::without(index->freeVariables, summed).empty())
      return std::nullopt;
    indices.push_back(index);
    sizes.push_back(target->axis.size);
  }
  for (ir::Expr variable : summed)
    link.tableMask |= axes.at(variable).mask();
  link.positions = scalars.position(summed, indices, sizes);
  return link;
}

} // namespace

std::optional<abi::Operand> OperandPlanner::transfer(const ir::Summation& body) const {
  ir::Expr source = nullptr;
  ir::Exprs conditions;
  for (ir::Expr factor : ir::factorsOf(body.combiner)) {
    if (factor->op == ir::Op::FromInteger && ir::isComparison(factor->operands[0]->op))
      conditions.push_back(factor->operands[0]);
    else if (factor->op == ir::Op::Read && source == nullptr)
      source = factor;
    else
      return std::nullopt;
  }
  if (source == nullptr || conditions.empty() || body.summed.empty() ||
      !ir::without(body.summed, source->operands).empty())
    return std::nullopt;

  const ir::Definition& table = circuit_.tables[source->id];
  std::vector<abi::Variable> places = axisPlaces(table.axes);
  SourceAxes axes;
  for (size_t axis = 0; axis < places.size(); ++axis) {
    ir::Expr index = source->operands[axis];
    if (index->op != ir::Op::Variable || index->axis.size != places[axis].size ||
        !axes.emplace(index, places[axis]).second)
      return std::nullopt;
  }
  ir::Exprs summed = ir::among(source->operands, body.summed);
  ir::Exprs targets = ir::without(space_.variables(), source->operands);
  auto link = prefixLink(conditions, summed, targets, space_, axes);
  if (!link)
    link = scatterLink(conditions, summed, targets, space_, axes, scalars_);
  if (!link)
    return std::nullopt;

  Relation relation;
  for (ir::Expr target : targets)
    relation.bind(target, Relation::Side::Vertex, space_[target]);
  for (ir::Expr variable : summed)
    relation.bind(variable, Relation::Side::Table, axes.at(variable));
  if (std::ranges::all_of(conditions,
                          [&](ir::Expr condition) { return relation.requireComparison(condition); }))
    link->automaton = relation.compile(powerOfTwo(std::popcount(link->tableMask)));

  abi::Edge edge{source->id, std::vector<int8_t>(positionBits(table.axes), abi::Edge::linked), {*link}};
  for (ir::Expr kept : ir::without(source->operands, summed)) {
    const abi::Variable& axis = axes.at(kept);
    for (unsigned bit = 0; bit < axis.bits; ++bit)
      edge.sources[axis.firstBit + bit] = static_cast<int8_t>(space_[kept].firstBit + bit);
    if (isPrivateLeaf(table))
      keepPaddingOut(edge, axis);
  }
  return abi::Operand{space_.maskOf(ir::without(space_.variables(), summed)), false, std::move(edge)};
}

} // namespace spc::plan

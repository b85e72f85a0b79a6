#include "compiler/integers/expressions.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>
#include <unordered_set>

namespace spc::integers {
namespace {

/// Whether it can still be lowered, and at no great cost, once these variables are private.
bool takesPrivateValues(Expr expr, const Exprs& variables) {
  auto lacksThem = [&](Expr node) { return ir::among(node->freeVariables, variables).empty(); };
  return std::ranges::all_of(ir::postOrder(expr, lacksThem), [&](Expr node) {
    bool isShift = node->op == Op::ShiftLeft || node->op == Op::ShiftRight;
    return lacksThem(node) ||
           (isShift ? lacksThem(node->operands[1]) : node->op != Op::DomainValue && !ir::isReduction(node));
  });
}

/// The `a >> k` of `(a >> k) & 1` or `(a >> k) % 2`, for a k that is not constant. Else null.
Expr shiftUnderLowestBit(Expr expr) {
  if (expr->op != Op::And && expr->op != Op::Modulo)
    return nullptr;
  Expr shift = expr->operands[0];
  bool takesBit = ir::isConstant(expr->operands[1], expr->op == Op::And ? 1 : 2);
  return takesBit && shift->op == Op::ShiftRight && shift->operands[1]->op != Op::Constant ? shift : nullptr;
}

} // namespace

Exprs factorsAcrossTypes(Expr term) {
  Exprs factors;
  // A product that is met again stays whole, or shared products could multiply out exponentially.
  std::unordered_set<Expr> opened;
  for (Exprs pending{term}; !pending.empty();) {
    Expr node = pending.back();
    pending.pop_back();
    bool isMask = node->op == Op::Select && ir::isConstant(node->operands[2], 0) &&
                  Range{0, 1}.holds(node->operands[0]->range);
    // `if !c then 0 else x` is the same.
    Expr kept = node->op == Op::Select && ir::isConstant(node->operands[1], 0)
                    ? negatedCondition(node->operands[0])
                    : nullptr;
    if (kept != nullptr && opened.insert(node).second)
      pending.insert(pending.end(), {node->operands[2], kept});
    else if (node->op == Op::FromInteger)
      pending.push_back(node->operands[0]);
    else if ((node->op == Op::Multiply || isMask) && opened.insert(node).second)
      pending.insert(pending.end(), {node->operands[1], node->operands[0]});
    else
      factors.push_back(node);
  }
  return factors;
}

Expr negatedCondition(Expr condition) {
  bool negates = condition->op == Op::Subtract && ir::isConstant(condition->operands[0], 1) &&
                 Range{0, 1}.holds(condition->operands[1]->range);
  return negates ? condition->operands[1] : nullptr;
}

bool ExpressionLowerer::isPublic(Expr expr) {
  auto isKnown = [&](Expr node) { return isPublic_.contains(node); };
  if (!isKnown(expr))
    for (Expr node : ir::postOrder(expr, isKnown))
      if (!isKnown(node)) {
        bool isPrivate = node->op == Op::Lift || node->op == Op::Sorted || node->op == Op::Within ||
                         (ir::isReduction(node) && node->type == ir::Type::Integer);
        bool isPlain = !isPrivate && std::ranges::all_of(node->operands,
                                                         [&](Expr operand) { return isPublic_.at(operand); });
        isPublic_[node] = isPlain;
        bool isGadget = ir::isAccess(node) ||
                        (node->op >= Op::Divide && node->op <= Op::Max && node->op != Op::ShiftLeft);
        if (!isPlain && isGadget)
          gadgetOperands_.insert(node->operands.begin(), node->operands.end());
      }
  return isPublic_.at(expr);
}

Expr ExpressionLowerer::element(Expr expr) {
  if (isPublic(expr))
    return expr;
  if (auto known = lowered_.find(expr); known != lowered_.end())
    return known->second;
  Expr result = lowerElement(expr);
  return lowered_[expr] = result;
}

Expr ExpressionLowerer::image(Expr integer) {
  if (isPublic(integer))
    return integer->op == Op::Lookup ? build_.read(integer->id, integer->operands)
                                     : build_.unary(Op::FromInteger, integer);
  if (auto known = lowered_.find(integer); known != lowered_.end())
    return known->second;
  Expr result = lowerInteger(integer);
  // It will get a vertex for its gadget. If all its users read that, a chain of operations stays linear in
  // size.
  if (gadgetOperands_.contains(integer) && integer->range.size() <= emit_.characteristic())
    result = emit_.settled("operand", {result, integer->range}).image;
  return lowered_[integer] = result;
}

Integer ExpressionLowerer::integer(Expr expr) { return emit_.settled("operand", {image(expr), expr->range}); }

Integer ExpressionLowerer::difference(Expr comparison) {
  Integer left = integer(comparison->operands[0]);
  return emit_.subtract(left, integer(comparison->operands[1]));
}

Expr ExpressionLowerer::lowerElement(Expr expr) {
  const Exprs& operands = expr->operands;
  switch (expr->op) {
  case Op::FromInteger:
    return image(operands[0]);
  case Op::Read:
  case Op::Lookup:
    return read(expr->id, operands);
  case Op::Sorted:
    return read(gadgets_.sorted(expr->id), operands);
  case Op::Select: {
    Expr ifTrue = any(operands[1]);
    return select(operands[0], ifTrue, any(operands[2]));
  }
  case Op::Sum:
  case Op::Product:
    return reduce(expr);
  case Op::DomainValue:
    throw ir::CircuitError(emit_.account().location,
                           "a private condition cannot choose an element of a domain as an index");
  default: {
    Expr left = any(operands[0]);
    return build_.binary(expr->op, left, any(operands[1]));
  }
  }
}

Expr ExpressionLowerer::lowerInteger(Expr expr) {
  const Exprs& operands = expr->operands;
  if (expr->op == Op::Lift)
    return element(operands[0]);
  if (expr->op == Op::Within)
    return image(operands[0]);
  if (expr->op == Op::ShiftLeft && isPublic(operands[1]))
    return build_.multiply(image(operands[0]),
                           image(build_.binary(Op::ShiftLeft, build_.integer(1), operands[1])));
  if (ir::isRingOp(expr->op) || expr->op == Op::Select || expr->op == Op::Sum || expr->op == Op::Product ||
      expr->op == Op::Lookup)
    return lowerElement(expr);
  return applyGadget(expr);
}

// Whether a narrow gadget has room is for the gadget to say. What it has added by then is true, and so
// harmless.
Expr ExpressionLowerer::applyGadget(Expr expr) {
  std::optional<Integer> result;
  try {
    result = wide.isNeededFor(expr) ? result : applyNarrowGadget(expr);
  } catch (const WouldWrap&) {
    result.reset();
  }
  try {
    return result ? result->image : wide.applyGadget(expr);
  } catch (const WouldWrap& error) { // The operations around this one need not try again.
    throw ir::CircuitError(error.location, error.what(), error.help);
  }
}

Integer ExpressionLowerer::applyNarrowGadget(Expr expr) {
  const Exprs& operands = expr->operands;
  if (expr->op == Op::Greatest)
    return gadgets_.greatest(ir::boundVariables(expr), integer(operands.back()));
  if (Expr shift = shiftUnderLowestBit(expr); shift != nullptr && isPublic(shift->operands[1]))
    return gadgets_.bitOf(integer(shift->operands[0]), shift->operands[1]);
  if (expr->op == Op::ShiftLeft || expr->op == Op::ShiftRight) {
    if (!isPublic(operands[1]))
      throw ir::CircuitError(emit_.account().location,
                             "a shift must be by a constant, an index or a public input");
    return gadgets_.shiftRight(integer(operands[0]), operands[1]);
  }
  Integer a = integer(operands[0]), b = integer(operands[1]);
  switch (expr->op) {
  case Op::Less:
    return gadgets_.isLess(a, b);
  case Op::LessEqual:
    return emit_.subtract(emit_.constant(1), gadgets_.isLess(b, a));
  case Op::Equal:
    return gadgets_.isZero(emit_.subtract(a, b));
  case Op::Min:
  case Op::Max:
    return gadgets_.extreme(expr->op, a, b);
  case Op::Divide:
    return gadgets_.divide(a, b).quotient;
  case Op::Modulo:
    return gadgets_.divide(a, b).remainder;
  case Op::And:
    return gadgets_.bitwiseAnd(a, b);
  case Op::Or:
  case Op::Xor: // a + b counts each common bit twice.
    return emit_.subtract(emit_.add(a, b), emit_.multiply(emit_.constant(expr->op == Op::Or ? 1 : 2),
                                                          gadgets_.bitwiseAnd(a, b)));
  default:
    SPC_UNREACHABLE();
  }
}

Expr ExpressionLowerer::select(Expr condition, Expr ifTrue, Expr ifFalse) {
  if (isPublic(condition))
    return build_.select(condition, ifTrue, ifFalse);
  Expr chosen =
      Range{0, 1}.holds(condition->range)
          ? image(condition)
          : build_.subtract(emit_.image(1), image(build_.binary(Op::Equal, condition, build_.integer(0))));
  return build_.add(ifFalse, build_.multiply(chosen, build_.subtract(ifTrue, ifFalse)));
}

Expr ExpressionLowerer::read(ir::TableId table, const Exprs& indices) {
  const std::vector<ir::Axis> axes = emit_.circuit().tables[table].axes;
  Offer offer;
  Integers keys;
  Exprs positions = indices, keyVariables;
  auto makeKey = [&](size_t axis) {
    // Only the part of the axis that the index can reach is offered, if that is much less.
    Range whole{0, axes[axis].size - 1}, reach{std::clamp(indices[axis]->range.low, whole.low, whole.high),
                                               std::clamp(indices[axis]->range.high, whole.low, whole.high)};
    if (2 * reach.size() > whole.size() && whole.size() <= emit_.characteristic())
      reach = whole;
    keys.push_back(emit_.subtract({integer(indices[axis]).image, reach}, emit_.constant(reach.low)));
    offer.axes.push_back(build_.freshVariable({reach.size().get_ui()}));
    positions[axis] = build_.add(offer.axes.back(), build_.integer(reach.low));
    keyVariables = ir::unite(keyVariables, keys.back().image->freeVariables);
    offer.entry = build_.read(table, positions);
  };
  for (size_t axis = 0; axis < axes.size(); ++axis)
    if (!isPublic(indices[axis]))
      makeKey(axis);
  if (keys.empty())
    return build_.read(table, indices);

  // A lookup finds rows of one table for all its keys. So a public index that moves with a key, as the b of
  // t[b, k[b]] does, has to be a key too.
  Offer byPrivateKeys = offer;
  Integers privateKeys = keys;
  for (size_t axis = 0; axis < axes.size();) {
    bool moves =
        positions[axis] == indices[axis] && !ir::among(indices[axis]->freeVariables, keyVariables).empty();
    if (moves)
      makeKey(axis);
    axis = moves ? 0 : axis + 1;
  }
  auto isCountable = [&](Expr axis) { return axis->axis.size <= emit_.characteristic(); };
  if (std::ranges::all_of(offer.axes, isCountable) &&
      gadgets_.prefersLookup(offer, keyVariables, byPrivateKeys.axes))
    return gadgets_.lookUp(offer, keys);
  return gadgets_.pick(byPrivateKeys, privateKeys);
}

Expr ExpressionLowerer::reduce(Expr reduction) {
  Exprs variables;
  Expr term = reduction;
  for (; term->op == reduction->op && ir::among(ir::boundVariables(term), variables).empty();
       term = term->operands.back())
    variables = ir::concatenate(variables, ir::boundVariables(term));
  if (Expr grouped = reduction->op == Op::Sum ? sumByKeys(variables, term) : nullptr)
    return grouped;
  return build_.reduce(reduction->op, variables, any(term));
}

std::pair<Expr, Expr> ExpressionLowerer::keyAndGroup(Expr factor) {
  if (factor->op != Op::Equal || wide.isNeededFor(factor) ||
      !std::ranges::all_of(factor->operands,
                           [&](Expr side) { return side->range.size() <= emit_.characteristic(); }))
    return {};
  Expr key = factor->operands[0], group = factor->operands[1];
  if (isPublic(key))
    std::swap(key, group);
  bool isGrouping = !isPublic(key) && isPublic(group) && !group->freeVariables.empty() &&
                    ir::among(group->freeVariables, key->freeVariables).empty();
  return isGrouping ? std::pair(key, group) : std::pair<Expr, Expr>{};
}

bool ExpressionLowerer::isKeyed(Expr term, unsigned depthLeft) {
  if (term->op == Op::FromInteger)
    term = term->operands[0];
  if (term->op == Op::Add || term->op == Op::Subtract)
    return depthLeft != 0 &&
           std::ranges::any_of(term->operands, [&](Expr part) { return isKeyed(part, depthLeft - 1); });
  return std::ranges::any_of(factorsAcrossTypes(term),
                             [&](Expr factor) { return keyAndGroup(factor).first != nullptr; });
}

Expr ExpressionLowerer::sumByKeys(const Exprs& summed, Expr term) {
  if (!isKeyed(term))
    return nullptr;
  if (Expr whole = term->op == Op::FromInteger ? term->operands[0] : term;
      whole->op == Op::Add || whole->op == Op::Subtract) {
    Exprs sums;
    for (Expr part : whole->operands) {
      Expr grouped = sumByKeys(summed, part);
      sums.push_back(grouped != nullptr ? grouped : build_.reduce(Op::Sum, summed, any(part)));
    }
    return build_.binary(whole->op, sums[0], sums[1]);
  }

  Exprs others, keys, groups, groupVariables;
  std::map<Expr, Expr> keyOfGroup;
  for (Expr factor : factorsAcrossTypes(term)) {
    auto [key, group] = keyAndGroup(factor);
    if (key == nullptr) {
      others.push_back(factor);
      continue;
    }
    keys.push_back(key);
    groups.push_back(group);
    groupVariables = ir::unite(groupVariables, group->freeVariables);
    if (group->op == Op::Variable && group->range.holds(key->range))
      keyOfGroup[group] = key;
  }
  Exprs inner = ir::without(summed, groupVariables);
  if (keys.empty() || inner.empty())
    return nullptr;
  // A term counts only where its group is its key, so a factor such as mean[g] may read mean[key[i]].
  constexpr double mostPairsCompared = 1 << 12;
  bool hasManyPairs = pointsOf(term->freeVariables) > mostPairsCompared || emit_.options.balancesCost == 0;
  Expr weight = emit_.image(1), outside = weight;
  for (Expr factor : others) {
    if (hasManyPairs && !ir::among(factor->freeVariables, inner).empty() &&
        takesPrivateValues(factor, groupVariables))
      factor = build_.substitute(factor, keyOfGroup);
    Expr& side = ir::among(factor->freeVariables, inner).empty() ? outside : weight;
    side = build_.multiply(side, any(factor));
  }
  Integers lowered;
  for (Expr key : keys)
    lowered.push_back(integer(key));
  Expr totals = gadgets_.sumByKeys(inner, lowered, groups, weight);
  return totals == nullptr
             ? nullptr
             : build_.reduce(Op::Sum, ir::without(summed, inner), build_.multiply(outside, totals));
}

} // namespace spc::integers

#include "compiler/gates/body.h"

#include "compiler/ir/analysis.h"

#include <algorithm>
#include <utility>

namespace spc::gates {
namespace {

using abi::HintFault;
using ir::Op;

Term integerTerm(uint64_t integer) { return {noGate, {integer}}; }

bool isPlainConstant(const Term& term) { return term.isConstant() && term.constant.fault == HintFault::None; }

} // namespace

Unroller::Body::Body(Unroller& unroller, ir::TableId table)
    : unroller_(unroller), network_(unroller.network_), table_(table),
      isHint_(unroller.circuit_.tables[table].kind == ir::Kind::Hint) {
  const ir::Definition& definition = unroller.circuit_.tables[table];
  std::unordered_map<ir::Expr, SlotId> ids;
  auto idsOf = [&](const ir::Exprs& nodes) {
    std::vector<SlotId> found;
    for (ir::Expr node : nodes)
      found.push_back(ids.at(node));
    return found;
  };
  for (ir::Expr node : ir::postOrder(ir::concatenate(definition.indices, {definition.body}))) {
    ids[node] = slots_.size();
    slots_.push_back({node, idsOf(node->operands), idsOf(node->freeVariables), {noGate, {node->value}}});
    slots_.back().readsOwnTable = (ir::isAccess(node) && node->id == table) ||
                                  std::ranges::any_of(slots_.back().operands, [&](SlotId operand) {
                                    return slots_[operand].readsOwnTable;
                                  });
  }
  indices_ = idsOf(definition.indices);
  root_ = ids.at(definition.body);
}

const Term& Unroller::Body::at(uint64_t position) {
  if (std::exchange(awaitsEntries_, false))
    outdatedAt_ = ++clock_;
  for (size_t axis = indices_.size(); axis-- > 0;) {
    uint64_t size = slots_[indices_[axis]].node->axis.size;
    move(indices_[axis], position % size);
    position /= size;
  }
  return term(root_);
}

void Unroller::Body::move(SlotId variable, uint64_t position) {
  if (Slot& slot = slots_[variable]; slot.term.constant.number != position) {
    slot.term.constant.number = position;
    slot.time = ++clock_;
  }
}

const Term& Unroller::Body::term(SlotId id) {
  Slot& slot = slots_[id];
  if (slot.node->op == Op::Constant || slot.node->op == Op::Variable)
    return slot.term;
  auto hasMoved = [&](SlotId variable) { return slots_[variable].time > slot.time; };
  if (slot.time == 0 || (slot.readsOwnTable && outdatedAt_ > slot.time) ||
      std::ranges::any_of(slot.variables, hasMoved)) {
    unroller_.spend(1);
    compute(slot);
    slot.time = ++clock_;
  }
  return slot.term;
}

void Unroller::Body::compute(Slot& slot) {
  ir::Expr node = slot.node;
  if (ir::isAccess(node))
    return access(slot);
  if (ir::isReduction(node)) {
    slot.term = reduce(slot);
    return;
  }
  const Term& first = term(slot.operands[0]);
  if (isPlainConstant(first)) {
    bool isZero = first.constant.number == 0;
    if (node->op == Op::Select || (node->op == Op::Multiply && isZero && !isHint_)) {
      slot.term = node->op == Op::Select ? term(slot.operands[isZero ? 2 : 1]) : first;
      return;
    }
  }
  // A reduction in a later operand may bind a variable of an earlier one and overwrite it, so those are
  // copied.
  std::array<const Term*, 3> operands{};
  size_t last = slot.operands.size() - 1;
  for (size_t i = 0; i < last; ++i)
    operands[i] = &(slot.earlier[i] = term(slot.operands[i]));
  operands[last] = &term(slot.operands[last]);
  network_.apply({node->op, node->type == ir::Type::Element, isHint_, node->id, &node->range}, operands,
                 slot.term);
}

void Unroller::Body::forEachPoint(std::span<const SlotId> variables, const std::function<void()>& visit) {
  if (variables.empty())
    return visit();
  const Slot& variable = slots_[variables[0]];
  uint64_t shadowed = variable.term.constant.number.get_ui();
  for (uint64_t position = 0; position < variable.node->axis.size; ++position) {
    move(variables[0], position);
    forEachPoint(variables.subspan(1), visit);
  }
  move(variables[0], shadowed);
}

Term Unroller::Body::reduce(const Slot& slot) {
  ir::Expr node = slot.node;
  Op op = node->op == Op::Sum ? Op::Add : node->op == Op::Product ? Op::Multiply : Op::Max;
  Operation operation{op, node->type == ir::Type::Element, isHint_};
  Term constant{noGate, {op == Op::Max ? node->range.low : mpz_class(op == Op::Add ? 0 : 1)}}, next;
  std::vector<Term> terms;
  forEachPoint(std::span(slot.operands).first(slot.operands.size() - 1), [&] {
    const Term& item = term(slot.operands.back());
    unroller_.spend(item.isConstant() ? 1 : stepsPerEntry);
    if (!item.isConstant())
      return terms.push_back({item.gate});
    network_.apply(operation, {&constant, &item}, next);
    std::swap(constant, next);
  });
  // A balanced tree, so that a change to one term reaches the total through few gates.
  terms.push_back(std::move(constant));
  for (size_t first = 0; first + 1 < terms.size(); first += 2)
    terms.push_back(network_.apply(operation, terms[first], terms[first + 1]));
  return terms.back();
}

Term Unroller::Body::checked(const Term& index, uint64_t size) {
  Term isNatural = network_.apply({Op::LessEqual}, integerTerm(0), index);
  Term isInside = network_.apply({Op::And}, isNatural, network_.apply({Op::Less}, index, integerTerm(size)));
  Operation check{.op = Op::Check, .id = static_cast<uint32_t>(HintFault::IndexOutOfRange)};
  return network_.apply({Op::After}, network_.apply(check, isInside), index);
}

Term Unroller::Body::positionOf(ir::TableId table, std::span<const SlotId> indices) {
  const std::vector<ir::Axis>& axes = unroller_.circuit_.tables[table].axes;
  uint64_t known = 0;
  size_t axis = 0;
  for (; axis < indices.size(); ++axis) {
    const Term& index = term(indices[axis]);
    if (!isPlainConstant(index) || index.constant.number < 0 || index.constant.number >= axes[axis].size)
      break;
    known = known * axes[axis].size + index.constant.number.get_ui();
  }
  Term position = integerTerm(known);
  for (; axis < indices.size(); ++axis) {
    Term scaled = network_.apply({Op::Multiply}, position, integerTerm(axes[axis].size));
    position = network_.apply({Op::Add}, scaled, checked(term(indices[axis]), axes[axis].size));
  }
  return position;
}

void Unroller::Body::access(Slot& slot) {
  ir::Expr node = slot.node;
  bool isOwn = node->id == table_;
  if (node->op != Op::Read && node->op != Op::Lookup) {
    awaitsEntries_ |= isOwn;
    slot.term = accessRow(slot);
  } else if (Term position = positionOf(node->id, slot.operands); !position.isConstant()) {
    awaitsEntries_ |= isOwn;
    RowId row = unroller_.row(node->id, 0, unroller_.entryCount(node->id), node->op == Op::Lookup);
    slot.term = network_.access(Op::Read, row, position);
  } else if (!isPlainConstant(position)) {
    slot.term = position;
  } else if (node->op == Op::Read && ir::holdsIntegers(unroller_.circuit_.tables[node->id])) {
    slot.term = unroller_.element(node->id, position.constant.number.get_ui());
  } else {
    unroller_.entry(node->id, position.constant.number.get_ui(), slot.term);
  }
  awaitsEntries_ |= isOwn && slot.term.isConstant() && slot.term.constant.fault == HintFault::LaterEntry;
  if (!slot.term.isConstant() && unroller_.options_.noteRead)
    unroller_.options_.noteRead(table_, slot.term.gate);
}

Term Unroller::Body::accessRow(const Slot& slot) {
  ir::Expr node = slot.node;
  const std::vector<ir::Axis>& axes = unroller_.circuit_.tables[node->id].axes;
  size_t leading = slot.operands.size() - 1;
  uint64_t length = ir::pointCount({axes.begin() + leading, axes.end()}).get_ui();
  Term which = positionOf(node->id, std::span(slot.operands).first(leading));
  Term argument = term(slot.operands.back());
  if (node->op == Op::Sorted)
    argument = checked(argument, length);
  auto inRow = [&](uint64_t row) {
    return network_.access(node->op, unroller_.row(node->id, row * length, length, false), argument);
  };
  if (which.isConstant())
    return isPlainConstant(which) ? inRow(which.constant.number.get_ui()) : which;
  Term result = integerTerm(0);
  for (uint64_t row = 0; row < unroller_.entryCount(node->id) / length; ++row) {
    Term isThis = network_.apply({Op::Equal}, which, integerTerm(row)), here = inRow(row), other = result;
    network_.apply({Op::Select, node->type == ir::Type::Element}, {&isThis, &here, &other}, result);
  }
  return result;
}

} // namespace spc::gates

#include "compiler/gates/network.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::gates {
namespace {

using abi::HintFault;
using ir::Op;
using Kind = Gate::Kind;

/// With this many bits, one draw shows that a statement is false but for a negligible chance.
constexpr double firstChallengeBits = 60;

Value readRow(Op op, Row& row, const Value& argument) {
  const mpz_class& number = argument.number;
  if (argument.fault != HintFault::None)
    return argument;
  if (op == Op::Read || op == Op::Sorted) {
    // The caller has checked the index against the table. A shorter row is a hint that reads itself.
    if (number >= row.values.size())
      return {0, HintFault::LaterEntry};
    if (op == Op::Sorted && row.sorted.empty()) {
      row.sorted = row.values;
      std::ranges::sort(row.sorted);
    }
    return {(op == Op::Read ? row.values : row.sorted)[number.get_ui()]};
  }
  if (row.positions.empty())
    for (uint32_t position = 0; position < row.values.size(); ++position)
      row.positions[row.values[position]].insert(position);
  auto found = row.positions.find(number);
  if (found == row.positions.end())
    return {op == Op::Count ? 0 : -1};
  return {op == Op::Count ? found->second.size() : *found->second.begin()};
}

void writeRow(Row& row, uint32_t position, const mpz_class& value) {
  if (!row.positions.empty()) {
    auto old = row.positions.find(row.values[position]);
    old->second.erase(position);
    if (old->second.empty())
      row.positions.erase(old);
    row.positions[value].insert(position);
  }
  row.values[position] = value;
  row.sorted.clear();
}

} // namespace

Network::Network(const ir::Circuit& circuit) : circuit_(circuit), arithmetic_(circuit.field, 1) {
  if (std::ranges::count(circuit.tables, ir::Kind::Challenge, &ir::Definition::kind) != 0)
    chooseChallengeField(firstChallengeBits);
}

GateId Network::append(Gate gate, Value value) {
  if (gates_.size() == mostGates)
    throw TooLarge(fmt::format("more than {} gates", mostGates));
  // The planner refuses a higher degree.
  constexpr float mostDegree = 0x1p62;
  for (GateId operand : gate.operands) {
    if (operand == noGate)
      continue;
    float degree = gates_[operand].degree;
    gate.dependsOnHints |= gates_[operand].dependsOnHints;
    gate.degree =
        std::min(gate.is(Op::Multiply) ? gate.degree + degree : std::max(gate.degree, degree), mostDegree);
  }
  GateId id = gates_.size();
  gates_.push_back(gate);
  if (gate.operands[0] != noGate)
    evaluate(id, value);
  values_.push_back(std::move(value));
  return id;
}

GateId Network::gateOf(const Term& term) {
  if (!term.isConstant())
    return term.gate;
  if (term.constant.fault != HintFault::None)
    return append({}, term.constant);
  auto known = constants_.find(term.constant.number);
  return known != constants_.end() ? known->second
                                   : constants_[term.constant.number] = append({}, term.constant);
}

const Term* Network::sufficientOperand(const Operation& operation,
                                       const std::array<const Term*, 3>& operands) const {
  auto [a, b, c] = operands;
  auto is = [](const Term* term, long number) {
    return term->isConstant() && term->constant.number == number && term->constant.fault == HintFault::None;
  };
  auto absorbs = [&](const Term* zero, const Term* other) {
    return is(zero, 0) && value(*other).fault == HintFault::None;
  };
  switch (operation.op) {
  case Op::Typed:
    return a;
  case Op::Add:
    return is(a, 0) ? b : is(b, 0) ? a : nullptr;
  case Op::Subtract:
    return is(b, 0) ? a : nullptr;
  case Op::Multiply:
    return is(a, 1) || absorbs(b, a) ? b : is(b, 1) || absorbs(a, b) ? a : nullptr;
  case Op::After:
    return is(a, 0) ? b : nullptr;
  default:
    return nullptr;
  }
}

void Network::apply(const Operation& operation, const std::array<const Term*, 3>& operands, Term& result) {
  if (std::ranges::all_of(operands, [](const Term* term) { return term == nullptr || term->isConstant(); })) {
    Arguments arguments{};
    for (size_t i = 0; i < operands.size() && operands[i] != nullptr; ++i)
      arguments[i] = &operands[i]->constant;
    result.gate = noGate;
    gates::apply(operation, arguments, circuit_, arithmetic_, result.constant);
  } else if (const Term* operand = sufficientOperand(operation, operands)) {
    result = *operand;
  } else {
    Gate gate{.kind = Kind::Operation, .operation = operation};
    for (size_t i = 0; i < operands.size() && operands[i] != nullptr; ++i)
      gate.operands[i] = gateOf(*operands[i]);
    result.gate = append(gate);
  }
}

Term Network::apply(const Operation& operation, const Term& a) {
  Term result;
  apply(operation, {&a}, result);
  return result;
}

Term Network::apply(const Operation& operation, const Term& a, const Term& b) {
  Term result;
  apply(operation, {&a, &b}, result);
  return result;
}

Term Network::hint(const Term& formula) {
  return {append({.kind = Kind::Hint,
                  .dependsOnHints = true,
                  .operands = {gateOf(formula), noGate, noGate},
                  .operation = {.givesElement = true}})};
}

Term Network::challenge() {
  return {
      append({.kind = Kind::Challenge, .degree = 1, .operation = {.givesElement = true}}, {drawChallenge()})};
}

RowId Network::addRow() {
  rows_.emplace_back();
  return rows_.size() - 1;
}

void Network::extendRow(RowId id, const Term& entry) {
  Row& row = rows_[id];
  auto position = static_cast<uint32_t>(row.values.size());
  row.values.push_back(value(entry).number);
  row.members.push_back(noGate);
  if (entry.isConstant())
    return;
  row.members.back() = append({.kind = Kind::Member,
                               .position = position,
                               .operands = {entry.gate, noGate, noGate},
                               .operation = {.givesElement = true, .id = id}});
  row.dependsOnHints |= gates_[entry.gate].dependsOnHints;
  row.degree = std::max(row.degree, gates_[entry.gate].degree);
}

Term Network::access(Op op, RowId id, const Term& argument) {
  Row& row = rows_[id];
  Value sought = value(argument), result = readRow(op, row, sought);
  if (argument.isConstant() && !row.dependsOnHints && row.degree == 0)
    return {noGate, result};
  bool isSearch = op == Op::Count || op == Op::Find;
  GateId member =
      op == Op::Read && result.fault == HintFault::None ? row.members[sought.number.get_ui()] : noGate;
  GateId gate = append({.kind = Kind::Access,
                        .dependsOnHints = row.dependsOnHints,
                        .degree = row.degree,
                        .operands = {gateOf(argument), member, noGate},
                        .operation = {.op = op, .givesElement = !isSearch, .id = id}});
  if (isSearch)
    row.searchers.emplace(sought.number, gate);
  if (op == Op::Sorted)
    row.sorters.push_back(gate);
  return {gate};
}

void Network::evaluate(GateId id, Value& result) {
  const Gate& gate = gates_[id];
  switch (gate.kind) {
  case Kind::Constant:
  case Kind::Challenge:
    result = values_[id];
    return;
  case Kind::Hint:
  case Kind::Member:
    result = values_[gate.operands[0]];
    return;
  case Kind::Access:
    result = readRow(gate.operation.op, rows_[gate.operation.id], values_[gate.operands[0]]);
    return;
  case Kind::Operation:
    Arguments arguments{};
    for (size_t i = 0; i < arguments.size() && gate.operands[i] != noGate; ++i)
      arguments[i] = &values_[gate.operands[i]];
    gates::apply(gate.operation, arguments, circuit_, arithmetic_, result);
  }
}

void Network::exchange(GateId id, Value& value) {
  if (const Gate& gate = gates_[id]; gate.kind == Kind::Member)
    writeRow(rows_[gate.operation.id], gate.position, value.number);
  std::swap(values_[id], value);
}

} // namespace spc::gates

#include "compiler/gates/unroller.h"

#include "compiler/gates/body.h"
#include "compiler/ir/analysis.h"

#include <fmt/format.h>

#include <utility>

namespace spc::gates {
namespace {

const char* describe(abi::HintFault fault) {
  switch (fault) {
  case abi::HintFault::LaterEntry:
    return "reads an entry of its own that is not yet computed";
  case abi::HintFault::ZeroDivisor:
    return "divides by zero";
  case abi::HintFault::NegativeShift:
    return "shifts by a negative amount";
  case abi::HintFault::NotASpelling:
    return "spells an element outside the field";
  case abi::HintFault::OutsideType:
    return "has a value outside its type";
  default:
    return "reads outside a table";
  }
}

} // namespace

Unroller::Unroller(const ir::Circuit& circuit, Network& network, Options options)
    : circuit_(circuit), network_(network), options_(std::move(options)), tables_(circuit.tables.size()) {}

Unroller::~Unroller() = default;

void Unroller::spend(uint64_t steps) {
  steps_ += steps;
  if (steps_ > mostSteps)
    throw TooLarge(fmt::format("more than {} steps", mostSteps));
}

uint64_t Unroller::entryCount(ir::TableId table) const {
  return ir::pointCount(circuit_.tables[table].axes).get_ui();
}

Term Unroller::element(ir::TableId table, uint64_t position) {
  Term result;
  entry(table, position, result);
  if (ir::holdsIntegers(circuit_.tables[table]))
    result.constant.number = circuit_.field.fromInteger(result.constant.number);
  return result;
}

Term Unroller::numerator(const std::vector<ir::FractionPart>& parts) {
  auto combine = [&](ir::Op op, const Term& a, const Term& b) { return network_.apply({op, true}, a, b); };
  std::vector<std::pair<Term, Term>> fractions{{{}, {noGate, {1}}}};
  for (const ir::FractionPart& part : parts)
    for (uint64_t position = 0, count = entryCount(part.key); position < count; ++position)
      fractions.emplace_back(element(part.weight, circuit_.tables[part.weight].axes.empty() ? 0 : position),
                             combine(ir::Op::Subtract, element(part.pole, 0), element(part.key, position)));
  for (size_t first = 0; first + 1 < fractions.size(); first += 2) {
    auto [a, b] = fractions[first];
    auto [c, d] = fractions[first + 1];
    Term left = combine(ir::Op::Multiply, a, d), right = combine(ir::Op::Multiply, c, b);
    Term above = combine(ir::Op::Add, left, right);
    fractions.emplace_back(above, combine(ir::Op::Multiply, b, d));
  }
  return fractions.back().first;
}

void Unroller::entry(ir::TableId id, uint64_t position, Term& result) {
  const ir::Definition& table = circuit_.tables[id];
  if (table.kind == ir::Kind::Input && table.range && table.indexBound == 0)
    result = {noGate, {ir::lifted(circuit_.field, options_.supply(id, position), *table.range)}};
  else if (ir::isSupplied(table))
    result = {noGate, {options_.supply(id, position)}};
  else if (table.kind == ir::Kind::Constant)
    result = {noGate, {(*table.entries)[position]}};
  else
    result = computed(id, position);
}

const Term& Unroller::computed(ir::TableId id, uint64_t position) {
  Table& table = tables_[id];
  ir::Kind kind = circuit_.tables[id].kind;
  if (kind != ir::Kind::Challenge && table.body == nullptr)
    table.body = std::make_unique<Body>(*this, id);
  if (table.fault)
    std::rethrow_exception(table.fault);
  if (kind == ir::Kind::Hint && !std::exchange(table.isStarted, true))
    fillHint(id);
  if (auto known = table.entries.find(position); known != table.entries.end())
    return known->second;
  if (kind == ir::Kind::Hint) {
    static const Term later{noGate, {0, abi::HintFault::LaterEntry}};
    return later;
  }
  spend(stepsPerEntry);
  Term made = kind != ir::Kind::Challenge ? table.body->at(position)
              : !options_.isChosen        ? Term{noGate, {network_.drawChallenge()}}
                                          : network_.challenge();
  return table.entries[position] = std::move(made);
}

void Unroller::fillHint(ir::TableId id) try {
  const ir::Definition& hint = circuit_.tables[id];
  Table& table = tables_[id];

  for (uint64_t position = 0, count = entryCount(id); position < count; ++position) {
    spend(stepsPerEntry);
    const Term& formula = table.body->at(position);
    if (abi::HintFault fault = network_.value(formula).fault; fault != abi::HintFault::None)
      throw FaultyHint(
          fmt::format("the hint {} {}", entryName(hint.name, shapeOf(hint), position), describe(fault)),
          placeOf(hint.location), id);
    bool isChosen = options_.isChosen && options_.isChosen(id, position);
    const Term& made = table.entries[position] = isChosen ? network_.hint(formula) : formula;
    for (const auto& [part, row] : table.rows)
      network_.extendRow(row, made);
  }
} catch (...) {
  tables_[id].fault = std::current_exception();
  throw;
}

RowId Unroller::row(ir::TableId id, uint64_t first, uint64_t length, bool asIntegers) {
  Table& table = tables_[id];
  if (auto known = table.rows.find({first, length, asIntegers}); known != table.rows.end())
    return known->second;
  RowId made = network_.addRow();
  for (uint64_t position = first; position < first + length; ++position) {
    spend(stepsPerEntry);
    Term item;
    if (asIntegers)
      entry(id, position, item);
    else
      item = element(id, position);
    if (item.isConstant() && item.constant.fault == abi::HintFault::LaterEntry)
      break;
    network_.extendRow(made, item);
  }
  return table.rows[{first, length, asIntegers}] = made;
}

std::string placeOf(const ir::Location& location) {
  return fmt::format("{}:{}:{}", location.file, location.line, location.column);
}

std::vector<uint64_t> shapeOf(const ir::Definition& table) {
  std::vector<uint64_t> shape;
  shape.reserve(table.axes.size());
  for (const ir::Axis& axis : table.axes)
    shape.push_back(axis.size);
  return shape;
}

std::vector<uint64_t> indicesAt(const std::vector<uint64_t>& shape, uint64_t position) {
  std::vector<uint64_t> indices(shape.size());
  for (size_t axis = shape.size(); axis-- > 0; position /= shape[axis])
    indices[axis] = position % shape[axis];
  return indices;
}

std::string entryName(const std::string& name, const std::vector<uint64_t>& shape, uint64_t position) {
  return shape.empty() ? name : fmt::format("{}[{}]", name, fmt::join(indicesAt(shape, position), ", "));
}

} // namespace spc::gates

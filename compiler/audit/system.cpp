#include "compiler/audit/system.h"

#include "compiler/gates/falsehood.h"
#include "compiler/ir/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace spc::audit {
namespace {

using gates::Term;
using ir::Op;

/// Takes conditions apart. A conjunction gives a constraint for each part, and `a == b` gives a - b, which
/// has a slope where the truth value has none.
class ConstraintCollector {
public:
  explicit ConstraintCollector(System& system) : system_(system), network_(system.network) {}

  void requireZero(GateId id) {
    if (!isNew(id, true))
      return;
    Gate gate = network_[id];
    auto [a, b, c] = gate.operands;
    if (gate.is(Op::FromInteger) && (isBit(a) || isNegation(a)))
      requireZero(a);
    else if (isNegation(id))
      requireNonZero(b);
    else if (gate.is(Op::Equal) && isNumber(b, 0))
      requireNonZero(a);
    else
      system_.constraints.push_back(id);
  }

private:
  void requireNonZero(GateId id) {
    if (!isNew(id, false))
      return;
    Gate gate = network_[id];
    auto [a, b, c] = gate.operands;
    if (gate.is(Op::Multiply) || (gate.is(Op::And) && isBit(a) && isBit(b)) ||
        (gate.is(Op::Select) && isNumber(c, 0))) {
      requireNonZero(a);
      requireNonZero(b);
    } else if (isNegation(id)) {
      requireZero(b);
    } else if (gate.is(Op::Equal)) {
      requireZero(isNumber(b, 0) ? a : network_.apply({Op::Subtract}, {a}, {b}).gate);
    } else {
      system_.constraints.push_back(network_.apply({Op::Equal}, {id}, {}).gate);
    }
  }

  /// What no hint can change is true already.
  bool isNew(GateId id, bool isZero) {
    return id != noGate && network_[id].dependsOnHints && seen_.emplace(id, isZero).second;
  }
  bool isNumber(GateId id, long number) const {
    return network_[id].kind == Gate::Kind::Constant && network_.value(id) == gates::Value{number};
  }
  bool isBit(GateId id) const {
    const gates::Operation& operation = network_[id].operation;
    return isNumber(id, 0) || isNumber(id, 1) ||
           (!operation.givesElement && operation.range != nullptr && ir::Range{0, 1}.holds(*operation.range));
  }
  /// 1 - a bit.
  bool isNegation(GateId id) const {
    const Gate& gate = network_[id];
    return gate.is(Op::Subtract) && isNumber(gate.operands[0], 1) && isBit(gate.operands[1]);
  }

  System& system_;
  gates::Network& network_;
  std::set<std::pair<GateId, bool>> seen_;
};

void refuseIfFalse(const std::optional<gates::Falsehood>& falsehood) {
  if (falsehood)
    throw UserError(falsehood->message, gates::placeOf(falsehood->location),
                    "help: an audit starts from data on which the statement is true");
}

void collectOutputs(System& system, gates::Unroller& unroller, const Options& options) {
  const ir::Circuit& circuit = system.circuit;
  for (uint32_t index = 0; index < circuit.outputs.size(); ++index) {
    const ir::Output& output = circuit.outputs[index];
    auto demand = options.demands.find(index);
    if (system.hints.empty() && demand == options.demands.end())
      continue;
    for (uint64_t position = 0, count = unroller.entryCount(output.table); position < count; ++position) {
      Term term = unroller.element(output.table, position);
      if (!term.isConstant())
        system.outputs.emplace(term.gate, Entry{index, position});
      const mpz_class& honest = system.network.value(term).number;
      if (demand != options.demands.end() && demand->second(position) != honest)
        refuseIfFalse(gates::Falsehood{
            circuit.tables[output.table].location,
            fmt::format("an output is not the one demanded: {} is {}, not {}",
                        gates::entryName(output.name, output.shape, position),
                        gates::showElement(circuit.field, honest, output.range),
                        gates::showElement(circuit.field, demand->second(position), output.range))});
    }
  }
}

} // namespace

System::System(const ir::Circuit& circuit, const Options& options, const std::vector<bool>& isCommitted)
    : circuit(circuit), network(circuit) {

  for (const ir::Definition& table : circuit.tables)
    isOwn.push_back(options.standardLibrary.empty() ||
                    !table.location.file.starts_with(options.standardLibrary + "/"));
  auto noteRead = [&](ir::TableId reader, GateId gate) {
    if (isOwn[reader] && ir::isComputed(circuit.tables[reader]))
      seenByProgram.insert(gate);
  };
  gates::Unroller::Options unrolling{.supply = options.supply, .noteRead = noteRead};
  if (std::ranges::count(isCommitted, true) != 0)
    unrolling.isChosen = [&](ir::TableId hint, uint64_t position) {
      return isCommitted[hint] || position == 0;
    };
  gates::Unroller unroller(circuit, network, unrolling);
  ConstraintCollector collector(*this);

  // Going in the order of the tables reports a false assert before the hint that it makes fail.
  std::multimap<ir::TableId, const ir::Assertion*> assertions;
  for (const ir::Assertion& assertion : circuit.assertions)
    assertions.emplace(assertion.difference, &assertion);
  for (ir::TableId id = 0; id < circuit.tables.size(); ++id) {
    const ir::Definition& table = circuit.tables[id];
    bool isUnknown = isCommitted[id];
    if (isUnknown || ir::isSupplied(table))
      refuseIfFalse(gates::checkRange(unroller, id));
    for (uint64_t position = 0; isUnknown && position < unroller.entryCount(id); ++position) {
      Term hint = unroller.element(id, position);
      hints[hint.gate] = {id, position};
      hintTables[id].push_back(hint.gate);

      if (!table.owesRange)
        continue;
      Term integer = network.apply({.op = Op::Lift, .range = &*table.range}, hint);
      collector.requireZero(
          network.apply({Op::Subtract, true}, network.apply({Op::FromInteger, true}, integer), hint).gate);
    }
    for (auto [at, end] = assertions.equal_range(id); at != end; ++at) {
      refuseIfFalse(gates::checkAssertion(unroller, *at->second));
      if (!at->second->proved && !at->second->isAssumed)
        continue;
      for (uint64_t position = 0, count = unroller.entryCount(id); position < count; ++position)
        collector.requireZero(unroller.element(id, position).gate);
      collector.requireZero(unroller.numerator(at->second->fractions).gate);
    }
  }
  collectOutputs(*this, unroller, options);
  for (GateId gate = 0; gate < network.size(); ++gate)
    if (network[gate].kind == Gate::Kind::Hint && !hints.contains(gate))
      scratchEntries.push_back(gate);
}

mpz_class System::element(GateId gate, bool isElement) const {
  const mpz_class& number = network.value(gate).number;
  return isElement ? number : circuit.field.fromInteger(number);
}

} // namespace spc::audit

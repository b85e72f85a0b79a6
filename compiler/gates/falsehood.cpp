#include "compiler/gates/falsehood.h"

#include "compiler/ir/analysis.h"

#include <fmt/core.h>

namespace spc::gates {
namespace {

/// Values that do are random, and would tell the reader nothing.
bool readsChallenge(const ir::Circuit& circuit, ir::TableId table) {
  std::set<ir::TableId> pending{table};
  while (!pending.empty()) {
    const ir::Definition& last = circuit.tables[pending.extract(std::prev(pending.end())).value()];
    if (last.kind == ir::Kind::Challenge)
      return true;
    if (ir::isComputed(last))
      for (ir::TableId used : ir::tablesUsed(last.body))
        pending.insert(used);
  }
  return false;
}

std::string valuesAt(Unroller& unroller, const ir::Assertion& assertion, uint64_t position) {
  const ir::Circuit& circuit = unroller.circuit();
  const abi::BaseField& field = circuit.field;
  auto at = [&](ir::TableId table) {
    return unroller.network().value(unroller.element(table, position)).number;
  };
  if (assertion.form == ir::Form::Equation) {
    if (readsChallenge(circuit, assertion.difference) || readsChallenge(circuit, assertion.side))
      return {};
    mpz_class side = at(assertion.side), difference = at(assertion.difference);
    return fmt::format(": the left side is {} and the right side is {}",
                       showElement(field, assertion.sideIsLeft ? side : field.add(side, difference)),
                       showElement(field, assertion.sideIsLeft ? field.subtract(side, difference) : side));
  }
  std::string text;
  for (const ir::Shown& shown : assertion.shown) {
    try {
      if (!readsChallenge(circuit, shown.table))
        text += fmt::format("{}{} = {}", text.empty() ? ": " : ", ", shown.label,
                            showElement(field, at(shown.table), circuit.tables[shown.table].range));
    } catch (const FaultyHint&) {
      // Such as a quotient by zero, which has no value to show.
      continue;
    }
  }
  return text;
}

} // namespace

std::optional<Falsehood> checkAssertion(Unroller& unroller, const ir::Assertion& assertion) {
  std::string text = assertion.form == ir::Form::Requirement ? "the statement is false" : "assert is false";
  text += assertion.message.empty() ? "" : ": " + assertion.message;
  if (unroller.network().value(unroller.numerator(assertion.fractions)) != Value{})
    return Falsehood{assertion.location, text};
  for (uint64_t position = 0, count = unroller.entryCount(assertion.difference); position < count;
       ++position) {
    if (unroller.network().value(unroller.element(assertion.difference, position)) == Value{})
      continue;
    std::vector<uint64_t> indices = indicesAt(assertion.shape, position);
    for (size_t i = 0; i < indices.size(); ++i)
      text += fmt::format("{}{} = {}", i == 0 ? ", at " : ", ", assertion.indexNames[i], indices[i]);
    return Falsehood{assertion.location, text + valuesAt(unroller, assertion, position)};
  }
  return std::nullopt;
}

std::optional<Falsehood> checkRange(Unroller& unroller, ir::TableId id) {
  const ir::Definition& table = unroller.circuit().tables[id];
  const abi::BaseField& field = unroller.circuit().field;
  for (uint64_t position = 0, count = unroller.entryCount(id); table.owesRange && position < count;
       ++position) {
    mpz_class spelling = unroller.network().value(unroller.element(id, position)).number;
    if (field.fromInteger(ir::lifted(field, spelling, *table.range)) != spelling)
      return Falsehood{table.location, fmt::format("{} is {}, which is not from {} to {}",
                                                   entryName(table.name, shapeOf(table), position),
                                                   showElement(field, spelling), table.range->low.get_str(),
                                                   table.range->high.get_str())};
  }
  return std::nullopt;
}

std::string showElement(const abi::BaseField& field, const mpz_class& spelling,
                        const std::optional<ir::Range>& range) {
  if (range)
    if (mpz_class integer = ir::lifted(field, spelling, *range); field.fromInteger(integer) == spelling)
      return integer.get_str();
  std::string plain = spelling.get_str(), negative = field.toSigned(spelling).get_str();
  return negative.size() + 2 < plain.size() ? negative : plain;
}

} // namespace spc::gates

#include "compiler/ir/evaluator.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>
#include <span>
#include <unordered_map>

namespace spc::ir {
namespace {

/// Fills one table. A node is computed on demand, and again only once one of its variables has moved.
class TableEvaluator {
public:
  TableEvaluator(const Circuit& circuit, std::vector<Entries>& tables)
      : circuit_(circuit), field_(circuit.field), table_(circuit.tables[tables.size() - 1]), tables_(tables) {
  }

  void fill() {
    forEachPoint(table_.indices, 0, [&] { tables_.back().push_back(value(table_.body)); });
  }

private:
  struct Slot {
    mpz_class value;
    uint64_t time = 0;
  };

  void forEachPoint(const Exprs& variables, size_t first, const std::function<void()>& visit) {
    if (first == variables.size()) {
      visit();
      return;
    }
    Slot& slot = slots_[variables[first]];
    mpz_class shadowed = slot.value;
    for (uint64_t position = 0; position < variables[first]->axis.size; ++position) {
      slot = {position, ++clock_};
      forEachPoint(variables, first + 1, visit);
    }
    slot = {shadowed, ++clock_};
  }

  mpz_class value(Expr node) {
    if (node->op == Op::Constant)
      return node->value;
    Slot& slot = slots_[node];
    auto hasMoved = [&](Expr variable) { return slots_[variable].time > slot.time; };
    if (slot.time == 0 || std::ranges::any_of(node->freeVariables, hasMoved)) {
      mpz_class result = compute(node);
      SPC_ASSERT(node->type == Type::Element || (node->range.low <= result && result <= node->range.high));
      slot = {std::move(result), ++clock_};
    }
    return slot.value;
  }

  mpz_class compute(Expr node) {
    const Exprs& operands = node->operands;
    if (node->op == Op::Select)
      return value(operands[value(operands[0]) != 0 ? 1 : 2]);
    if (node->op == Op::After) {
      value(operands[0]);
      return value(operands[1]);
    }
    if (node->op == Op::Read || node->op == Op::Lookup)
      return entry(node);
    if (node->op == Op::Count || node->op == Op::Find)
      return search(node);
    if (node->op == Op::Sorted)
      return sortedEntry(node);
    if (node->op == Op::Greatest) {
      mpz_class greatest = node->range.low;
      forEachPoint(boundVariables(node), 0, [&] { greatest = std::max(greatest, value(operands.back())); });
      return greatest;
    }
    if (isReduction(node)) {
      Op op = node->op == Op::Sum ? Op::Add : Op::Multiply;
      mpz_class total = op == Op::Add ? 0 : 1;
      forEachPoint(boundVariables(node), 0,
                   [&] { total = apply(op, node->type, total, value(operands.back())); });
      return total;
    }
    mpz_class first = value(operands[0]);
    if (operands.size() == 1)
      return convert(node, first);
    mpz_class second = value(operands[1]);
    if (node->op == Op::PowerModulo)
      return applyPowerModulo(first, second, value(operands[2]));
    // Outside hints a zero divisor has made an assertion false, and the result no longer matters.
    if ((node->op == Op::Divide || node->op == Op::Modulo) && second == 0 && table_.kind != Kind::Hint)
      return node->range.low;
    return apply(node->op, node->type, first, second);
  }

  mpz_class apply(Op op, Type type, const mpz_class& a, const mpz_class& b) const {
    if (type == Type::Element)
      return op == Op::Add        ? field_.add(a, b)
             : op == Op::Subtract ? field_.subtract(a, b)
                                  : field_.multiply(a, b);
    std::optional<mpz_class> result = applyInteger(op, a, b);
    if (!result)
      fail("divides by zero or shifts by a negative amount");
    return *result;
  }

  mpz_class convert(Expr node, const mpz_class& operand) const {
    switch (node->op) {
    case Op::FromInteger:
      return field_.fromInteger(operand);
    case Op::DomainValue: {
      const Entries& elements = circuit_.domains[node->id].elements;
      return elements[within(operand, elements.size())];
    }
    case Op::FromSpelling:
      if (operand < 0 || operand >= field_.size())
        fail("uses " + operand.get_str() + ", which spells no element");
      return operand;
    case Op::Check:
      if (operand == 0)
        fail("fails a check");
      return 0;
    case Op::Lift:
      return lifted(field_, operand, node->range);
    case Op::Within:
      return std::clamp(operand, node->range.low, node->range.high);
    case Op::Typed:
    case Op::ToInteger:
      return operand;
    case Op::ToSigned:
      return field_.toSigned(operand);
    case Op::Inverse:
      return field_.inverse(operand);
    default:
      SPC_UNREACHABLE();
    }
  }

  /// The positions of the entries whose first indices are these.
  std::pair<uint64_t, uint64_t> rowAt(TableId id, std::span<const Expr> indices) {
    const std::vector<Axis>& axes = circuit_.tables[id].axes;
    uint64_t first = 0, length = 1;
    for (size_t axis = 0; axis < axes.size(); ++axis) {
      first = first * axes[axis].size +
              (axis < indices.size() ? within(value(indices[axis]), axes[axis].size) : 0);
      length *= axis < indices.size() ? 1 : axes[axis].size;
    }
    return {first, first + length};
  }

  Entries elementsOfRow(Expr node) {
    auto [begin, end] = rowAt(node->id, std::span(node->operands).first(node->operands.size() - 1));
    Entries row;
    for (uint64_t position = begin; position < end; ++position)
      row.push_back(element(node->id, position));
    return row;
  }

  mpz_class search(Expr node) {
    Entries row = elementsOfRow(node);
    mpz_class wanted = value(node->operands.back());
    if (node->op == Op::Count)
      return std::ranges::count(row, wanted);
    auto found = std::ranges::find(row, wanted);
    return found == row.end() ? -1 : found - row.begin();
  }

  mpz_class sortedEntry(Expr node) {
    Entries row = elementsOfRow(node);
    std::ranges::sort(row);
    return row[within(value(node->operands.back()), row.size())];
  }

  mpz_class entry(Expr node) {
    uint64_t position = rowAt(node->id, node->operands).first;
    if (position >= tables_[node->id].size())
      fail("reads one of its own entries before it is computed");
    return node->op == Op::Lookup ? tables_[node->id][position] : element(node->id, position);
  }

  mpz_class element(TableId id, uint64_t position) const {
    const mpz_class& stored = tables_[id][position];
    return holdsIntegers(circuit_.tables[id]) ? field_.fromInteger(stored) : stored;
  }

  uint64_t within(const mpz_class& index, uint64_t size) const {
    if (index < 0 || index >= size)
      fail("uses the index " + index.get_str() + " on an axis of size " + std::to_string(size));
    return index.get_ui();
  }

  [[noreturn]] void fail(const std::string& what) const {
    throw CircuitError(table_.location, "'" + table_.name + "' " + what);
  }

  const Circuit& circuit_;
  const abi::BaseField& field_;
  const Definition& table_;
  std::vector<Entries>& tables_;
  std::unordered_map<Expr, Slot> slots_;
  uint64_t clock_ = 0;
};

/// Of the sum, over the product of all its denominators. It is defined even where one of those is zero.
mpz_class numeratorOf(const abi::BaseField& field, const std::vector<FractionPart>& parts,
                      const std::vector<Entries>& tables) {
  mpz_class numerator = 0, denominator = 1;
  for (const FractionPart& part : parts) {
    const Entries &weights = tables[part.weight], &keys = tables[part.key];
    for (size_t i = 0; i < keys.size(); ++i) {
      mpz_class own = field.subtract(tables[part.pole][0], keys[i]);
      numerator =
          field.add(field.multiply(numerator, own), field.multiply(weights[i % weights.size()], denominator));
      denominator = field.multiply(denominator, own);
    }
  }
  return numerator;
}

} // namespace

Evaluation evaluate(const Circuit& circuit, const std::map<std::string, Entries>& inputs,
                    unsigned long challengeSeed) {
  Evaluation result;
  gmp_randclass coins(gmp_randinit_lc_2exp_size, 128);
  coins.seed(challengeSeed);
  for (const Definition& table : circuit.tables) {
    Entries& entries = result.tables.emplace_back();
    mpz_class count = pointCount(table.axes);
    if (isSupplied(table))
      entries = inputs.at(table.name);
    else if (table.kind == Kind::Constant)
      entries = *table.entries;
    else if (table.kind == Kind::Challenge)
      std::generate_n(std::back_inserter(entries), count.get_ui(),
                      [&] { return mpz_class(coins.get_z_range(circuit.field.size())); });
    else
      TableEvaluator(circuit, result.tables).fill();
    SPC_ASSERT(count == entries.size());
  }
  for (const Output& output : circuit.outputs) {
    Entries& entries = result.outputs.emplace_back(result.tables[output.table]);
    if (holdsIntegers(circuit.tables[output.table]))
      for (mpz_class& entry : entries)
        entry = circuit.field.fromInteger(entry);
  }
  for (const Assertion& assertion : circuit.assertions) {
    bool integers = holdsIntegers(circuit.tables[assertion.difference]);
    result.holds.push_back(
        numeratorOf(circuit.field, assertion.fractions, result.tables) == 0 &&
        std::ranges::all_of(result.tables[assertion.difference], [&](const mpz_class& entry) {
          return (integers ? circuit.field.fromInteger(entry) : entry) == 0;
        }));
  }
  return result;
}

} // namespace spc::ir

#include "compiler/ir/checker.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/wide.h"

#include <algorithm>
#include <set>

namespace spc::ir {
namespace {

using Reason = std::optional<std::string>;

bool areDistinctVariables(const Exprs& exprs) {
  return std::ranges::all_of(exprs, [](Expr expr) { return expr->op == Op::Variable; }) &&
         std::set(exprs.begin(), exprs.end()).size() == exprs.size();
}

bool areSpellings(const Circuit& circuit, const std::vector<mpz_class>& values) {
  mpz_class size = circuit.field.size();
  return std::ranges::all_of(values, [&](const mpz_class& value) { return value >= 0 && value < size; });
}

bool shapeFits(const std::vector<uint64_t>& shape, const Definition& table, const Circuit& circuit,
               const std::optional<Range>& type) {
  mpz_class count = !type || fits(circuit.field, *type) ? 1 : limbAxis(circuit.field, type->size()).size;
  for (uint64_t extent : shape)
    count *= extent;
  return count == pointCount(table.axes);
}

/// Exact for an affine index. Bounding any other is the front end's work, and too slow to repeat.
bool surelyEscapes(const Circuit& circuit, Expr index, uint64_t size) {
  auto fits = [&](const Range& range) { return range.low >= 0 && range.high < size; };
  if (fits(index->range))
    return false;
  return isAffine(index) ? !fits(tightRange(circuit, index))
                         : index->range.high < 0 || index->range.low >= size;
}

Reason checkAxis(const Circuit& circuit, Axis axis) {
  if (axis.size == 0)
    return "has an empty axis";
  if (axis.domain != noDomain &&
      (axis.domain >= circuit.domains.size() || circuit.domains[axis.domain].elements.size() != axis.size))
    return "has an axis that does not match its domain";
  return std::nullopt;
}

Reason checkAccess(const Circuit& circuit, TableId owner, Expr node) {
  bool inHint = circuit.tables[owner].kind == Kind::Hint;
  if (node->id > owner || (node->id == owner && (!inHint || node->op != Op::Read)))
    return "reads a table that does not come before it";
  const Definition& source = circuit.tables[node->id];
  if (node->op == Op::Count || node->op == Op::Find)
    return std::nullopt;
  if (node->op == Op::Sorted && source.axes.empty())
    return "sorts the scalar '" + source.name + "'";
  if (node->operands.size() != source.axes.size())
    return "reads '" + source.name + "' with the wrong number of indices";
  if (node->op == Op::Lookup && !holdsIntegers(source))
    return "takes an integer from '" + source.name + "', which holds elements";
  for (size_t axis = 0; axis < source.axes.size(); ++axis) {
    if (node->operands[axis]->type != Type::Integer)
      return "indexes '" + source.name + "' with an element";
    if (!inHint && surelyEscapes(circuit, node->operands[axis], source.axes[axis].size))
      return "reads '" + source.name + "' outside its axis " + std::to_string(axis);
  }
  return std::nullopt;
}

Reason checkNode(const Circuit& circuit, TableId owner, Expr node) {
  bool hintsOnly = (node->op >= Op::ToInteger && node->op <= Op::After) || node->op == Op::PowerModulo;
  if (hintsOnly && circuit.tables[owner].kind != Kind::Hint)
    return "uses an operation that only a hint may";
  if (isAccess(node))
    return checkAccess(circuit, owner, node);
  if (node->op == Op::Variable)
    return node->id < circuit.nextVariable ? checkAxis(circuit, node->axis)
                                           : "has a variable from another circuit";
  if (isReduction(node) && !areDistinctVariables(boundVariables(node)))
    return "binds something other than distinct variables";
  if (node->op == Op::DomainValue && node->id >= circuit.domains.size())
    return "uses a domain that does not exist";
  if (node->op == Op::Constant && node->type == Type::Element && !areSpellings(circuit, {node->value}))
    return "has a constant outside the field";
  return std::nullopt;
}

Reason checkBody(const Circuit& circuit, TableId id) {
  const Definition& table = circuit.tables[id];
  if (!areDistinctVariables(table.indices) || axesOf(table.indices) != table.axes)
    return "needs a distinct variable for each axis";
  if (table.body->type != Type::Element)
    return "has an integer for a body";
  if (!without(table.body->freeVariables, table.indices).empty())
    return "uses a variable that nothing binds";
  for (Expr node : postOrder(table.body))
    if (Reason reason = checkNode(circuit, id, node))
      return reason;
  return std::nullopt;
}

Reason checkTable(const Circuit& circuit, TableId id) {
  const Definition& table = circuit.tables[id];
  for (Axis axis : table.axes)
    if (Reason reason = checkAxis(circuit, axis))
      return reason;
  if ((table.sparse || table.indexBound != 0) && table.kind != Kind::Input)
    return "is sparse or an index table, but not an input";
  if (table.range && (table.range->size() < 1 || table.range->size() > circuit.field.characteristic()))
    return "has a range that is empty, or does not fit in the field";
  if (table.owesRange && (!table.range || isComputed(table) || table.kind == Kind::Input))
    return "owes a range, but is no private table with one";
  if (isSupplied(table) && !shapeFits(table.shape, table, circuit, table.wideType))
    return "has a shape that does not match its axes";
  if (table.kind == Kind::Constant && (!table.entries || pointCount(table.axes) != table.entries->size()))
    return "has the wrong number of entries";
  if (table.kind == Kind::Constant && table.holdsSpellings && !areSpellings(circuit, *table.entries))
    return "has an entry outside the field";
  if ((table.body != nullptr) != (isComputed(table) || table.kind == Kind::Hint))
    return "must have a body exactly if it is a hint, a leaf or a vertex";
  return table.body != nullptr ? checkBody(circuit, id) : std::nullopt;
}

bool isWellFormed(const std::vector<Definition>& tables, const FractionPart& part) {
  auto isVertex = [&](TableId id) { return id < tables.size() && isComputed(tables[id]); };
  return isVertex(part.weight) && isVertex(part.pole) && isVertex(part.key) &&
         tables[part.pole].axes.empty() &&
         (tables[part.weight].axes.empty() || tables[part.weight].axes == tables[part.key].axes);
}

Reason checkRoots(const Circuit& circuit) {
  const std::vector<Definition>& tables = circuit.tables;
  for (const Output& output : circuit.outputs)
    if (output.table >= tables.size() ||
        !shapeFits(output.shape, tables[output.table], circuit, output.range))
      return "output '" + output.name + "' names no table of its shape";
  for (const Assertion& assertion : circuit.assertions) {
    if (std::max(assertion.difference, assertion.side) >= tables.size())
      return "an assertion names no table";
    if (tables[assertion.difference].axes != tables[assertion.side].axes)
      return "the assertion on '" + tables[assertion.difference].name + "' has a side on other axes";
    for (const Shown& shown : assertion.shown)
      if (shown.table >= tables.size() || tables[shown.table].axes != tables[assertion.difference].axes)
        return "the assertion on '" + tables[assertion.difference].name + "' shows no table on its axes";
    for (const FractionPart& part : assertion.fractions)
      if (!isWellFormed(tables, part))
        return "a fraction needs three vertices: a key, a weight on the key's axes or on none, and a scalar "
               "pole";
  }
  return std::nullopt;
}

/// A challenge is drawn after the hints are committed and the outputs are fixed.
Reason checkChallengeUse(const Circuit& circuit) {
  if (std::ranges::count(circuit.tables, Kind::Challenge, &Definition::kind) == 0)
    return std::nullopt;
  std::vector<bool> random;
  for (const Definition& table : circuit.tables) {
    random.push_back(table.kind == Kind::Challenge);
    if (table.body != nullptr)
      random.back() =
          std::ranges::any_of(tablesUsed(table.body), [&](TableId used) -> bool { return random[used]; });
    if (random.back() && table.kind == Kind::Hint)
      return "hint '" + table.name + "' depends on a challenge";
  }
  for (const Output& output : circuit.outputs)
    if (random[output.table])
      return "output '" + output.name + "' depends on a challenge";
  return std::nullopt;
}

} // namespace

std::optional<std::string> whyMalformed(const Circuit& circuit) {
  for (const auto& [name, elements] : circuit.domains)
    if (!areSpellings(circuit, elements) ||
        std::set(elements.begin(), elements.end()).size() != elements.size())
      return "domain '" + name + "' is not a list of distinct elements";
  std::set<std::string> inputNames;
  for (TableId id = 0; id < circuit.tables.size(); ++id) {
    const Definition& table = circuit.tables[id];
    if (Reason reason = checkTable(circuit, id))
      return "table '" + table.name + "' " + *reason;
    if (isSupplied(table) && !inputNames.insert(table.name).second)
      return "two inputs are named '" + table.name + "'";
  }
  if (Reason reason = checkRoots(circuit))
    return reason;
  return checkChallengeUse(circuit);
}

std::optional<std::string> whyNotNormal(const Circuit& circuit) {
  for (const Definition& table : circuit.tables) {
    if (table.owesRange)
      return "table '" + table.name + "' owes its range";
    if (!isComputed(table))
      continue;
    auto isUnlowered = [](Expr node) {
      return node->op > Op::After || (isReduction(node) && node->type == Type::Integer);
    };
    if (std::ranges::any_of(postOrder(table.body), isUnlowered))
      return "table '" + table.name + "' has a typed integer that is not lowered";
    for (Expr node : postOrder(summationOf(table.body).combiner, isAtom))
      if (isAtom(node) && node->op != Op::Constant && node->op != Op::Read && node->op != Op::FromInteger)
        return "table '" + table.name + "' has a nested sum, a product, a select or a domain value";
  }
  for (const Output& output : circuit.outputs)
    if (!isComputed(circuit.tables[output.table]))
      return "output '" + output.name + "' is not a vertex or a leaf";
  for (const Assertion& assertion : circuit.assertions)
    for (TableId id : {assertion.difference, assertion.side})
      if (!isComputed(circuit.tables[id]))
        return "an assertion names '" + circuit.tables[id].name + "', which is not a vertex or a leaf";
  return std::nullopt;
}

} // namespace spc::ir

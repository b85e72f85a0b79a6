#include "compiler/ir/builder.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/intern.h"
#include "compiler/ir/range.h"
#include "compiler/ir/wide.h"

#include <algorithm>
#include <unordered_map>

namespace spc::ir {
namespace {

Expr elementNode(Op op, Exprs operands, uint32_t id = 0, Typing typing = Typing::None) {
  return intern(
      {.op = op, .type = Type::Element, .id = id, .operands = std::move(operands), .typing = typing});
}

/// The operand that the whole equals because the other is neutral or absorbing, if there is one.
Expr survivingOperand(Op op, Expr a, Expr b) {
  switch (op) {
  case Op::Add:
  case Op::Or:
  case Op::Xor:
    return isConstant(a, 0) ? b : isConstant(b, 0) ? a : nullptr;
  case Op::Subtract:
  case Op::ShiftLeft:
  case Op::ShiftRight:
    return isConstant(b, 0) ? a : nullptr;
  case Op::Multiply:
    return isConstant(a, 1) || isConstant(b, 0) ? b : isConstant(b, 1) || isConstant(a, 0) ? a : nullptr;
  case Op::Divide:
    return isConstant(b, 1) ? a : nullptr;
  case Op::Modulo:
    return a->range.low >= 0 && a->range.high < b->range.low ? a : nullptr;
  case Op::Min:
    return a->range.high <= b->range.low ? a : b->range.high <= a->range.low ? b : nullptr;
  case Op::Max:
    return a->range.high <= b->range.low ? b : b->range.high <= a->range.low ? a : nullptr;
  default:
    return nullptr;
  }
}

/// The entry of a constant table, if every index has one value and it is in range.
const mpz_class* knownEntry(const Definition& table, const Exprs& indices) {
  if (table.kind != Kind::Constant)
    return nullptr;
  uint64_t offset = 0;
  for (size_t axis = 0; axis < indices.size(); ++axis) {
    const Range& range = indices[axis]->range;
    if (!isSingle(range) || range.low < 0 || range.low >= table.axes[axis].size)
      return nullptr;
    offset = offset * table.axes[axis].size + range.low.get_ui();
  }
  return &(*table.entries)[offset];
}

} // namespace

Expr Builder::integerNode(Op op, Exprs operands, Range range, uint32_t id, Typing typing) const {
  requireBits(range, circuit_.hasTypes || typing != Typing::None ? maxLoweredBits : maxIntegerBits);
  return intern({.op = op,
                 .type = Type::Integer,
                 .id = id,
                 .operands = std::move(operands),
                 .range = std::move(range),
                 .typing = typing});
}

Expr Builder::integer(const mpz_class& value) const {
  Range range{value, value};
  requireBits(range, circuit_.hasTypes ? maxLoweredBits : maxIntegerBits);
  return intern({.op = Op::Constant, .type = Type::Integer, .value = value, .range = std::move(range)});
}

Expr Builder::element(const mpz_class& spelling) const {
  return intern({.op = Op::Constant, .type = Type::Element, .value = spelling});
}

Expr Builder::freshVariable(Axis axis) const {
  return intern({.op = Op::Variable,
                 .type = Type::Integer,
                 .id = circuit_.nextVariable++,
                 .axis = axis,
                 .range = {0, mpz_class(axis.size) - 1}});
}

Expr Builder::binary(Op op, Expr a, Expr b) const {
  SPC_ASSERT(a->type == b->type && (a->type == Type::Integer || isRingOp(op)));
  if (Expr operand = survivingOperand(op, a, b))
    return operand;
  if (a->type == Type::Element) {
    if (op == Op::Subtract && a == b)
      return element(0);
    if (a->op != Op::Constant || b->op != Op::Constant)
      return elementNode(op, {a, b});
    const abi::BaseField& field = circuit_.field;
    return element(op == Op::Add        ? field.add(a->value, b->value)
                   : op == Op::Subtract ? field.subtract(a->value, b->value)
                                        : field.multiply(a->value, b->value));
  }
  if (a == b && (op == Op::Subtract || op == Op::Xor || isComparison(op)))
    return integer(*applyInteger(op, 0, 0));
  std::optional<Range> range = binaryRange(op, a->range, b->range);
  if (!range)
    return integerNode(op, {a, b}, {0, 0});
  if (op == Op::Multiply && a == b && range->low < 0)
    range->low = 0;
  return isSingle(*range) ? integer(range->low) : integerNode(op, {a, b}, *range);
}

Expr Builder::fold(Op op, const Exprs& operands) const {
  SPC_ASSERT(!operands.empty());
  std::function<Expr(size_t, size_t)> part = [&](size_t begin, size_t end) {
    if (end - begin == 1)
      return operands[begin];
    size_t middle = begin + (end - begin + 1) / 2;
    Expr left = part(begin, middle);
    return binary(op, left, part(middle, end));
  };
  return part(0, operands.size());
}

Expr Builder::power(Expr base, const mpz_class& exponent) const {
  SPC_ASSERT(exponent >= 0);
  Expr result = base->type == Type::Integer ? integer(1) : element(1);
  for (size_t bit = mpz_sizeinbase(exponent.get_mpz_t(), 2); bit-- > 0;) {
    result = multiply(result, result);
    if (mpz_tstbit(exponent.get_mpz_t(), bit) != 0)
      result = multiply(result, base);
  }
  return result;
}

Expr Builder::unary(Op op, Expr operand) const {
  const abi::BaseField& field = circuit_.field;
  SPC_ASSERT((operand->type == Type::Integer) ==
             (op == Op::FromInteger || op == Op::FromSpelling || op == Op::Typed));
  bool known = operand->op == Op::Constant;
  const mpz_class& value = operand->value;
  switch (op) {
  case Op::Typed:
    return operand->typing != Typing::None ? operand
                                           : integerNode(op, {operand}, operand->range, 0, Typing::Public);
  case Op::FromInteger:
    if (operand->op == Op::Lift)
      return operand->operands[0];
    if (operand->op == Op::Typed)
      return unary(op, operand->operands[0]);
    return known ? element(field.fromInteger(value)) : elementNode(op, {operand});
  case Op::FromSpelling:
    return known && value >= 0 && value < field.size() ? element(value) : elementNode(op, {operand});
  case Op::Inverse:
    return known ? element(field.inverse(value)) : elementNode(op, {operand});
  case Op::ToInteger:
    return known ? integer(value) : integerNode(op, {operand}, {0, field.size() - 1});
  case Op::ToSigned: {
    mpz_class half = field.size() / 2;
    Range range = field.isBinary ? Range{0, field.size() - 1} : Range{-half, half};
    return known ? integer(field.toSigned(value)) : integerNode(op, {operand}, range);
  }
  default:
    SPC_UNREACHABLE();
  }
}

Expr Builder::lift(Expr element, const Range& range) const {
  SPC_ASSERT(element->type == Type::Element && range.low <= range.high);
  if (element->op == Op::Constant)
    return integer(lifted(circuit_.field, element->value, range));
  if (element->op == Op::FromInteger && range.holds(element->operands[0]->range))
    return element->operands[0];
  return integerNode(Op::Lift, {element}, range, 0, Typing::Proved);
}

Expr Builder::within(Expr integer, const Range& range) const {
  Range common{std::clamp(integer->range.low, range.low, range.high),
               std::clamp(integer->range.high, range.low, range.high)};
  if (common == integer->range)
    return integer;
  return isSingle(common) ? this->integer(common.low) : integerNode(Op::Within, {integer}, common);
}

Expr Builder::powerModulo(Expr base, Expr exponent, Expr modulus) const {
  if (base->op == Op::Constant && exponent->op == Op::Constant && modulus->op == Op::Constant)
    return integer(applyPowerModulo(base->value, exponent->value, modulus->value));
  return integerNode(Op::PowerModulo, {base, exponent, modulus},
                     {0, std::max<mpz_class>(modulus->range.high - 1, 0)});
}

Expr Builder::select(Expr condition, Expr ifTrue, Expr ifFalse) const {
  SPC_ASSERT(condition->type == Type::Integer && ifTrue->type == ifFalse->type);
  if (condition->range.low > 0 || condition->range.high < 0 || ifTrue == ifFalse)
    return ifTrue;
  if (isConstant(condition, 0))
    return ifFalse;
  Exprs operands{condition, ifTrue, ifFalse};
  if (ifTrue->type == Type::Element)
    return elementNode(Op::Select, operands);
  return integerNode(Op::Select, operands, selectRange(condition->range, ifTrue->range, ifFalse->range));
}

Expr Builder::reduce(Op op, const Exprs& variables, Expr body) const {
  SPC_ASSERT(op == Op::Sum || op == Op::Product || (op == Op::Greatest && body->type == Type::Integer));
  if (variables.empty() || isConstant(body, 0) || (op == Op::Product && isConstant(body, 1)))
    return body;
  Exprs operands = variables;
  operands.push_back(body);
  if (body->type == Type::Element)
    return elementNode(op, operands);
  Range range =
      op == Op::Greatest ? body->range : reductionRange(op, pointCount(axesOf(variables)), body->range);
  if (std::optional<Join> join = op == Op::Sum ? asJoin(variables, body) : std::nullopt) {
    mpz_class weights = join->totalWeight();
    range = {weights * join->limb->range.low, weights * join->limb->range.high};
  }
  // The verifier computes no sum of its own, not even a public one.
  return integerNode(op, operands, range, 0, body->typing == Typing::None ? Typing::None : Typing::Proved);
}

Expr Builder::access(Op op, TableId table, const Exprs& operands) const {
  // A hint that reads itself is not in the circuit yet.
  if (op == Op::Read && table >= circuit_.tables.size())
    return elementNode(op, operands, table);
  const Definition& source = circuit_.tables.at(table);
  if (op == Op::Count || op == Op::Find) {
    SPC_ASSERT(!operands.empty() && operands.size() <= source.axes.size() + 1);
    mpz_class searched = pointCount({source.axes.begin() + (operands.size() - 1), source.axes.end()});
    return integerNode(op, operands, op == Op::Count ? Range{0, searched} : Range{-1, searched - 1}, table);
  }
  SPC_ASSERT(operands.size() == source.axes.size());
  if (op == Op::Sorted)
    return elementNode(op, operands, table, Typing::Proved);
  const mpz_class* entry = knownEntry(source, operands);
  if (op == Op::Read) {
    if (entry == nullptr)
      return elementNode(op, operands, table);
    return element(source.holdsSpellings ? *entry : circuit_.field.fromInteger(*entry));
  }
  SPC_ASSERT(op == Op::Lookup);
  if (entry != nullptr)
    return integer(*entry);
  std::vector<Range> indices;
  for (Expr index : operands)
    indices.push_back(index->range);
  return integerNode(op, operands, lookupRange(source, indices), table,
                     source.range ? Typing::Public : Typing::None);
}

Expr Builder::domainValue(DomainId domain, Expr position) const {
  const std::vector<mpz_class>& elements = circuit_.domains.at(domain).elements;
  if (position->op == Op::Constant && position->value >= 0 && position->value < elements.size())
    return element(elements[position->value.get_ui()]);
  return elementNode(Op::DomainValue, {position}, domain);
}

Expr Builder::check(abi::HintFault fault, Expr condition) const {
  if (condition->op == Op::Constant && condition->value != 0)
    return integer(0);
  return integerNode(Op::Check, {condition}, {0, 0}, static_cast<uint32_t>(fault));
}

Expr Builder::after(Expr check, Expr value) const {
  if (check == nullptr || check->op == Op::Constant || check == value)
    return value;
  return intern({.op = Op::After, .type = value->type, .operands = {check, value}, .range = value->range});
}

Expr Builder::rebuild(Expr node, const Exprs& operands) const {
  if (operands == node->operands)
    return node;
  if (isAccess(node))
    return access(node->op, node->id, operands);
  if (isReduction(node))
    return reduce(node->op, {operands.begin(), operands.end() - 1}, operands.back());
  if (node->op == Op::Select)
    return select(operands[0], operands[1], operands[2]);
  if (node->op == Op::DomainValue)
    return domainValue(node->id, operands[0]);
  if (node->op == Op::Check)
    return check(static_cast<abi::HintFault>(node->id), operands[0]);
  if (node->op == Op::After)
    return after(operands[0], operands[1]);
  if (node->op == Op::Lift)
    return lift(operands[0], node->range);
  if (node->op == Op::Within)
    return within(operands[0], node->range);
  if (node->op == Op::PowerModulo)
    return powerModulo(operands[0], operands[1], operands[2]);
  return operands.size() == 1 ? unary(node->op, operands[0]) : binary(node->op, operands[0], operands[1]);
}

Expr Builder::rewrite(Expr root, const std::function<Expr(Expr, const Exprs&)>& rule,
                      const std::function<bool(Expr)>& stopAt) const {
  std::unordered_map<Expr, Expr> results;
  for (Expr node : postOrder(root, stopAt)) {
    Exprs operands = node->operands;
    if (!stopAt || !stopAt(node))
      for (Expr& operand : operands)
        operand = results.at(operand);
    Expr result = rule(node, operands);
    results[node] = result != nullptr ? result : rebuild(node, operands);
  }
  return results.at(root);
}

Expr Builder::substitute(Expr expr, const std::map<Expr, Expr>& replacements) const {
  Exprs introduced;
  for (Expr variable : expr->freeVariables)
    if (auto found = replacements.find(variable); found != replacements.end())
      introduced = unite(introduced, found->second->freeVariables);
  auto isReplaced = [&](Expr variable) { return replacements.contains(variable); };
  auto isUntouched = [&](Expr node) { return std::ranges::none_of(node->freeVariables, isReplaced); };
  auto wouldCapture = [&](Expr node) {
    return isReduction(node) && std::ranges::any_of(boundVariables(node), [&](Expr variable) {
             return isReplaced(variable) || contains(introduced, variable);
           });
  };
  auto replace = [&](Expr node, const Exprs&) -> Expr {
    if (isUntouched(node))
      return node;
    if (node->op == Op::Variable)
      return replacements.at(node);
    if (!wouldCapture(node))
      return nullptr;
    std::map<Expr, Expr> inner = replacements;
    Exprs renamed;
    for (Expr variable : boundVariables(node))
      renamed.push_back(inner[variable] = freshVariable(variable->axis));
    return reduce(node->op, renamed, substitute(node->operands.back(), inner));
  };
  return rewrite(expr, replace, [&](Expr node) { return isUntouched(node) || wouldCapture(node); });
}

Expr Builder::substitute(Expr expr, const Exprs& variables, const Exprs& values) const {
  SPC_ASSERT(variables.size() == values.size());
  std::map<Expr, Expr> replacements;
  for (size_t i = 0; i < variables.size(); ++i)
    if (variables[i] != values[i])
      replacements[variables[i]] = values[i];
  return substitute(expr, replacements);
}

TableId Builder::append(Definition table) const {
  circuit_.tables.push_back(std::move(table));
  return circuit_.tables.size() - 1;
}

TableId Builder::appendVertex(std::string name, Location location, const Exprs& indices, Expr body) const {
  return append({.kind = Kind::Vertex,
                 .name = std::move(name),
                 .location = std::move(location),
                 .axes = axesOf(indices),
                 .indices = indices,
                 .body = body});
}

} // namespace spc::ir

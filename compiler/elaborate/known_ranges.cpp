#include "compiler/elaborate/known_ranges.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>

namespace spc::elaborate {
namespace {

using ir::Expr;
using ir::Op;
using ir::Range;

mpz_class spread(const Range& range) { return range.high - range.low; }

/// Whether `node` is `pattern` with integers for its variables, each of which stays on the variable's axis.
/// Then every entry of `node` is an entry of `pattern`.
bool isInstance(Expr pattern, Expr node, std::unordered_map<Expr, Expr>& matched) {
  if (pattern->freeVariables.empty())
    return pattern == node;
  if (auto [earlier, isNew] = matched.try_emplace(pattern, node); !isNew)
    return earlier->second == node;
  if (pattern->op == Op::Variable)
    return node->type == ir::Type::Integer && node->range.low >= 0 && node->range.high < pattern->axis.size;
  if (ir::isReduction(pattern) || pattern->op != node->op || pattern->type != node->type ||
      pattern->id != node->id)
    return false;
  return std::ranges::equal(pattern->operands, node->operands,
                            [&](Expr part, Expr operand) { return isInstance(part, operand, matched); });
}

/// The x of an expression that is c x (x - 1) for a constant c other than zero, however it is written.
Expr assertedBit(const ir::Builder& builder, Expr difference) {
  Expr unknown = nullptr;
  for (Expr node : ir::postOrder(difference, ir::isAtom)) {
    if (!ir::isAtom(node) || node->op == Op::Constant)
      continue;
    if (unknown != nullptr)
      return nullptr;
    unknown = node;
  }
  if (unknown == nullptr || ir::degree(difference, [](Expr) { return 1; }) != 2)
    return nullptr;
  auto vanishesAt = [&](long spelling) {
    auto put = [&](Expr node, const ir::Exprs&) {
      return node == unknown ? builder.element(spelling) : nullptr;
    };
    return ir::isConstant(builder.rewrite(difference, put, ir::isAtom), 0);
  };
  bool hasThirdElement = builder.circuit().field.size() > 2;
  return vanishesAt(0) && vanishesAt(1) && !(hasThirdElement && vanishesAt(2)) ? unknown : nullptr;
}

/// Of two ranges in which the same elements lie.
Range narrowest(const Range& a, const Range& b, const mpz_class& characteristic) {
  Range common{std::max(a.low, b.low), std::min(a.high, b.high)};
  // Ranges that together span the characteristic could hold one element as two different integers.
  if (spread(common) >= 0 && spread(a) + spread(b) - spread(common) < characteristic)
    return common;
  return spread(a) <= spread(b) ? a : b;
}

} // namespace

std::optional<Range> attainedRange(const ir::Circuit& circuit, Expr integer) {
  // tightRange has a budget of 2^20 nodes, and evaluates two boxes for each point at worst.
  constexpr uint64_t mostNodesTimesPoints = 1 << 16;
  if (integer->typing != ir::Typing::None ||
      (integer->op == Op::Lookup && integer->operands == integer->freeVariables))
    return integer->range;
  if (ir::isAffine(integer) ||
      ir::pointCount(ir::axesOf(integer->freeVariables)) * ir::postOrder(integer).size() <=
          mostNodesTimesPoints)
    return ir::tightRange(circuit, integer);
  return std::nullopt;
}

void KnownRanges::record(Expr elements, const Range& range) {
  auto constant = std::ranges::find(elements->operands, Op::Constant, &ir::Node::op);
  Key key{elements->op, elements->id, constant == elements->operands.end() ? nullptr : *constant};
  facts_[key].push_back({elements, range});
}

void KnownRanges::recordPlainAsserts() {
  const ir::Circuit& circuit = builder_.circuit();
  for (; assertionsRead_ < circuit.assertions.size(); ++assertionsRead_) {
    Expr difference = circuit.tables[circuit.assertions[assertionsRead_].difference].body;
    if (difference->op == Op::Read)
      record(difference, {0, 0});
    else if (Expr bit = assertedBit(builder_, difference))
      record(bit, {0, 1});
  }
}

std::optional<Range> KnownRanges::recorded(Expr elements) {
  // Keeps a program with very many records of one table from taking quadratic time.
  constexpr size_t mostFactsTried = 256;
  recordPlainAsserts();
  std::optional<Range> range;
  for (Expr operand : ir::concatenate({nullptr}, elements->operands)) {
    auto found = facts_.find({elements->op, elements->id, operand});
    if (found == facts_.end())
      continue;
    const std::vector<Fact>& facts = found->second;
    for (size_t at = facts.size() - std::min(facts.size(), mostFactsTried); at < facts.size(); ++at)
      if (std::unordered_map<Expr, Expr> matched; isInstance(facts[at].elements, elements, matched))
        range = narrowest(range.value_or(facts[at].range), facts[at].range,
                          builder_.circuit().field.characteristic());
  }
  return range;
}

/// A range with the same elements, whose ends are small: it starts at a representative around zero.
Range KnownRanges::reduced(const Range& range) const {
  const abi::BaseField& field = builder_.circuit().field;
  if (spread(range) >= field.characteristic() - 1)
    return {0, field.characteristic() - 1};
  mpz_class low = field.toSigned(field.fromInteger(range.low));
  return {low, low + spread(range)};
}

/// A short sum is taken term by term, since its weights may differ as much as the powers of two do.
Range KnownRanges::ofSum(Expr sum, const Range& ofAnyTerm) {
  constexpr uint64_t mostNodes = 1 << 12;
  auto [summed, body] = ir::summationOf(sum);
  ir::Exprs nodes = ir::postOrder(body);
  mpz_class terms = ir::pointCount(ir::axesOf(summed));
  if (summed.size() > 1 || terms * nodes.size() > mostNodes || std::ranges::any_of(nodes, ir::isReduction))
    return {terms * ofAnyTerm.low, terms * ofAnyTerm.high};
  Range total{0, 0};
  for (uint64_t at = 0; at < summed[0]->axis.size; ++at) {
    Range term = inferred(builder_.substitute(body, summed, {builder_.integer(at)})).value_or(ofAnyTerm);
    total = {total.low + term.low, total.high + term.high};
  }
  return total;
}

std::optional<Range> KnownRanges::fromOperands(Expr node) {
  const ir::Circuit& circuit = builder_.circuit();
  const ir::Exprs& operands = node->operands;
  if (node->type == ir::Type::Integer)
    return attainedRange(circuit, node).value_or(node->range);
  if (node->op == Op::Constant && node->value < circuit.field.characteristic())
    return Range{node->value, node->value};
  if (node->op == Op::FromInteger)
    return inferred(operands[0]);
  if (node->op == Op::Read && circuit.tables[node->id].range)
    return circuit.tables[node->id].range;
  if (node->op == Op::Read && ir::isComputed(circuit.tables[node->id]))
    return inferred(circuit.tables[node->id].body);
  if (!ir::isRingOp(node->op) && node->op != Op::Select && !ir::isReduction(node))
    return std::nullopt;

  std::optional<Range> last = inferred(operands.back());
  if (!last)
    return std::nullopt;
  if (node->op == Op::Sum)
    return ofSum(node, *last);
  if (node->op == Op::Product)
    return last->low >= 0 && last->high <= 1 ? last : std::nullopt;
  std::optional<Range> other = inferred(operands[operands.size() - 2]);
  if (!other)
    return std::nullopt;
  return node->op == Op::Select ? ir::selectRange(operands[0]->range, *other, *last)
                                : ir::binaryRange(node->op, *other, *last);
}

std::optional<Range> KnownRanges::inferred(Expr entries) {
  if (!inferred_.contains(entries)) {
    std::optional<Range> range = fromOperands(entries);
    inferred_[entries] = range ? std::optional(reduced(*range)) : std::nullopt;
  }
  // A record may be newer than what was worked out.
  std::optional<Range> workedOut = inferred_.at(entries), stated = recorded(entries);
  if (!stated)
    return workedOut;
  return narrowest(reduced(*stated), workedOut.value_or(reduced(*stated)),
                   builder_.circuit().field.characteristic());
}

bool KnownRanges::liesIn(Expr entries, const Range& range, uint64_t& rowsLeft) {
  const ir::Circuit& circuit = builder_.circuit();
  if (std::optional<Range> known = inferred(entries))
    if (circuit.field.fromInteger(known->low - range.low) + spread(*known) <= spread(range))
      return true;
  if (entries->op == Op::Read && ir::isComputed(circuit.tables[entries->id]) && rowsLeft > 0) {
    const ir::Definition& vertex = circuit.tables[entries->id];
    if (liesIn(builder_.substitute(vertex.body, vertex.indices, entries->operands), range, --rowsLeft))
      return true;
  }
  // Each row may have been asserted alone, or come from a different table.
  if (entries->freeVariables.empty() || entries->freeVariables[0]->axis.size > rowsLeft)
    return false;
  Expr variable = entries->freeVariables[0];
  rowsLeft -= variable->axis.size;
  for (uint64_t row = 0; row < variable->axis.size; ++row)
    if (!liesIn(builder_.substitute(entries, {variable}, {builder_.integer(row)}), range, rowsLeft))
      return false;
  return true;
}

bool KnownRanges::liesIn(Expr entries, const Range& range) {
  // Bounds the time that one question takes.
  constexpr uint64_t mostRows = 1 << 14;
  uint64_t rowsLeft = mostRows;
  return liesIn(entries, range, rowsLeft);
}

} // namespace spc::elaborate

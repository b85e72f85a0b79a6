#include "compiler/plan/forms/scalar_function.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/builder.h"
#include "compiler/ir/positions.h"
#include "compiler/plan/forms/bit_rows.h"
#include "compiler/plan/forms/lanes.h"

#include <set>

namespace spc::plan {
namespace {

using ir::Expr;
using ir::Op;

uint32_t limbsFor(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2) / 64 + 1; }

double pointsOf(const ir::Exprs& variables) { return ir::pointCount(ir::axesOf(variables)).get_d(); }

/// The nodes that are computed whenever `root` is, operands first.
void collectCertain(Expr root, std::set<Expr>& seen, ir::Exprs& order) {
  if (!seen.insert(root).second || root->op == Op::Variable)
    return;
  for (Expr operand : root->operands) {
    collectCertain(operand, seen, order);
    if (root->op == Op::Select)
      break;
  }
  order.push_back(root);
}

ir::Exprs certainNodes(Expr root, const ir::Exprs& available, uint64_t& visits) {
  std::set<Expr> seen;
  ir::Exprs order;
  collectCertain(root, seen, order);
  visits += order.size();
  std::erase_if(order, [&](Expr node) { return !ir::without(node->freeVariables, available).empty(); });
  return order;
}

ir::Exprs worthHoisting(Expr node, uint64_t& visits) {
  if (ir::isReduction(node))
    return certainNodes(node->operands.back(), node->freeVariables, visits);
  if (node->op != Op::Select)
    return {};
  ir::Exprs first = certainNodes(node->operands[1], node->freeVariables, visits),
            second = certainNodes(node->operands[2], node->freeVariables, visits);
  std::set<Expr> inSecond(second.begin(), second.end());
  std::erase_if(first, [&](Expr shared) { return !inSecond.contains(shared); });
  return first;
}

/// Generated code keeps one value for each variable. So a reduction that binds one of the function's
/// variables, or one that a reduction inside it binds too, gets new ones.
Expr withoutShadowing(const ir::Circuit& circuit, const ir::Exprs& variables, Expr value) {
  auto shadows = [&](Expr node) {
    if (!ir::isReduction(node))
      return false;
    ir::Exprs others = variables;
    for (Expr inner : ir::postOrder(node->operands.back()))
      if (ir::isReduction(inner))
        others = ir::concatenate(std::move(others), ir::boundVariables(inner));
    return !ir::among(ir::boundVariables(node), others).empty();
  };
  if (std::ranges::none_of(ir::postOrder(value), shadows))
    return value;
  ir::Circuit scratch = circuit;
  ir::Builder build(scratch);
  return build.rewrite(value, [&](Expr node, const ir::Exprs& operands) -> Expr {
    if (!shadows(node))
      return nullptr;
    ir::Exprs bound = ir::boundVariables(node), fresh;
    for (Expr variable : bound)
      fresh.push_back(build.freshVariable(variable->axis));
    return build.reduce(node->op, fresh, build.substitute(operands.back(), bound, fresh));
  });
}

} // namespace

uint32_t integerLimbs(const ir::Definition& table) {
  uint32_t limbs = 1;
  if (table.entries)
    for (const mpz_class& entry : *table.entries)
      limbs = std::max(limbs, limbsFor(entry));
  return limbs;
}

bool areToldApart(const abi::BaseField& field, const ir::Range& a, const ir::Range& b) {
  return a.high - b.low < field.size() && b.high - a.low < field.size();
}

class ScalarFunctions::Translation {
public:
  Translation(ScalarFunctions& owner, const ir::Exprs& variables,
              std::optional<ir::TableId> hint = std::nullopt)
      : owner_(owner), circuit_(owner.circuit_), hint_(hint), mostTerms_(pointsOf(variables)) {
    for (auto variable = variables.rbegin(); variable != variables.rend(); ++variable) {
      uint32_t id = translate(*variable);
      spec.variables.push_back(
          {id, static_cast<uint8_t>(ceilLog2((*variable)->axis.size)), spec.nodes[id].parameter});
    }
  }

  int32_t parameter(int64_t value) {
    parameters_.push_back(value);
    return static_cast<int32_t>(spec.parameterCount++);
  }

  uint32_t translate(Expr expr) {
    if (auto found = ids_.find(expr); found != ids_.end())
      return found->second;
    if (expr->op == Op::Lookup && circuit_.tables[expr->id].kind == ir::Kind::Input &&
        circuit_.tables[expr->id].range) {
      // A typed input is kept once, as its images.
      ir::Circuit scratch{circuit_.field};
      ir::Builder build(scratch);
      return ids_[expr] =
                 translate(build.lift(build.access(Op::Read, expr->id, expr->operands), expr->range));
    }
    if (expr->op == Op::Within) {
      ir::Circuit scratch{.field = circuit_.field, .hasTypes = true};
      return ids_[expr] = translate(ir::clamped(ir::Builder(scratch), expr->operands[0], expr->range));
    }
    if (std::optional<uint32_t> id = circuit_.field.isBinary ? fromTableOfBits(expr) : fromNarrowTable(expr))
      return ids_[expr] = *id;
    ScalarSpec::Node node = describe(expr);
    // Code for a known divisor or shift is much faster.
    bool bakesRight = expr->op == Op::Divide || expr->op == Op::Modulo || expr->op == Op::ShiftLeft ||
                      expr->op == Op::ShiftRight;
    for (Expr operand : expr->operands) {
      bool bakes = bakesRight && !node.operands.empty() && operand->op == Op::Constant;
      node.operands.push_back(bakes ? append(operand, describe(operand)) : translate(operand));
    }
    if (ir::isReduction(expr))
      mostTerms_ = std::max(mostTerms_, pointsOf(expr->operands.back()->freeVariables));
    if (expr->op == Op::Constant && node.width == 64) {
      node.parameter = parameter(expr->value.get_si());
      node.value = 0;
    } else if (expr->op == Op::Variable) {
      node.parameter = parameter(static_cast<int64_t>(expr->axis.size));
    } else if (ir::isAccess(expr)) {
      node.parameter = parameter(expr->id);
    }
    return ids_[expr] = append(expr, std::move(node));
  }

  abi::ScalarCall finish(Caller caller) {
    // The search is quadratic in a chain of selects, and hoisting only saves work, so it may stop early.
    constexpr uint64_t mostVisits = 1 << 20;
    uint64_t visits = 0;
    for (size_t id = 0; id < sources_.size() && visits < mostVisits; ++id)
      for (Expr hoisted : spec.nodes[id].op == Op::Lookup ? ir::Exprs{} : worthHoisting(sources_[id], visits))
        if (auto known = ids_.find(hoisted); known != ids_.end()) // Or else it is baked in.
          spec.nodes[id].hoisted.push_back(known->second);
    markLanes(spec, parameters_, owner_.leastTurns_);
    return {owner_.functions_.add(std::move(spec), caller, mostTerms_), std::move(parameters_)};
  }

  ScalarSpec spec;

private:
  uint32_t append(Expr source, ScalarSpec::Node node) {
    sources_.push_back(source);
    spec.nodes.push_back(std::move(node));
    return spec.nodes.size() - 1;
  }

  /// A read of a narrow table gives an integer, so the lift of one needs no element.
  std::optional<uint32_t> fromNarrowTable(Expr expr) {
    Expr read = expr->op == Op::Lift ? expr->operands[0] : expr;
    abi::Storage storage = read->op == Op::Read ? owner_.storage_[read->id] : abi::Storage{};
    ir::Range stored = storage.isNarrow() ? ir::Range{storage.least(), storage.greatest()} : ir::Range{};
    if (!storage.isNarrow() || (expr != read && !areToldApart(circuit_.field, stored, expr->range)))
      return std::nullopt;
    if (!narrowEntries_.contains(read))
      narrowEntries_[read] = lookUp(read, read, read->operands.size(), storage);
    if (expr != read && expr->range == stored)
      return narrowEntries_[read];
    ScalarSpec::Node node = expr == read ? ScalarSpec::Node{Op::FromInteger} : describe(expr);
    node.operands = {narrowEntries_[read]};
    return append(expr, std::move(node));
  }

  /// A table over GF(2) that holds no words gives an integer for an entry, and if it is packed, for a row.
  std::optional<uint32_t> fromTableOfBits(Expr expr) {
    Expr row = readOfRow(circuit_, expr);
    if (row != nullptr && owner_.storage_[row->id].isBits)
      return lookUp(expr, row, row->operands.size() - 1,
                    {.bytes = static_cast<uint8_t>(row->operands.back()->axis.size / 8)});
    Expr read = expr->op == Op::ToInteger ? expr->operands[0] : expr;
    if (read->op != Op::Read || owner_.storage_[read->id].holdsWords())
      return std::nullopt;
    uint32_t entry = lookUp(expr, read, read->operands.size(), owner_.storage_[read->id]);
    return expr != read ? entry : append(expr, {.op = Op::FromInteger, .operands = {entry}});
  }

  /// The integer at the read's first `count` indices, in memory that has this storage.
  uint32_t lookUp(Expr source, Expr read, size_t count, abi::Storage storage) {
    ScalarSpec::Node entry{.op = Op::Lookup,
                           .width = storage.bytes < sizeof(uint64_t) ? 64U : 128U,
                           .isNonNegative = !storage.isSigned,
                           .parameter = parameter(read->id),
                           .axes = axesOf(read),
                           .readsResult = hint_ == read->id,
                           .storage = storage};
    entry.axes.resize(count);
    for (size_t axis = 0; axis < count; ++axis)
      entry.operands.push_back(translate(read->operands[axis]));
    return append(source, std::move(entry));
  }

  ScalarSpec::Node describe(Expr expr) {
    ScalarSpec::Node node{expr->op};
    if (expr->type == ir::Type::Integer) {
      node.width = 64 * std::max(limbsFor(expr->range.low), limbsFor(expr->range.high));
      node.isNonNegative = expr->range.low >= 0;
    }
    if (expr->op == Op::Constant)
      node.value = expr->value;
    if (expr->op == Op::Check)
      node.value = expr->id;
    if (expr->op == Op::DomainValue)
      node.choices = circuit_.domains[expr->id].elements;
    if (expr->op == Op::FromSpelling || expr->op == Op::Inverse)
      node.high = circuit_.field.size() - 1;
    if (owner_.words_.subfield)
      embed(node);
    if (expr->op == Op::ShiftLeft || expr->op == Op::ShiftRight)
      node.high =
          node.width > 64 || expr->operands[0]->range.high > INT64_MAX ? expr->operands[1]->range.high : 0;
    node.needsCare = needsCare(expr);
    // Outside hints, a typed divisor of zero has made an assert false, and the result no longer matters.
    node.toleratesZero = node.needsCare && !hint_ && expr->typing != ir::Typing::None &&
                         (expr->op == Op::Divide || expr->op == Op::Modulo);
    if (expr->op == Op::Lift || expr->op == Op::Greatest || node.toleratesZero)
      node.value = expr->range.low;
    if (expr->op == Op::Product)
      node.value = 1;
    if (expr->op == Op::Lift)
      node.high = expr->range.high;
    if (ir::isAccess(expr)) {
      node.axes = axesOf(expr);
      node.readsResult = hint_ == expr->id;
    }
    if (expr->op == Op::Lookup) {
      uint32_t& limbs = owner_.limbs_[expr->id];
      node.limbs = limbs = limbs != 0 ? limbs : integerLimbs(circuit_.tables[expr->id]);
    }
    return node;
  }

  /// Makes the node compute in the word field.
  void embed(ScalarSpec::Node& node) const {
    const abi::FieldSpec& words = owner_.words_;
    if (node.op == Op::Constant && node.width == 0)
      node.value = words.embed(node.value);
    for (mpz_class& choice : node.choices)
      choice = words.embed(choice);
    if (node.op == Op::FromSpelling)
      node.bitImages = words.subfield->toWord;
    if (node.op == Op::ToInteger || node.op == Op::ToSigned)
      node.bitImages = words.subfield->toSpelling;
  }

  /// Those that an access gives an index. A search has the wanted element after them.
  std::vector<ScalarSpec::Axis> axesOf(Expr access) const {
    bool searches = access->op == Op::Count || access->op == Op::Find;
    std::vector<ScalarSpec::Axis> axes;
    for (size_t axis = 0; axis < access->operands.size() - (searches ? 1 : 0); ++axis) {
      Expr index = access->operands[axis];
      uint64_t size = circuit_.tables[access->id].axes[axis].size;
      bool mayStray = index->range.low < 0 || index->range.high >= size;
      axes.push_back({.bits = static_cast<uint8_t>(ceilLog2(size)),
                      .checkedSize = mayStray && hint_ ? size : 0,
                      .isMasked = mayStray && !hint_ && index->typing != ir::Typing::None});
    }
    return axes;
  }

  bool needsCare(Expr expr) const {
    if (expr->operands.empty())
      return false;
    const ir::Range& range = expr->operands.back()->range;
    switch (expr->op) {
    case Op::Divide:
    case Op::Modulo:
      return range.low <= 0 && range.high >= 0;
    case Op::ShiftLeft:
    case Op::ShiftRight:
      return range.low < 0;
    case Op::FromInteger:
      return -range.low >= circuit_.field.size() || range.high >= circuit_.field.size();
    case Op::FromSpelling:
      return range.low < 0 || range.high >= circuit_.field.size();
    default:
      return false;
    }
  }

  ScalarFunctions& owner_;
  const ir::Circuit& circuit_;
  std::optional<ir::TableId> hint_;
  /// The most times that a node is computed.
  double mostTerms_;
  std::map<Expr, uint32_t> ids_, narrowEntries_;
  ir::Exprs sources_;
  std::vector<int64_t> parameters_;
};

abi::ScalarCall ScalarFunctions::hint(ir::TableId table, const ir::Exprs& variables, Expr value,
                                      abi::Storage storage) {
  Translation translation(*this, variables, table);
  translation.spec.storage = storage;
  translation.spec.value = translation.translate(withoutShadowing(circuit_, variables, value));
  return translation.finish(Caller::ProverOnly);
}

abi::ScalarCall ScalarFunctions::element(const ir::Exprs& variables, Expr value) {
  Translation translation(*this, variables);
  translation.spec.value = translation.translate(value);
  return translation.finish(Caller::Both);
}

abi::ScalarCall ScalarFunctions::position(const ir::Exprs& variables, const ir::Exprs& indices,
                                          const std::vector<uint64_t>& sizes,
                                          std::optional<ir::TableId> hint) {
  Translation translation(*this, variables, hint);
  for (size_t axis = indices.size(); axis-- > 0;) {
    uint32_t node = translation.translate(indices[axis]);
    translation.spec.position.push_back({node, static_cast<uint8_t>(ceilLog2(sizes[axis])),
                                         translation.parameter(static_cast<int64_t>(sizes[axis]))});
  }
  return translation.finish(hint ? Caller::ProverOnly : Caller::Both);
}

} // namespace spc::plan

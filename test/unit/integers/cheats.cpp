#include "test/unit/integers/cheats.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>

namespace spc::test {
namespace {

using ir::Expr;
using ir::Exprs;
using ir::Op;

/// Nothing while it depends on an entry that has not been chosen.
using Partial = std::optional<long>;

/// Chooses one entry after another, and turns back as soon as something is known to fail.
class Search {
public:
  Search(const Statement& statement, const std::function<bool(const Outcome&)>& visit)
      : statement_(statement), circuit_(statement.circuit), prime_(circuit_.field.size().get_si()),
        visit_(visit), entries_(circuit_.tables.size()) {
    for (ir::TableId id : statement.observed)
      reach(id);
    for (const ir::Assertion& assertion : circuit_.assertions)
      if (assertion.proved)
        reach(assertion.difference);
    for (const integers::Bound& bound : statement.obligations.bounds)
      reach({bound.element, bound.borrow});
    for (const integers::Balance& balance : statement.obligations.balances)
      for (const integers::Tally& tally : balance.tallies)
        reach({tally.key, tally.weight});
    for (std::vector<Partial>& table : entries_)
      for (Partial& entry : table)
        unknowns_.push_back(&entry);
  }

  bool run(size_t next = 0) {
    if (!mayPass())
      return true;
    if (next == unknowns_.size())
      return visit_(outcome());
    for (long value = 0; value < prime_; ++value) {
      *unknowns_[next] = value;
      if (!run(next + 1))
        return false;
    }
    *unknowns_[next] = std::nullopt;
    return true;
  }

private:
  void reach(const Exprs& exprs) {
    for (Expr expr : exprs)
      if (expr != nullptr)
        for (ir::TableId id : ir::tablesUsed(expr))
          reach(id);
  }

  void reach(ir::TableId id) {
    const ir::Definition& table = circuit_.tables[id];
    if (ir::isComputed(table))
      reach(Exprs{table.body});
    else if (table.kind != ir::Kind::Constant && table.kind != ir::Kind::Challenge)
      entries_[id].resize(ir::pointCount(table.axes).get_ui());
  }

  long reduced(long value) const { return (value % prime_ + prime_) % prime_; }

  /// Whether `holds` does at every point.
  bool everywhere(const Exprs& variables, const std::function<bool()>& holds, size_t first = 0) {
    if (first == variables.size())
      return holds();
    long shadowed = variables_[variables[first]];
    bool all = true;
    for (uint64_t position = 0; all && position < variables[first]->axis.size; ++position) {
      variables_[variables[first]] = static_cast<long>(position);
      all = everywhere(variables, holds, first + 1);
    }
    variables_[variables[first]] = shadowed;
    return all;
  }

  Partial entry(ir::TableId id, const std::vector<long>& indices) {
    const ir::Definition& table = circuit_.tables[id];
    if (ir::isComputed(table)) {
      std::map<Expr, long> own;
      for (size_t axis = 0; axis < indices.size(); ++axis)
        own[table.indices[axis]] = indices[axis];
      std::swap(own, variables_);
      Partial result = value(table.body);
      std::swap(own, variables_);
      return result;
    }
    size_t position = 0;
    for (size_t axis = 0; axis < indices.size(); ++axis)
      position = position * table.axes[axis].size + indices[axis];
    if (table.kind == ir::Kind::Challenge)
      return std::hash<std::string>{}(std::to_string(draw_) + " " + std::to_string(id) + " " +
                                      std::to_string(position)) %
             prime_;
    return table.kind == ir::Kind::Constant ? (*table.entries)[position].get_si() : entries_[id][position];
  }

  Partial value(Expr node) {
    const Exprs& operands = node->operands;
    if (node->op == Op::Constant || node->op == Op::Variable)
      return node->op == Op::Constant ? node->value.get_si() : variables_.at(node);
    if (ir::isAccess(node)) {
      std::vector<long> indices;
      for (Expr index : operands)
        indices.push_back(value(index).value());
      Partial read = entry(node->id, indices);
      return read && node->op == Op::Read ? reduced(*read) : read;
    }
    if (ir::isReduction(node)) {
      long total = node->op == Op::Sum ? 0 : 1;
      bool isKnown = everywhere(ir::boundVariables(node), [&] {
        Partial term = value(operands.back());
        total = !term ? 0 : reduced(node->op == Op::Sum ? total + *term : total * *term);
        return term.has_value();
      });
      return isKnown ? Partial(total) : std::nullopt;
    }
    Partial a = value(operands[0]);
    if (node->op == Op::Select || node->op == Op::FromInteger)
      return node->op == Op::Select ? value(operands[a.value() != 0 ? 1 : 2]) : reduced(a.value());
    Partial b = a ? value(operands.at(1)) : std::nullopt;
    if (!b)
      return std::nullopt;
    if (node->type == ir::Type::Integer)
      return ir::applyInteger(node->op, *a, *b).value().get_si();
    return reduced(node->op == Op::Add ? *a + *b : node->op == Op::Subtract ? *a - *b : *a * *b);
  }

  /// Of the ranges that a bound allows, a cheat wants the widest.
  bool mayHold(const integers::Bound& bound) {
    long count = bound.tolerated.size().get_si();
    return everywhere(ir::unite(bound.element->freeVariables,
                                bound.borrow != nullptr ? bound.borrow->freeVariables : Exprs{}),
                      [&] {
                        Partial element = value(bound.element),
                                borrow = bound.borrow != nullptr ? value(bound.borrow) : 0;
                        return !element || !borrow ||
                               reduced(*element + *borrow * count - bound.tolerated.low.get_si()) < count;
                      });
  }

  bool mayHold(const integers::Balance& balance) {
    std::map<long, Partial> totals;
    bool hasAllKeys = std::ranges::all_of(balance.tallies, [&](const integers::Tally& tally) {
      return everywhere(tally.variables, [&] {
        Partial key = value(tally.key), weight = value(tally.weight);
        if (!key)
          return false;
        Partial& total = totals.try_emplace(*key, 0).first->second;
        total = total && weight ? Partial(reduced(*total + *weight)) : std::nullopt;
        return true;
      });
    });
    return !hasAllKeys ||
           std::ranges::all_of(totals, [](const auto& total) { return total.second.value_or(0) == 0; });
  }

  bool mayPass() {
    auto isZero = [&](const ir::Assertion& assertion) {
      const ir::Definition& difference = circuit_.tables[assertion.difference];
      return !assertion.proved ||
             everywhere(difference.indices, [&] { return value(difference.body).value_or(0) == 0; });
    };
    if (!std::ranges::all_of(circuit_.assertions, isZero) ||
        !std::ranges::all_of(statement_.obligations.bounds,
                             [&](const auto& bound) { return mayHold(bound); }))
      return false;
    // Real challenges come from a large extension. Here a cheat must be lucky with each of many draws.
    constexpr unsigned draws = 24;
    bool isRandom = std::ranges::count(circuit_.tables, ir::Kind::Challenge, &ir::Definition::kind) != 0;
    for (draw_ = 0; draw_ < (isRandom ? draws : 1); ++draw_)
      if (!std::ranges::all_of(statement_.obligations.balances,
                               [&](const auto& balance) { return mayHold(balance); }))
        return false;
    return true;
  }

  Outcome outcome() {
    Outcome spellings;
    for (ir::TableId id : statement_.observed) {
      const std::vector<ir::Axis>& axes = circuit_.tables[id].axes;
      for (uint64_t position = 0; position < ir::pointCount(axes); ++position) {
        std::vector<long> indices(axes.size());
        for (uint64_t axis = axes.size(), rest = position; axis-- > 0; rest /= axes[axis].size)
          indices[axis] = static_cast<long>(rest % axes[axis].size);
        spellings.push_back(static_cast<int>(entry(id, indices).value()));
      }
    }
    return spellings;
  }

  const Statement& statement_;
  const ir::Circuit& circuit_;
  long prime_;
  const std::function<bool(const Outcome&)>& visit_;
  std::vector<std::vector<Partial>> entries_;
  std::vector<Partial*> unknowns_;
  std::map<Expr, long> variables_;
  unsigned draw_ = 0;
};

} // namespace

void forAcceptedOutcomes(const Statement& statement, const std::function<bool(const Outcome&)>& visit) {
  Search(statement, visit).run();
}

} // namespace spc::test

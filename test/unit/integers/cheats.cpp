#include "test/unit/integers/cheats.h"

#include "compiler/ir/analysis.h"
#include "compiler/ir/range.h"

#include <algorithm>
#include <random>
#include <unordered_map>

namespace spc::test {
namespace {

using ir::Expr;
using ir::Exprs;
using ir::Op;

/// Nothing while it depends on an entry that has not been chosen.
using Partial = std::optional<long>;
/// The coefficients of a polynomial in the point at which wide integers are compared, lowest first.
using Polynomial = std::vector<Partial>;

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
    for (ir::TableId id = 0; id < entries_.size(); ++id)
      addUnknowns(id);
    if (std::ranges::any_of(circuit_.assertions, [&](const auto& each) {
          return isRandom(circuit_.tables[each.difference].body);
        }))
      orderByPlace();
  }

  /// Goes down from the top again and again, each time from random values, as far as one assignment that
  /// passes.
  void sample() {
    constexpr unsigned attempts = 3000;
    isSampling_ = true;
    for (unsigned attempt = 0; attempt < attempts; ++attempt) {
      stepsLeft_ = 1000;
      if (!run())
        return;
    }
  }

  bool run(size_t next = 0) {
    if ((isSampling_ && --stepsLeft_ < 0) || !mayPass())
      return true;
    stepsLeft_ = next == unknowns_.size() ? 0 : stepsLeft_;
    if (next == unknowns_.size())
      return visit_(outcome());
    const Unknown& unknown = unknowns_[next];
    long first = isSampling_ ? static_cast<long>(random_() % unknown.count) : 0;
    for (long step = 0; step < unknown.count; ++step) {
      *unknown.entry = reduced(unknown.least + (first + step) % unknown.count);
      if (!run(next + 1))
        return false;
    }
    *unknown.entry = std::nullopt;
    return true;
  }

private:
  struct Unknown {
    Partial* entry = nullptr;
    ir::TableId table = 0;
    uint64_t place = 0;
    /// The values that a bound on its whole table leaves it.
    long least = 0, count = 0;
  };

  void addUnknowns(ir::TableId id) {
    const std::vector<ir::Axis>& axes = circuit_.tables[id].axes;
    Unknown each{.count = prime_};
    for (const integers::Bound& bound : statement_.obligations.bounds)
      if (bound.table == id && bound.tolerated.size() < prime_)
        each = {.least = bound.tolerated.low.get_si(), .count = bound.tolerated.size().get_si()};
    for (uint64_t position = 0; position < entries_[id].size(); ++position) {
      each.entry = &entries_[id][position];
      each.table = id;
      each.place = axes.empty() ? 0 : position % axes.back().size;
      unknowns_.push_back(each);
    }
  }

  /// A wrong limb shows in the coefficient of its own place, so the low places go first. Before them come the
  /// tables that a plain equation ties to each other, and after them the hints that have no bound.
  void orderByPlace() {
    std::set<ir::TableId> free, tied;
    for (const Unknown& each : unknowns_)
      if (each.count == prime_ && circuit_.tables[each.table].axes.empty())
        free.insert(each.table);
    for (const ir::Assertion& assertion : circuit_.assertions) {
      std::set<ir::TableId> read{assertion.difference};
      for (std::vector<ir::TableId> pending{assertion.difference}; !pending.empty();) {
        const ir::Definition& table = circuit_.tables[pending.back()];
        pending.pop_back();
        for (ir::TableId id : ir::isComputed(table) ? ir::tablesUsed(table.body) : std::vector<ir::TableId>{})
          if (read.insert(id).second)
            pending.push_back(id);
      }
      if (assertion.proved && !isRandom(circuit_.tables[assertion.difference].body) &&
          std::ranges::none_of(read, [&](ir::TableId id) { return free.contains(id); }))
        tied.merge(read);
    }
    std::ranges::sort(unknowns_, {}, [&](const Unknown& each) {
      return std::tuple(free.contains(each.table), tied.contains(each.table) ? 0 : each.place + 1, each.table,
                        each.entry);
    });
  }

  bool isRandom(Expr expr) {
    if (auto known = isRandom_.find(expr); known != isRandom_.end())
      return known->second;
    return isRandom_[expr] = std::ranges::any_of(ir::tablesUsed(expr), [&](ir::TableId id) {
             const ir::Definition& table = circuit_.tables[id];
             return table.kind == ir::Kind::Challenge || (ir::isComputed(table) && isRandom(table.body));
           });
  }

  Polynomial combined(Op op, const Polynomial& a, const Polynomial& b) const {
    Polynomial result(op == Op::Multiply ? a.size() + b.size() - 1 : std::max(a.size(), b.size()), 0);
    auto add = [&](size_t place, Partial x, Partial y) {
      if (x != 0 && y != 0)
        result[place] = result[place] && x && y ? Partial(reduced(*result[place] + *x * *y)) : std::nullopt;
    };
    for (size_t i = 0; i < a.size(); ++i)
      for (size_t j = 0; j < (op == Op::Multiply ? b.size() : 1); ++j)
        add(i + j, a[i], op == Op::Multiply ? b[j] : 1);
    for (size_t j = 0; j < b.size() && op != Op::Multiply; ++j)
      add(j, b[j], op == Op::Add ? 1 : -1);
    return result;
  }

  /// A real point comes from a large extension, where it is no root of a polynomial other than zero.
  Polynomial polynomial(Expr node) {
    const Exprs& operands = node->operands;
    if (!isRandom(node))
      return {value(node)};
    if (ir::isRingOp(node->op))
      return combined(node->op, polynomial(operands[0]), polynomial(operands[1]));
    if (node->op == Op::Sum) {
      Polynomial total{0};
      everywhere(ir::boundVariables(node), [&] {
        total = combined(Op::Add, total, polynomial(operands.back()));
        return true;
      });
      return total;
    }
    const ir::Definition& table = circuit_.tables[node->id];
    if (table.kind == ir::Kind::Challenge)
      return {0, 1};
    std::map<Expr, long> own;
    for (size_t axis = 0; axis < operands.size(); ++axis)
      own[table.indices[axis]] = value(operands[axis]).value();
    if (auto known = settled_.find({node->id, own}); known != settled_.end())
      return known->second;
    std::swap(own, variables_);
    Polynomial result = polynomial(table.body);
    std::swap(own, variables_);
    auto isGiven = [&](ir::TableId id) { return circuit_.tables[id].kind == ir::Kind::Challenge; };
    if (std::ranges::all_of(ir::tablesUsed(table.body), isGiven))
      settled_[{node->id, own}] = result;
    return result;
  }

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
      return !assertion.proved || everywhere(difference.indices, [&] {
        if (!isRandom(difference.body))
          return value(difference.body).value_or(0) == 0;
        return std::ranges::all_of(polynomial(difference.body),
                                   [](Partial coefficient) { return coefficient.value_or(0) == 0; });
      });
    };
    if (!std::ranges::all_of(circuit_.assertions, isZero) ||
        !std::ranges::all_of(statement_.obligations.bounds,
                             [&](const auto& bound) { return mayHold(bound); }))
      return false;
    // Real challenges come from a large extension. Here a cheat must be lucky with each of many draws.
    constexpr unsigned draws = 24;
    bool hasChallenges = std::ranges::count(circuit_.tables, ir::Kind::Challenge, &ir::Definition::kind) != 0;
    for (draw_ = 0; draw_ < (hasChallenges ? draws : 1); ++draw_)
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
  std::vector<Unknown> unknowns_;
  std::unordered_map<Expr, bool> isRandom_;
  /// The entries of vertices that read the point alone.
  std::map<std::pair<ir::TableId, std::map<Expr, long>>, Polynomial> settled_;
  std::map<Expr, long> variables_;
  unsigned draw_ = 0;
  bool isSampling_ = false;
  long stepsLeft_ = 0;
  std::mt19937 random_{1};
};

} // namespace

void forAcceptedOutcomes(const Statement& statement, const std::function<bool(const Outcome&)>& visit) {
  Search(statement, visit).run();
}

void forSampledOutcomes(const Statement& statement, const std::function<bool(const Outcome&)>& visit) {
  Search(statement, visit).sample();
}

} // namespace spc::test

#include "compiler/integers/lower.h"

#include "compiler/integers/expressions.h"
#include "compiler/ir/analysis.h"

#include <algorithm>
#include <set>

namespace spc::integers {
namespace {

class CircuitLowerer {
public:
  CircuitLowerer(ir::Circuit& circuit, const Options& options)
      : circuit_(circuit), gadgets_(circuit, options), emit_(gadgets_.emit), build_(emit_.build),
        expressions_(gadgets_) {}

  Obligations run() {
    std::vector<bool> isProved = ir::provedTables(circuit_);
    std::set<ir::TableId> reported;
    std::map<ir::TableId, size_t> conditions;
    for (size_t at = 0; at < circuit_.assertions.size(); ++at) {
      const ir::Assertion& assertion = circuit_.assertions[at];
      reported.insert(assertion.side);
      for (const ir::Shown& shown : assertion.shown)
        reported.insert(shown.table);
      if (assertion.form != ir::Form::Equation && assertion.proved)
        conditions[assertion.difference] = at;
    }
    for (ir::TableId id = 0; id < isProved.size(); ++id) {
      const ir::Definition table = circuit_.tables[id];
      emit_.openAccount({.name = table.name,
                         .location = table.location,
                         .range = isProved[id] || ir::isSupplied(table) ? table.type() : std::nullopt});
      // Nobody can tell whether a private table that the proof never reads was in its range, unless it is
      // published.
      if (table.owesRange && (isProved[id] || table.kind == ir::Kind::Committed))
        proveRange(id, table);
      circuit_.tables[id].owesRange = false;
      if (!ir::isComputed(table) || expressions_.isPublic(table.body))
        continue;
      if (conditions.contains(id) && table.body->op == Op::FromInteger &&
          negatedCondition(table.body->operands[0]) != nullptr) {
        proveCondition(id, conditions.at(id), negatedCondition(table.body->operands[0]));
      } else if (isProved[id] || reported.contains(id) || emit_.dependsOnChallenge(table.body)) {
        Expr body = expressions_.element(table.body);
        circuit_.tables[id].kind = ir::Kind::Vertex;
        circuit_.tables[id].body = body;
      } else { // Only hints read it, if anything does.
        circuit_.tables[id].kind = ir::Kind::Hint;
      }
    }
    return gadgets_.finish();
  }

private:
  void proveRange(ir::TableId id, const ir::Definition& table) {
    Exprs variables;
    for (ir::Axis axis : table.axes)
      variables.push_back(build_.freshVariable(axis));
    Expr read = build_.read(id, variables);
    if (table.kind == ir::Kind::Committed)
      return gadgets_.bounds.requireExactly(read, *table.range);
    emit_.account().committedEntries += ir::pointCount(table.axes).get_ui();
    gadgets_.bounds.requireOfTable(read, *table.range, *table.range);
  }

  /// Asserting a comparison costs less than computing it. The assertion itself is then only the prover's
  /// check.
  void proveCondition(ir::TableId id, size_t assertion, Expr condition) {
    Expr holds = assertAll(condition, true);
    ir::Definition& table = circuit_.tables[id];
    table.kind = ir::Kind::Hint;
    table.body = build_.unary(Op::FromInteger, build_.subtract(build_.integer(1), holds));
    table.range = Range{0, 1};
    circuit_.assertions[assertion].proved = false;
  }

  /// Proves that the condition is `truth`, and gives an integer with which a hint can tell whether it is.
  Expr assertAll(Expr condition, bool truth) {
    if (auto known = asserted_.find({condition, truth}); known != asserted_.end())
      return known->second;
    Expr holds = nullptr;
    auto isBit = [](Expr operand) { return Range{0, 1}.holds(operand->range); };
    if (Expr inner = negatedCondition(condition)) {
      holds = assertAll(inner, !truth);
    } else if (truth && condition->op == Op::Multiply && std::ranges::all_of(condition->operands, isBit)) {
      Expr first = assertAll(condition->operands[0], true);
      holds = build_.multiply(first, assertAll(condition->operands[1], true));
    } else if (Expr equality = truth ? nullptr : guardedEquality(condition)) {
      holds = assertAll(equality, true);
    } else if (ir::isComparison(condition->op) && !expressions_.isPublic(condition)) {
      WideLowerer& wide = expressions_.wide;
      holds = wide.isNeededFor(condition) || (truth && wide.isMultipleTest(condition))
                  ? wide.assertComparison(condition, truth)
                  : assertComparison(condition->op, expressions_.difference(condition), truth);
    } else {
      holds = assertComparison(
          Op::Equal, emit_.subtract(expressions_.integer(condition), emit_.constant(truth ? 1 : 0)), true);
    }
    return asserted_[{condition, truth}] = holds;
  }

  /// For `taken * (1 - (a == b))` on wide integers, an equality that holds exactly where that is 0. Else
  /// null.
  Expr guardedEquality(Expr condition) {
    if (condition->op != Op::Multiply || !Range{0, 1}.holds(condition->operands[0]->range))
      return nullptr;
    Expr equality = negatedCondition(condition->operands[1]), zero = build_.integer(0);
    if (equality == nullptr || equality->op != Op::Equal || expressions_.isPublic(equality))
      return nullptr;
    auto whereTaken = [&](Expr integer) { return build_.select(condition->operands[0], integer, zero); };
    Expr left = equality->operands[0], right = equality->operands[1];
    if (left->op == Op::Modulo && ir::isConstant(right, 0) && expressions_.wide.isNeededFor(left))
      return build_.binary(Op::Equal,
                           build_.binary(Op::Modulo, whereTaken(left->operands[0]), left->operands[1]), zero);
    return expressions_.wide.isNeededFor(equality)
               ? build_.binary(Op::Equal, whereTaken(build_.subtract(left, right)), zero)
               : nullptr;
  }

  Expr assertComparison(Op op, const Integer& difference, bool truth) {
    Expr zero = build_.integer(0);
    if (op == Op::Equal) {
      truth ? gadgets_.assertZero(difference) : gadgets_.assertNotZero(difference);
      bool fits = difference.range.size() <= emit_.characteristic();
      Expr isZero = build_.binary(
          Op::Equal, fits ? emit_.valueOf(difference) : build_.unary(Op::ToInteger, difference.image), zero);
      return truth ? isZero : build_.subtract(build_.integer(1), isZero);
    }
    // a < b is b - a - 1 >= 0, and its opposite is a - b >= 0.
    Integer below = emit_.add(difference, emit_.constant(op == Op::Less ? 1 : 0));
    Integer margin =
        truth ? emit_.subtract(emit_.constant(0), below) : emit_.subtract(below, emit_.constant(1));
    gadgets_.assertNotNegative(margin);
    return build_.binary(Op::LessEqual, zero, emit_.valueOf(margin));
  }

  ir::Circuit& circuit_;
  Gadgets gadgets_;
  Emitter& emit_;
  const ir::Builder& build_;
  ExpressionLowerer expressions_;
  /// Only looked up, so the order of pointers decides nothing.
  std::map<std::pair<Expr, bool>, Expr> asserted_;
};

} // namespace

bool hasTypedIntegers(const ir::Circuit& circuit) {
  return std::ranges::any_of(circuit.tables, [](const ir::Definition& table) {
    return table.range || (table.body != nullptr && table.body->typing != ir::Typing::None);
  });
}

Obligations lowerOperations(ir::Circuit& circuit, const Options& options) {
  ir::Builder build(circuit);
  for (ir::Definition& table : circuit.tables)
    if (table.body != nullptr && table.body->typing != ir::Typing::None)
      table.body = build.rewrite(table.body, [](Expr node, const Exprs& operands) {
        return node->op == Op::Typed ? operands[0] : nullptr;
      });
  return CircuitLowerer(circuit, options).run();
}

void lower(ir::Circuit& circuit, const Options& options) {
  Obligations obligations = lowerOperations(circuit, options);
  lowerBounds(circuit, obligations, options);
  lowerBalances(circuit, obligations.balances);
  std::erase_if(circuit.typedValues, [](const ir::TypedValue& value) {
    return !value.range && value.committedEntries == 0 && value.lookups == 0;
  });
}

} // namespace spc::integers

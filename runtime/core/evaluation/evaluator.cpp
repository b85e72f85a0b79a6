#include "runtime/core/evaluation/evaluator.h"

#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/evaluation/evaluate.h"
#include "runtime/core/evaluation/hints.h"
#include "runtime/core/evaluation/vertices.h"
#include "runtime/core/tables/padding.h"

#include <fmt/core.h>

#include <set>

namespace spc {
namespace {

using Form = abi::AssertionPlan::Form;

/// Small negative numbers read better than their residues.
std::string shown(const Element& value) {
  if (const abi::FieldSpec& field = value.field().spec(); field.subfield)
    return field.project(value.coordinates()[0]).get_str();
  std::string plain = value.toString(), negated = "-" + (-value).toString();
  return negated.size() + 2 < plain.size() && negated[1] != '[' ? negated : plain;
}

} // namespace

Evaluator::Evaluator(TableStore& store, const Progress& progress, std::function<void(abi::TableId)> observe)
    : store_(store), plan_(store.program().evaluation()), progress_(progress), observe_(std::move(observe)),
      isRead_(plan_.tables.size()), lastReader_(plan_.tables.size()) {
  for (abi::TableId id = 0; id < plan_.tables.size(); ++id) {
    for (abi::TableId need : plan_.tables[id].needs) {
      isRead_[need] = true;
      lastReader_[need] = id;
    }
  }
  for (abi::TableId output : plan_.outputs)
    isRead_[output] = true;
}

void Evaluator::evaluateAll(bool withChallenges, Purpose purpose) try {
  for (abi::TableId id = 0; id < plan_.tables.size(); ++id) {
    const abi::TablePlan& table = plan_.tables[id];
    if (!table.onDemand && isRead_[id] && table.isExtension == withChallenges &&
        (purpose == Purpose::Proving || !table.isOnlyProved))
      require(id);
    // Long traces of bits are scratch space, and later tables can take their memory.
    for (abi::TableId need : table.needs)
      if (const abi::TablePlan& read = plan_.tables[need];
          lastReader_[need] == id && read.isScratch && read.method == abi::Method::Hint &&
          read.storage.isBits && !withChallenges && store_.has(id))
        store_.drop(need);
    progress_.advance(Phase::Evaluate,
                      static_cast<double>(id + 1) / static_cast<double>(plan_.tables.size()));
  }
} catch (const FaultyHint&) {
  reportAnyFalseCondition();
  throw;
}

void Evaluator::require(abi::TableId id) {
  std::set<abi::TableId> missing;
  for (std::vector<abi::TableId> pending = {id}; !pending.empty();) {
    abi::TableId next = pending.back();
    pending.pop_back();
    if (!store_.has(next) && missing.insert(next).second)
      pending.insert(pending.end(), plan_.tables[next].needs.begin(), plan_.tables[next].needs.end());
  }
  for (abi::TableId next : missing) {
    const abi::TablePlan& table = plan_.tables[next];
    if (table.method == abi::Method::Input)
      throw UserError("the input '" + table.name + "' is missing");
    SPC_ASSERT(table.method != abi::Method::Challenge);
    if (table.method == abi::Method::Hint || table.method == abi::Method::Integers)
      evaluateHint(store_, next);
    else
      evaluateVertex(store_, next);
    if (observe_)
      observe_(next);
  }
}

void Evaluator::checkAsserts(bool withChallenges) try {
  for (const abi::AssertionPlan& assertion : plan_.assertions) {
    if (plan_.tables[assertion.difference].isExtension != withChallenges)
      continue;
    if (std::optional<Falsehood> falsehood = check(assertion))
      assertion.form == Form::Equation || withChallenges ? report(*falsehood) : reportFirstFalse(*falsehood);
  }
} catch (const FaultyHint&) {
  reportAnyFalseCondition();
  throw;
}

std::optional<Evaluator::Falsehood> Evaluator::check(const abi::AssertionPlan& assertion) {
  require(assertion.difference);
  const Table& difference = store_[assertion.difference];
  const std::vector<uint64_t>* keys = store_.keys(assertion.difference);
  if (auto entry = firstNonZero(difference))
    return Falsehood{assertion, keys != nullptr ? (*keys)[*entry] : *entry, difference[*entry]};
  if (!isRead_[assertion.difference])
    store_.drop(assertion.difference);
  return std::nullopt;
}

std::optional<Evaluator::Falsehood> Evaluator::tryCheck(const abi::AssertionPlan& assertion) try {
  return check(assertion);
} catch (const FaultyHint&) {
  return std::nullopt;
}

// A hint may rely on the conditions before it, so a false one explains the fault.
void Evaluator::reportAnyFalseCondition() {
  for (const abi::AssertionPlan& assertion : plan_.assertions)
    if (assertion.form != Form::Equation && !plan_.tables[assertion.difference].isExtension)
      if (std::optional<Falsehood> falsehood = tryCheck(assertion))
        reportFirstFalse(*falsehood);
}

void Evaluator::reportFirstFalse(const Falsehood& condition) {
  // No proof will follow, so any challenges will do for the asserts that need them.
  CipherRandom random;
  store_.drawChallenges(random);
  for (const abi::AssertionPlan* earlier = plan_.assertions.data(); earlier != &condition.assertion;
       ++earlier)
    if (std::optional<Falsehood> falsehood = tryCheck(*earlier))
      report(*falsehood);
  report(condition);
}

void Evaluator::report(const Falsehood& falsehood) {
  const abi::AssertionPlan& assertion = falsehood.assertion;
  std::string text = assertion.form == Form::Requirement ? "the statement is false" : "assert is false";
  text += assertion.message.empty() ? "" : ": " + assertion.message;
  std::vector<uint64_t> indices = indicesOf(
      assertion.shape, unpaddedPosition(plan_.tables[assertion.difference].axes, falsehood.position));
  for (size_t i = 0; i < indices.size(); ++i)
    text += fmt::format("{}{} = {}", i == 0 ? ", at " : ", ", assertion.indexNames[i], indices[i]);
  text += assertion.form == Form::Equation ? describeSides(falsehood) : describeShown(falsehood);
  throw FalseStatement(text, assertion.place);
}

// Here and below, values that depend on a challenge are random, and would tell the reader nothing.
std::string Evaluator::describeSides(const Falsehood& falsehood) {
  const auto& [assertion, position, difference] = falsehood;
  if (plan_.tables[assertion.difference].isExtension || plan_.tables[assertion.side].isExtension)
    return {};
  Element side = entryOf(assertion.side, position);
  return fmt::format(": the left side is {} and the right side is {}",
                     shown(assertion.sideIsLeft ? side : side + difference),
                     shown(assertion.sideIsLeft ? side - difference : side));
}

std::string Evaluator::describeShown(const Falsehood& falsehood) {
  std::string text;
  for (const auto& [label, table, range] : falsehood.assertion.shown) {
    if (plan_.tables[table].isExtension)
      continue;
    std::string value;
    try {
      Element entry = entryOf(table, falsehood.position);
      value = range ? range->integerOf(store_.field().spec().base, entry.coordinates()[0]).get_str()
                    : shown(entry);
    } catch (const FaultyHint&) {
      // Such as a quotient by zero, in a branch that the condition did not take.
      continue;
    }
    text += fmt::format("{}{} = {}", text.empty() ? ": " : ", ", label, value);
  }
  return text;
}

Element Evaluator::entryOf(abi::TableId id, uint64_t position) {
  // A join can work out one entry of a table that would not fit in memory. Every sparse vertex has one.
  const abi::TablePlan& table = plan_.tables[id];
  bool isHint = table.method == abi::Method::Hint;
  if (isHint ? !hasSeparateEntries(table) : table.method != abi::Method::Joined) {
    require(id);
    return store_[id][position];
  }
  for (abi::TableId need : table.needs)
    require(need);
  return isHint ? evaluateHintEntry(store_, id, position) : evaluateEntry(store_, id, position);
}

Outputs Evaluator::outputs() const {
  Outputs outputs;
  for (abi::TableId id : plan_.outputs)
    outputs.push_back(spellingsOf(plan_.tables[id].axes, store_[id]));
  return outputs;
}

Outputs evaluate(const Program& program, Inputs inputs, Progress& progress) {
  std::optional<TableStore> store;
  progress.time(Phase::Load, [&] { store.emplace(program, std::move(inputs)); });
  Outputs outputs;
  progress.time(Phase::Evaluate, [&] {
    CipherRandom random;
    store->drawChallenges(random);
    Evaluator evaluator(*store, progress);
    for (bool withChallenges : {false, true}) {
      evaluator.evaluateAll(withChallenges, Evaluator::Purpose::Checking);
      evaluator.checkAsserts(withChallenges);
    }
    outputs = evaluator.outputs();
  });
  return outputs;
}

} // namespace spc

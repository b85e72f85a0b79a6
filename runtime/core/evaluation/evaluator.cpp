#include "runtime/core/evaluation/evaluator.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/evaluation/evaluate.h"
#include "runtime/core/evaluation/vertices.h"
#include "runtime/core/tables/padding.h"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <set>

namespace spc {
namespace {

std::vector<uint64_t> indicesOf(const abi::Shape& shape, uint64_t position) {
  std::vector<uint64_t> indices(shape.size());
  for (size_t axis = shape.size(); axis-- > 0; position /= shape[axis])
    indices[axis] = position % shape[axis];
  return indices;
}

/// Small negative numbers read better than their residues.
std::string shown(const Element& value) {
  std::string plain = value.toString(), negated = "-" + (-value).toString();
  return negated.size() + 2 < plain.size() && negated[1] != '[' ? negated : plain;
}

} // namespace

Evaluator::Evaluator(TableStore& store, const Progress& progress, std::function<void(abi::TableId)> observe)
    : store_(store), plan_(store.program().evaluation()), progress_(progress), observe_(std::move(observe)),
      isRead_(plan_.tables.size()) {
  for (const abi::TablePlan& table : plan_.tables)
    for (abi::TableId need : table.needs)
      isRead_[need] = true;
  for (abi::TableId output : plan_.outputs)
    isRead_[output] = true;
}

void Evaluator::evaluateAll(bool withChallenges) {
  for (abi::TableId id = 0; id < plan_.tables.size(); ++id) {
    const abi::TablePlan& table = plan_.tables[id];
    if (!table.onDemand && isRead_[id] && table.isExtension == withChallenges)
      require(id);
    progress_.advance(Phase::Evaluate,
                      static_cast<double>(id + 1) / static_cast<double>(plan_.tables.size()));
  }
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
    if (table.method == abi::Method::Hint)
      evaluateHint(next);
    else
      evaluateVertex(store_, next);
    if (observe_)
      observe_(next);
  }
}

void Evaluator::evaluateHint(abi::TableId id) {
  const abi::TablePlan& plan = plan_.tables[id];
  for (abi::TableId searched : plan.searched)
    store_.index(searched);
  WritableTable values(store_.field(), Over::Base, powerOfTwo(plan.bits));
  store_.put(id, values);
  constexpr uint64_t none = ~uint64_t{0}, grain = 4096;
  uint64_t firstFault = none;
  std::mutex reporting;
  parallelFor(values.size(), plan.readsItself ? values.size() : grain, [&](uint64_t begin, uint64_t end) {
    uint64_t fault = store_.call(plan.hint, begin, end, values.word(begin));
    std::lock_guard lock(reporting);
    firstFault = std::min(firstFault, fault != 0 ? fault : none);
  });
  if (firstFault == none)
    return;

  constexpr const char* faults[] = {"",
                                    "reads outside a table",
                                    "reads an entry of its own that is not yet computed",
                                    "divides by zero",
                                    "shifts by a negative amount",
                                    "spells an element outside the field"};
  std::string entry;
  for (uint64_t index : indicesOf(plan.axes, unpaddedPosition(plan.axes, firstFault >> abi::hintFaultBits)))
    entry += (entry.empty() ? "[" : ", ") + std::to_string(index);
  throw UserError(fmt::format("the hint {}{}{} {}", plan.name, entry, entry.empty() ? "" : "]",
                              faults[firstFault & lowMask(abi::hintFaultBits)]),
                  plan.place);
}

void Evaluator::checkAsserts(bool withChallenges) {
  for (const abi::AssertionPlan& assertion : plan_.assertions) {
    if (plan_.tables[assertion.difference].isExtension != withChallenges)
      continue;
    require(assertion.difference);
    const Table& difference = store_[assertion.difference];
    const std::vector<uint64_t>* keys = store_.keys(assertion.difference);
    if (auto entry = firstNonZero(difference))
      reportFalse(assertion, keys != nullptr ? (*keys)[*entry] : *entry, difference[*entry]);
    if (!isRead_[assertion.difference])
      store_.drop(assertion.difference);
  }
}

Element Evaluator::entryOf(abi::TableId id, uint64_t position) {
  // A join can work out one entry of a table that would not fit in memory. Every sparse vertex has one.
  if (plan_.tables[id].method != abi::Method::Joined) {
    require(id);
    return store_[id][position];
  }
  for (abi::TableId need : plan_.tables[id].needs)
    require(need);
  return evaluateEntry(store_, id, position);
}

void Evaluator::reportFalse(const abi::AssertionPlan& assertion, uint64_t position,
                            const Element& difference) {
  std::string text = assertion.message.empty() ? "assert is false" : "assert is false: " + assertion.message;
  std::vector<uint64_t> indices =
      indicesOf(assertion.shape, unpaddedPosition(plan_.tables[assertion.difference].axes, position));
  for (size_t i = 0; i < indices.size(); ++i)
    text += fmt::format("{}{} = {}", i == 0 ? ", at " : ", ", assertion.indexNames[i], indices[i]);
  // Values that depend on a challenge are random, and would tell the reader nothing.
  if (!plan_.tables[assertion.difference].isExtension && !plan_.tables[assertion.side].isExtension) {
    Element side = entryOf(assertion.side, position);
    text += fmt::format(": the left side is {} and the right side is {}",
                        shown(assertion.sideIsLeft ? side : side + difference),
                        shown(assertion.sideIsLeft ? side - difference : side));
  }
  throw FalseStatement(text, assertion.place);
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
      evaluator.evaluateAll(withChallenges);
      evaluator.checkAsserts(withChallenges);
    }
    outputs = evaluator.outputs();
  });
  return outputs;
}

} // namespace spc

#include "runtime/core/evaluation/hints.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/padding.h"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

namespace spc {
namespace {

/// Entries for one call of generated code: enough to repay the call, and few enough for the cache.
constexpr uint64_t hintBlock = 4096;

/// Of the faults that threads meet, the one at the least position.
class FirstFault {
public:
  /// Takes what an abi::ScalarFunction returns, and gives whether that is a fault.
  bool note(uint64_t fault) {
    if (fault == 0)
      return false;
    std::lock_guard lock(noting_);
    first_ = std::min(first_.value_or(fault), fault);
    return true;
  }

  void throwIfAny(const abi::TablePlan& plan) const {
    constexpr const char* faults[] = {"",
                                      "reads outside a table",
                                      "reads an entry of its own that is not yet computed",
                                      "divides by zero",
                                      "shifts by a negative amount",
                                      "spells an element outside the field",
                                      "has a value outside its type"};
    if (!first_)
      return;
    // A scatter's fault lies in a term, which may belong to no entry.
    std::string entry;
    if (!plan.axes.empty() && !plan.scatter)
      entry = fmt::format(
          "[{}]",
          fmt::join(indicesOf(plan.axes, unpaddedPosition(plan.axes, *first_ >> abi::hintFaultBits)), ", "));
    throw FaultyHint(
        fmt::format("the hint {}{} {}", plan.name, entry, faults[*first_ & lowMask(abi::hintFaultBits)]),
        plan.place);
  }

private:
  std::mutex noting_;
  std::optional<uint64_t> first_;
};

void prepareAccesses(TableStore& store, const abi::TablePlan& plan) {
  for (const abi::Search& search : plan.searched)
    store.index(search);
  for (abi::TableId sorted : plan.sorted)
    store.sort(sorted);
}

/// Adds the terms of the points `begin..end` to `sums`.
void scatterTerms(const TableStore& store, const abi::ScatterPlan& scatter, uint64_t begin, uint64_t end,
                  const WritableTable& sums, FirstFault& fault) {
  std::vector<int64_t> positions(std::min(hintBlock, end - begin));
  WritableTable terms(store.field(), Over::Base, positions.size());
  for (uint64_t i = 0; !scatter.terms && i < terms.size(); ++i)
    terms.set(i, store.field().one());
  for (; begin < end; begin += hintBlock) {
    uint64_t count = std::min(hintBlock, end - begin);
    bool fails = fault.note(store.call(scatter.positions, begin, begin + count, positions.data()));
    if ((scatter.terms && fault.note(store.call(*scatter.terms, begin, begin + count, terms.word(0)))) ||
        fails)
      return;
    scatterAdd(sums, std::span(positions).first(count), terms.slice(0, count));
  }
}

void scatterInto(const TableStore& store, const abi::ScatterPlan& scatter, const WritableTable& values,
                 FirstFault& fault) {
  // A thread sums into a table of its own, so its share must have several points for each entry.
  constexpr uint64_t pointsPerEntry = 8, leastShare = 1 << 16;
  uint64_t points = paddedPosition(scatter.box, entryCount(scatter.box) - 1) + 1;
  std::mutex merging;
  parallelFor(points, std::max(leastShare, pointsPerEntry * values.size()),
              [&](uint64_t begin, uint64_t end) {
                if (end - begin == points)
                  return scatterTerms(store, scatter, begin, end, values, fault);
                WritableTable share(store.field(), Over::Base, values.size());
                scatterTerms(store, scatter, begin, end, share, fault);
                std::lock_guard lock(merging);
                add(values, values, share);
              });
}

// Montgomery's trick, on whole vectors. The products of the two halves are inverted first, and then
// 1 / a = b / (a b). That takes three products for each entry, and one inversion in all.
void invertNonZero(const WritableTable& table) {
  uint64_t half = table.size() / 2;
  if (half == 0)
    return table.set(0, table[0].inverse());
  WritableTable low = table.slice(0, half), high = table.slice(half, half);
  WritableTable products(table.field(), Over::Base, half, Contents::Any);
  multiply(products, low, high);
  invertNonZero(products);
  multiply(low, low, products);
  multiply(products, high, products);
  high.assign(low);
  low.assign(products);
}

/// The size is a power of two. Zero stays zero.
void invertEntries(const WritableTable& table) {
  constexpr uint64_t mostAtOnce = 1 << 15;
  uint64_t size = std::min(mostAtOnce, table.size());
  parallelFor(table.size() / size, 1, [&](uint64_t begin, uint64_t end) {
    const Field& field = table.field();
    for (uint64_t index = begin; index < end; ++index) {
      WritableTable part = table.slice(index * size, size);
      if (isAllZero(part))
        continue;
      std::vector<uint64_t> zeros;
      for (uint64_t i = 0; i < size; ++i)
        if (part.isZeroAt(i))
          zeros.push_back(i);
      for (uint64_t zero : zeros)
        part.set(zero, field.one());
      invertNonZero(part);
      for (uint64_t zero : zeros)
        std::memset(part.word(zero), 0, field.wordBytes());
    }
  });
}

} // namespace

void evaluateHint(TableStore& store, abi::TableId id) {
  const abi::TablePlan& plan = store.program().evaluation().tables[id];
  prepareAccesses(store, plan);
  WritableTable values(store.field(), Over::Base, powerOfTwo(plan.bits));
  // The hint may read its own entries as they come.
  store.put(id, values);
  FirstFault fault;
  if (plan.scatter)
    scatterInto(store, *plan.scatter, values, fault);
  else
    parallelFor(values.size(), plan.readsItself ? values.size() : hintBlock,
                [&](uint64_t begin, uint64_t end) {
                  fault.note(store.call(plan.hint, begin, end, values.word(begin)));
                });
  store.drop(id);
  fault.throwIfAny(plan);
  if (plan.isInverted)
    invertEntries(values);
  store.put(id, values);
}

bool hasSeparateEntries(const abi::TablePlan& hint) { return !hint.scatter && !hint.readsItself; }

Element evaluateHintEntry(TableStore& store, abi::TableId id, uint64_t position) {
  const abi::TablePlan& plan = store.program().evaluation().tables[id];
  SPC_ASSERT(plan.method == abi::Method::Hint && hasSeparateEntries(plan));
  prepareAccesses(store, plan);
  WritableTable entry(store.field(), Over::Base, 1);
  FirstFault fault;
  fault.note(store.call(plan.hint, position, position + 1, entry.word(0)));
  fault.throwIfAny(plan);
  return plan.isInverted ? entry[0].inverse() : entry[0];
}

} // namespace spc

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
          "[{}]", fmt::join(indicesOf(plan.axes, unpaddedPosition(plan.axes, *first_ >> abi::hintFaultBits
                                                                                            << plan.rowBits)),
                            ", "));
    throw FaultyHint(
        fmt::format("the hint {}{} {}", plan.name, entry, faults[*first_ & lowMask(abi::hintFaultBits)]),
        plan.place);
  }

private:
  std::mutex noting_;
  std::optional<uint64_t> first_;
};

/// For entries as the plan's function writes them.
WritableTable roomFor(const TableStore& store, const abi::TablePlan& plan, uint64_t size) {
  bool writesBytes = plan.storage.isBits && plan.rowBits == 0;
  return {store.field(),
          plan.isInverted ? abi::Storage{}
          : writesBytes   ? abi::Storage{.bytes = 1}
                          : plan.storage,
          size};
}

/// Where the plan's function writes its result number `index`.
uint8_t* placeOf(const WritableTable& values, const abi::TablePlan& plan, uint64_t index) {
  return values.holdsBits() ? values.bits() + (index << plan.rowBits) / 8 : values.entry(index);
}

void prepareAccesses(TableStore& store, const abi::TablePlan& plan) {
  for (const abi::Search& search : plan.searched)
    store.index(search);
  for (abi::TableId sorted : plan.sorted)
    store.sort(sorted);
}

/// Adds up a scatter's terms in the field.
class TermSums {
public:
  TermSums(const TableStore& store, const abi::TablePlan& plan)
      : store_(store), call_(*plan.scatter->terms), sums_(store.field(), Over::Base, powerOfTwo(plan.bits)),
        terms_(store.field(), Over::Base, hintBlock, Contents::Any) {}

  /// Takes the points from `begin` on, and returns 0 or a fault.
  uint64_t take(uint64_t begin, std::span<const int64_t> positions) {
    uint64_t fault = store_.call(call_, begin, begin + positions.size(), terms_.word(0));
    if (fault == 0)
      scatterAdd(sums_, positions, terms_.slice(0, positions.size()));
    return fault;
  }
  void merge(const TermSums& other) { add(sums_, sums_, other.sums_); }
  Table table() const { return sums_; }

private:
  const TableStore& store_;
  const abi::ScalarCall& call_;
  WritableTable sums_, terms_;
};

/// The same where each term is 1, in integers.
class Counts {
public:
  Counts(const TableStore& store, const abi::TablePlan& plan)
      : field_(store.field()), counts_(powerOfTwo(plan.bits) * sizeof(uint64_t)) {}

  uint64_t take(uint64_t, std::span<const int64_t> positions) {
    uint64_t* counts = counts_.as<uint64_t>().data();
    for (int64_t position : positions)
      if (position >= 0)
        ++counts[position];
    return 0;
  }
  void merge(const Counts& other) {
    std::span<uint64_t> own = counts_.as<uint64_t>();
    std::ranges::transform(own, other.counts_.as<uint64_t>(), own.begin(), std::plus{});
  }
  Table table() const { return storeIntegers(field_, counts_); }

private:
  const Field& field_;
  WritableBuffer counts_;
};

template <class Sums>
Table scattered(const TableStore& store, const abi::TablePlan& plan) {
  // A thread has sums of its own, so its share must have several points for each entry.
  constexpr uint64_t pointsPerEntry = 8, leastShare = 1 << 16;
  const abi::ScatterPlan& scatter = *plan.scatter;
  uint64_t points = paddedPosition(scatter.box, entryCount(scatter.box) - 1) + 1;
  std::optional<Sums> total;
  std::mutex merging;
  FirstFault fault;
  parallelFor(points, std::max(leastShare, pointsPerEntry << plan.bits), [&](uint64_t begin, uint64_t end) {
    Sums share(store, plan);
    std::vector<int64_t> positions;
    for (; begin < end; begin += hintBlock) {
      positions.resize(std::min(hintBlock, end - begin));
      if (fault.note(store.call(scatter.positions, begin, begin + positions.size(), positions.data())) ||
          fault.note(share.take(begin, positions)))
        return;
    }
    std::lock_guard lock(merging);
    if (total)
      total->merge(share);
    else
      total.emplace(std::move(share));
  });
  fault.throwIfAny(plan);
  return total->table();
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
  if (plan.scatter)
    return store.put(id, keptAs(plan.storage, plan.scatter->terms ? scattered<TermSums>(store, plan)
                                                                  : scattered<Counts>(store, plan)));

  std::optional<WritableTable> reserved = store.takeReserved(id);
  WritableTable values = reserved ? *reserved : roomFor(store, plan, powerOfTwo(plan.bits));
  // The hint may read its own entries as they come.
  store.put(id, values);
  FirstFault fault;
  uint64_t used = (paddedPosition(plan.axes, entryCount(plan.axes) - 1) >> plan.rowBits) + 1;
  // Each run of a recurrence is computed in order, and needs no other.
  uint64_t run = powerOfTwo(std::max(plan.recurrenceBits, plan.rowBits) - plan.rowBits);
  parallelFor((used + run - 1) / run, hintBlock / run, [&](uint64_t firstRun, uint64_t endRun) {
    uint64_t begin = firstRun * run, end = std::min(endRun * run, used);
    fault.note(store.call(plan.hint, begin, end, placeOf(values, plan, begin)));
  });
  store.drop(id);
  fault.throwIfAny(plan);
  if (plan.isInverted)
    invertEntries(values);
  store.put(id, plan.isInverted || plan.storage.isBits ? keptAs(plan.storage, values) : values);
}

bool hasSeparateEntries(const abi::TablePlan& hint) { return !hint.scatter && !hint.readsItself; }

Element evaluateHintEntry(TableStore& store, abi::TableId id, uint64_t position) {
  const abi::TablePlan& plan = store.program().evaluation().tables[id];
  SPC_ASSERT(plan.method == abi::Method::Hint && hasSeparateEntries(plan));
  prepareAccesses(store, plan);
  WritableTable row = roomFor(store, plan, powerOfTwo(plan.rowBits));
  FirstFault fault;
  uint64_t index = position >> plan.rowBits;
  fault.note(store.call(plan.hint, index, index + 1, placeOf(row, plan, 0)));
  fault.throwIfAny(plan);
  Element entry = row[position & lowMask(plan.rowBits)];
  return plan.isInverted ? entry.inverse() : entry;
}

} // namespace spc

#include "runtime/core/tables/store.h"

#include "runtime/core/tables/padding.h"
#include "runtime/core/tables/scalar_interpreter.h"
#include "runtime/core/tables/sorting.h"
#include "runtime/core/tables/wide_integers.h"

namespace spc {
namespace {

/// A sparse input that the plan keeps whole.
Buffer expandSparse(const abi::TableData& data, uint64_t entries, size_t entryBytes) {
  WritableBuffer all(entries * entryBytes);
  for (size_t i = 0; i < data.positions.size(); ++i)
    std::memcpy(all.data() + data.positions[i] * entryBytes, data.words.data() + i * entryBytes, entryBytes);
  return all;
}

} // namespace

TableStore::TableStore(const Program& program, Inputs inputs)
    : program_(program), entries_(program.evaluation().tables.size()), words_(entries_.size()),
      sorted_(entries_.size()), integers_(entries_.size()),
      frame_{{words_.data(), integers_.data(), sorted_.data(), search, calculateWide, interpretScalar},
             this} {
  for (abi::TableId id = 0; id < words_.size(); ++id) {
    const abi::TablePlan& plan = program.evaluation().tables[id];
    if (plan.method == abi::Method::Input) {
      const abi::InputSpec& spec = program.interface().inputs[plan.input];
      if (auto given = inputs.extract(spec.name))
        loadInput(id, std::move(given.mapped()));
    } else if (plan.method == abi::Method::Constant) {
      if (plan.integerLimbs != 0)
        putIntegers(id, plan.integers.data());
      WritableTable values(field(), Over::Base, plan.hasElements ? powerOfTwo(plan.bits) : 0);
      if (plan.hasElements)
        copyPadded(plan.axes, plan.words.data(), field().wordBytes(), values.word(0));
      put(id, values);
    }
  }
}

void TableStore::loadInput(abi::TableId id, abi::TableData data) {
  const abi::TablePlan& plan = program_.evaluation().tables[id];
  const abi::InputSpec& spec = program_.interface().inputs[plan.input];
  if (plan.isSparse) {
    for (uint64_t& position : data.positions)
      position = paddedPosition(plan.axes, position);
    return put(id, storeSpellings(field(), std::move(data.words)).slice(0, data.positions.size()),
               data.positions);
  }
  size_t entryBytes = spec.indexBound != 0 ? sizeof(uint64_t) : field().spellingBytes();
  Buffer words = spec.sparse ? expandSparse(data, entryCount(plan.axes), entryBytes) : std::move(data.words);
  SPC_ASSERT(words.size() == entryCount(plan.axes) * entryBytes);
  if (plan.integerLimbs != 0)
    putIntegers(id, words.data());
  if (!plan.hasElements)
    return put(id, WritableTable(field(), Over::Base, 0));
  if (spec.indexBound != 0)
    return put(id, padTable(plan.axes, storeIntegers(field(), words)));
  put(id, keepSpellings(field(), plan.axes, plan.storage, std::move(words)));
}

void TableStore::putIntegers(abi::TableId id, const void* unpadded) {
  const abi::TablePlan& plan = program_.evaluation().tables[id];
  std::vector<int64_t>& integers = entries_[id].integers;
  integers.resize(powerOfTwo(plan.bits) * plan.integerLimbs);
  copyPadded(plan.axes, static_cast<const uint8_t*>(unpadded), plan.integerLimbs * sizeof(int64_t),
             reinterpret_cast<uint8_t*>(integers.data()));
  integers_[id] = integers.data();
}

const Table& TableStore::operator[](abi::TableId id) const {
  SPC_ASSERT(has(id));
  return entries_[id].values;
}

const std::vector<uint64_t>* TableStore::keys(abi::TableId id) const {
  return has(id) && entries_[id].keys ? &*entries_[id].keys : nullptr;
}

void TableStore::put(abi::TableId id, Table values, std::optional<std::vector<uint64_t>> keys) {
  entries_.resize(std::max<size_t>(entries_.size(), id + 1));
  Entry& entry = entries_[id];
  entry.isPresent = true;
  entry.values = std::move(values);
  entry.keys = std::move(keys);
  entry.indices.clear();
  entry.sorted.reset();
  if (id < words_.size())
    words_[id] = entry.values.entry(0);
}

void TableStore::drop(abi::TableId id) {
  put(id, WritableTable(field(), Over::Base, 0));
  entries_[id].isPresent = false;
}

void TableStore::dropScratch() {
  for (abi::TableId id = 0; id < words_.size(); ++id) {
    entries_[id].indices.clear();
    entries_[id].sorted.reset();
    if (program_.evaluation().tables[id].isScratch)
      drop(id);
  }
}

void TableStore::drawChallenges(Random& random) {
  for (abi::TableId id = 0; id < words_.size(); ++id) {
    const abi::TablePlan& plan = program_.evaluation().tables[id];
    if (plan.method != abi::Method::Challenge)
      continue;
    WritableTable drawn(field(), Over::Extension, entryCount(plan.axes));
    random.fill(drawn);
    put(id, padTable(plan.axes, drawn));
  }
}

void TableStore::index(const abi::Search& search) {
  Entry& entry = entries_[search.table];
  if (!entry.indices.contains(search.rowAxes))
    entry.indices.try_emplace(search.rowAxes, entry.values.asWords(),
                              program_.evaluation().tables[search.table].axes, search.rowAxes);
}

void TableStore::sort(abi::TableId id) {
  Entry& entry = entries_[id];
  if (!entry.sorted)
    entry.sorted = sortRows(program_.evaluation().tables[id].axes, entry.values);
  sorted_[id] = entry.sorted->word(0);
}

int64_t TableStore::search(const abi::Frame* frame, uint64_t table, uint64_t rowAxes, uint64_t row,
                           const uint8_t* word, uint64_t counts) {
  const TableStore& store = *static_cast<const Frame*>(frame)->store;
  const SearchIndex& index = store.entries_[table].indices.at(rowAxes);
  return counts != 0 ? static_cast<int64_t>(index.count(row, word)) : index.first(row, word);
}

uint64_t TableStore::call(const abi::ScalarCall& scalar, uint64_t begin, uint64_t end, void* out) const {
  return program_.function<abi::ScalarFunction>(scalar.function)(&frame_, scalar.parameters.data(), begin,
                                                                 end, out);
}

} // namespace spc

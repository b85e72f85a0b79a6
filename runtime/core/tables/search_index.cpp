#include "runtime/core/tables/search_index.h"

#include "runtime/core/tables/padding.h"

#include <string_view>

namespace spc {

SearchIndex::SearchIndex(Table values, abi::Shape axes)
    : values_(std::move(values)), axes_(std::move(axes)), slots_(2) {
  uint64_t row = axes_.empty() ? 1 : axes_.back(), distinct = 0;
  for (uint64_t begin = 0, entries = entryCount(axes_); begin < entries; begin += row) {
    for (uint64_t position = paddedPosition(axes_, begin), end = position + row; position < end; ++position) {
      uint32_t hash = hashOf(values_.word(position));
      Slot& slot = slots_[slotFor(values_.word(position), hash)];
      if (slot.count++ != 0)
        continue;
      slot.position = static_cast<uint32_t>(position);
      slot.hash = hash;
      if (4 * ++distinct > 3 * slots_.size())
        grow();
    }
  }
}

int64_t SearchIndex::first(const uint8_t* word) const {
  const Slot& slot = slots_[slotFor(word, hashOf(word))];
  return slot.count == 0 ? -1 : static_cast<int64_t>(unpaddedPosition(axes_, slot.position));
}

uint32_t SearchIndex::hashOf(const uint8_t* word) const {
  std::string_view bytes(reinterpret_cast<const char*>(word), values_.field().wordBytes());
  return static_cast<uint32_t>(std::hash<std::string_view>()(bytes));
}

size_t SearchIndex::slotFor(const uint8_t* word, uint32_t hash) const {
  for (size_t index = homeOf(hash);; index = (index + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[index];
    if (slot.count == 0 || (slot.hash == hash &&
                            std::memcmp(values_.word(slot.position), word, values_.field().wordBytes()) == 0))
      return index;
  }
}

// A slot's home follows the top bits of its hash, so this pass writes nearly in order.
void SearchIndex::grow() {
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
    if (slot.count == 0)
      continue;
    size_t index = homeOf(slot.hash);
    while (slots_[index].count != 0)
      index = (index + 1) & (slots_.size() - 1);
    slots_[index] = slot;
  }
}

} // namespace spc

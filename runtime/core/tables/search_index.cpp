#include "runtime/core/tables/search_index.h"

#include "runtime/core/tables/padding.h"

#include <string_view>

namespace spc {

SearchIndex::SearchIndex(Table values, const abi::Shape& axes, size_t rowAxes)
    : values_(std::move(values)), axes_(axes.begin() + rowAxes, axes.end()), bits_(paddedBits(axes_)),
      slots_(2) {
  uint64_t run = axes.empty() ? 1 : axes.back(), distinct = 0;
  for (uint64_t begin = 0, entries = entryCount(axes); begin < entries; begin += run) {
    for (uint64_t position = paddedPosition(axes, begin), end = position + run; position < end; ++position) {
      uint32_t hash = hashOf(position >> bits_, values_.word(position));
      Slot& slot = slots_[slotFor(position >> bits_, values_.word(position), hash)];
      if (slot.count++ != 0)
        continue;
      slot.position = static_cast<uint32_t>(position);
      slot.hash = hash;
      if (4 * ++distinct > 3 * slots_.size())
        grow();
    }
  }
}

int64_t SearchIndex::first(uint64_t row, const uint8_t* word) const {
  const Slot& slot = slots_[slotFor(row, word, hashOf(row, word))];
  return slot.count == 0 ? -1 : static_cast<int64_t>(unpaddedPosition(axes_, slot.position));
}

uint32_t SearchIndex::hashOf(uint64_t row, const uint8_t* word) const {
  // Multiples of 2^32 over the golden ratio spread the rows that hold one value evenly.
  constexpr uint32_t spread = 0x9e3779b9;
  std::string_view bytes(reinterpret_cast<const char*>(word), values_.field().wordBytes());
  return static_cast<uint32_t>(std::hash<std::string_view>()(bytes) + row * spread);
}

size_t SearchIndex::slotFor(uint64_t row, const uint8_t* word, uint32_t hash) const {
  for (size_t index = homeOf(hash);; index = (index + 1) & (slots_.size() - 1)) {
    const Slot& slot = slots_[index];
    if (slot.count == 0 || (slot.hash == hash && uint64_t{slot.position} >> bits_ == row &&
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

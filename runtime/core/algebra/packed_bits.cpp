#include "runtime/core/algebra/packed_bits.h"

#include "runtime/base/support/parallel.h"

#include <algorithm>

namespace spc {

void unpackBits(const uint8_t* bits, uint64_t first, uint64_t count, uint8_t* entries, size_t entryBytes) {
  std::memset(entries, 0, count * entryBytes);
  for (uint64_t i = 0; i < count; ++i)
    entries[i * entryBytes] = bitAt(bits, first + i) ? 1 : 0;
}

void packBits(const uint8_t* entries, size_t entryBytes, uint64_t count, uint8_t* bits) {
  uint64_t done = 0;
  // The product moves the lowest bit of byte i to bit 56 + i, and no two of its terms meet.
  constexpr uint64_t lowestOfEach = 0x0101010101010101, gathering = 0x0102040810204080;
  for (; entryBytes == 1 && done + 8 <= count; done += 8) {
    uint64_t eight = 0;
    std::memcpy(&eight, entries + done, sizeof eight);
    bits[done / 8] = (eight & lowestOfEach) * gathering >> 56;
  }
  for (; done < count; done += 8) {
    unsigned byte = 0;
    for (uint64_t i = 0; i < std::min<uint64_t>(8, count - done); ++i)
      byte |= (entries[(done + i) * entryBytes] & 1U) << i;
    bits[done / 8] = byte;
  }
}

Table asBits(const Table& table) {
  if (table.holdsBits())
    return table;
  WritableTable packed(table.field(), abi::packedBits, table.size());
  if (table.isStacked()) {
    for (const auto& [start, member] : table.members())
      assignBits(packed.slice(start, member.size()), asBits(member));
    return packed;
  }
  constexpr uint64_t grainBytes = 1 << 14;
  parallelFor((table.size() + 7) / 8, grainBytes, [&](uint64_t begin, uint64_t end) {
    packBits(table.entry(8 * begin), table.entryBytes(), std::min(8 * end, table.size()) - 8 * begin,
             packed.bits() + begin);
  });
  return packed;
}

void assignBits(const WritableTable& out, const Table& source) {
  SPC_ASSERT(out.holdsBits() && source.holdsBits() && out.size() == source.size());
  uint64_t wholeBytes = out.firstBit() == 0 && source.firstBit() == 0 ? out.size() / 8 : 0;
  std::memcpy(out.bits(), source.bits(), wholeBytes);
  for (uint64_t i = 8 * wholeBytes; i < out.size(); ++i) {
    uint64_t position = out.firstBit() + i;
    if (bitAt(out.bits(), position) != bitAt(source.bits(), source.firstBit() + i))
      out.bits()[position / 8] ^= 1U << position % 8;
  }
}

Table packedWords(const Table& table) {
  if (table.size() % (8 * table.field().wordBytes()) == 0 && (!table.holdsBits() || table.firstBit() == 0))
    return asBits(table).bitsAsWords();
  WritableTable filledUp(table.field(), abi::packedBits, table.size());
  assignBits(filledUp, asBits(table));
  return filledUp.bitsAsWords();
}

} // namespace spc

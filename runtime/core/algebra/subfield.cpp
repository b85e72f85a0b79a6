#include "runtime/core/algebra/subfield.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/packed_bits.h"

namespace spc {
namespace {

using WideWord = unsigned __int128;

/// Applies a map that is linear over GF(2) to numbers that lie side by side.
void mapEach(const std::vector<mpz_class>& images, const uint8_t* in, unsigned inBytes, uint64_t count,
             uint8_t* out, unsigned outBytes) {
  struct Term {
    WideWord image = 0;
    size_t bit = 0;
  };
  std::vector<Term> terms;
  for (size_t bit = 0; bit < images.size(); ++bit)
    if (images[bit] != 0)
      abi::writeWord(images[bit], reinterpret_cast<uint8_t*>(&terms.emplace_back(Term{.bit = bit}).image),
                     sizeof(WideWord));
  for (uint64_t i = 0; i < count; ++i, in += inBytes, out += outBytes) {
    WideWord sum = 0;
    for (const auto& [image, bit] : terms)
      sum ^= image & -static_cast<WideWord>(in[bit / 8] >> bit % 8 & 1);
    std::memcpy(out, &sum, outBytes);
  }
}

const abi::Subfield& subfieldOf(const Field& field) {
  const std::optional<abi::Subfield>& subfield = field.spec().subfield;
  SPC_ASSERT(subfield.has_value());
  return *subfield;
}

} // namespace

void embedSpellings(const Field& field, const uint8_t* spellings, uint64_t count, uint8_t* words) {
  mapEach(subfieldOf(field).toWord, spellings, field.spellingBytes(), count, words, field.wordBytes());
}

void projectWords(const Field& field, const uint8_t* words, uint64_t count, uint8_t* spellings) {
  mapEach(subfieldOf(field).toSpelling, words, field.wordBytes(), count, spellings, field.spellingBytes());
}

bool areSubfieldSpellings(const Field& field, ByteSpan spellings) {
  uint64_t used = 0;
  for (size_t at = 0, last = field.spellingBytes() - 1; at < spellings.size(); ++at)
    used |= uint64_t{spellings[at]} << 8 * (at & last);
  return used >> subfieldOf(field).field.bits() == 0;
}

Table packEntries(const Table& table) {
  const Field& field = table.field();
  unsigned entryBits = subfieldOf(field).field.bits(), spellingBytes = field.spellingBytes();
  uint64_t slots = powerOfTwo(field.spec().packingBits());
  if (entryBits == 1 && slots == 8 * field.wordBytes())
    return packedWords(table);
  constexpr uint64_t block = 1 << 10, blocksPerTask = 16;
  WritableTable packed(field, Over::Base, (table.size() + slots - 1) / slots, Contents::Any);
  parallelFor((table.size() + block - 1) / block, blocksPerTask, [&](uint64_t begin, uint64_t end) {
    WritableTable room(field, Over::Base, block, Contents::Any);
    Bytes spellings(block * spellingBytes);
    for (uint64_t first = begin * block; first < end * block; first += block) {
      uint64_t count = std::min(block, table.size() - first);
      projectWords(field, table.wordsAt(first, count, room.word(0)).data, count, spellings.data());
      for (uint64_t start = 0; start < count; start += slots) {
        WideWord word = 0;
        for (uint64_t byte = 0; byte < std::min(slots, count - start) * spellingBytes; ++byte)
          word |= WideWord{spellings[start * spellingBytes + byte]} << byte / spellingBytes * entryBits
                                                                    << byte % spellingBytes * 8;
        std::memcpy(packed.word((first + start) / slots), &word, field.wordBytes());
      }
    }
  });
  return packed;
}

} // namespace spc

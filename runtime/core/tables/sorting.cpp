#include "runtime/core/tables/sorting.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/tables/padding.h"

#include <algorithm>
#include <numeric>

namespace spc {
namespace {

/// By one digit after another from the lowest up, each pass keeping the order of equal digits. Small integers
/// agree in their high digits, which then need no pass.
template <class Word>
void sortWords(std::span<Word> words) {
  constexpr unsigned digitBits = 11;
  constexpr size_t leastForDigits = 1 << 10;
  if (words.size() < leastForDigits)
    return std::sort(words.begin(), words.end());
  uint64_t differing = 0;
  for (Word word : words)
    differing |= word ^ words[0];
  WritableBuffer spare(words.size_bytes(), Contents::Any);
  std::span<Word> from = words, to = spare.as<Word>();
  for (unsigned shift = 0; shift < 8 * sizeof(Word); shift += digitBits) {
    auto digitOf = [shift](uint64_t word) { return word >> shift & lowMask(digitBits); };
    if (digitOf(differing) == 0)
      continue;
    std::array<size_t, powerOfTwo(digitBits)> next{};
    for (Word word : from)
      ++next[digitOf(word)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
    for (Word word : from)
      to[next[digitOf(word)]++] = word;
    std::swap(from, to);
  }
  if (from.data() != words.data())
    std::ranges::copy(from, words.begin());
}

/// Each word is `limbs` limbs, lowest first.
void sortLongWords(uint64_t* words, size_t count, size_t limbs) {
  std::vector<uint64_t> copy(words, words + count * limbs);
  std::vector<const uint64_t*> order(count);
  for (size_t i = 0; i < count; ++i)
    order[i] = &copy[i * limbs];
  std::sort(order.begin(), order.end(), [limbs](const uint64_t* a, const uint64_t* b) {
    size_t limb = limbs - 1;
    while (limb != 0 && a[limb] == b[limb])
      --limb;
    return a[limb] < b[limb];
  });
  for (const uint64_t* word : order)
    words = std::copy_n(word, limbs, words);
}

void sortRow(uint8_t* words, size_t count, size_t wordBytes) {
  if (wordBytes == sizeof(uint8_t))
    sortWords(std::span(words, count));
  else if (wordBytes == sizeof(uint32_t))
    sortWords(std::span(reinterpret_cast<uint32_t*>(words), count));
  else if (wordBytes == sizeof(uint64_t))
    sortWords(std::span(reinterpret_cast<uint64_t*>(words), count));
  else
    sortLongWords(reinterpret_cast<uint64_t*>(words), count, wordBytes / sizeof(uint64_t));
}

} // namespace

Table sortRows(const abi::Shape& axes, const Table& padded) {
  constexpr uint64_t entriesPerTask = 1 << 14;
  WritableBuffer spellings = spellingsOf(axes, padded).words.intoWritable();
  uint64_t length = axes.back(), wordBytes = padded.field().spellingBytes();
  parallelFor(entryCount(axes) / length, entriesPerTask / length, [&](uint64_t begin, uint64_t end) {
    for (uint64_t row = begin; row < end; ++row)
      sortRow(spellings.data() + row * length * wordBytes, length, wordBytes);
  });
  return padTable(axes, storeSpellings(padded.field(), std::move(spellings)));
}

} // namespace spc

#include "runtime/argument/prover/word_rounds.h"

#include "runtime/abi/argument_plan.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/conjugates.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>
#include <mutex>

namespace spc::argument {
namespace {

/// A block of each table, and the room for their differences, fit the first-level cache.
constexpr uint64_t wordBlock = 256, wordBlocksPerTask = 32;

/// s_u for each bit u of a word: the sum over w of eq(r, w) times that bit of T[w].
Table extensionsOfBits(Table words, Elements r) {
  const Field& field = words.field();
  // The words are read as a matrix, whose rows are whole lines. Coordinates of zero pick a short table out of
  // a longer one.
  unsigned leastColumnBits = ceilLog2(lineBytes / field.wordBytes());
  if (r.size() < leastColumnBits) {
    WritableTable line(field, Over::Base, powerOfTwo(leastColumnBits));
    line.slice(0, words.size()).assign(words);
    words = line;
    r.resize(leastColumnBits, field.zero());
  }
  // A row costs the preparing of its weight, and a column a product for each bit.
  unsigned columnBits = std::max<unsigned>(r.size() / 2, leastColumnBits + 3) - 3;
  uint64_t bitsApart = 8 * field.wordBytes(), rowBytes = powerOfTwo(columnBits) * field.wordBytes();
  Table byColumn = equalityTable(field, r, lowMask(columnBits)),
        byRow = equalityTable(field, r, lowMask(r.size()) & ~lowMask(columnBits));

  WritableTable total(field, Over::Extension, field.spec().base.bits());
  std::mutex merging;
  constexpr uint64_t rowsPerTask = 1 << 10;
  parallelFor(byRow.size(), rowsPerTask, [&](uint64_t begin, uint64_t end) {
    WritableTable folded(field, Over::Extension, 8 * rowBytes), part(field, Over::Extension, total.size());
    foldBitRows(folded, BitWeights(byRow.slice(begin, end - begin)), words.word(begin << columnBits),
                rowBytes);
    combineRows(part, byColumn, folded, bitsApart);
    std::lock_guard lock(merging);
    add(total, total, part);
  });
  return total;
}

std::vector<BitWeights> imagesOfBits(const Table& factors) {
  // BitWeights wants a multiple of this many. The bits that follow a word get the weight zero.
  constexpr uint64_t perPlane = 128;
  const Field& field = factors.field();
  Table basis = bitBasis(field);
  WritableTable bits(field, Over::Extension, perPlane * field.degree()), images = bits.clone();
  for (unsigned plane = 0; plane < field.degree(); ++plane)
    bits.plane(plane).slice(plane * perPlane, basis.size()).assign(basis);
  forEachConjugate(bits,
                   [&](unsigned j, const Table& conjugates) { addScaled(images, factors[j], conjugates); });
  std::vector<BitWeights> byPlane;
  byPlane.reserve(field.degree());
  for (unsigned plane = 0; plane < field.degree(); ++plane)
    byPlane.emplace_back(images.slice(plane * perPlane, perPlane));
  return byPlane;
}

} // namespace

// Bits are their own conjugates, so U_j is the sum over u of X^u s_u^(2^-j).
Elements partialSums(const Table& words, const Elements& r, const Table& coefficients) {
  const Field& field = words.field();
  Table basis = bitBasis(field);
  Elements sums(basis.size());
  Element last = field.zero();
  forEachConjugate(extensionsOfBits(words, r), [&](unsigned j, const Table& conjugates) {
    last = sums[j] = coefficients[j] * dot(conjugates, basis) + last * last;
  });
  return sums;
}

WordRounds::WordRounds(Table words, const Elements& r, const Table& factors, KnownPoints& knownPoints)
    : Rounds({.field = &words.field(),
              .degrees = std::vector(r.size(), abi::packedRoundDegree),
              .mask = lowMask(r.size()),
              .isHomogeneous = true,
              .knownPoints = &knownPoints}),
      words_(std::move(words)) {
  if (r.empty())
    return;
  uint64_t inBlock = std::min(wordBlock, words_.size() / 2) - 1;
  memory_ = WritableTable(field(), Over::Extension, words_.size(), Contents::Any);
  inBlock_ = equalityTable(field(), r, inBlock);
  byBlock_ = equalityTable(field(), r, unbound_ & ~inBlock);
  images_ = imagesOfBits(factors);
}

void WordRounds::writeWeights(uint64_t begin, const WritableTable& room,
                              const WritableTable& moreRoom) const {
  WritableTable weights = memory_.slice(begin, room.size());
  scale(room, byBlock_[begin / room.size()], inBlock_);
  for (unsigned plane = 0; plane < room.planes(); ++plane) {
    weighBitRows(plane == 0 ? weights : moreRoom, images_[plane], room.word(0, plane), field().wordBytes());
    if (plane != 0)
      add(weights, weights, moreRoom);
  }
}

WritableTable WordRounds::foldedWords() const { return memory_.slice(memory_.size() / 2, words_.size() / 2); }

// The weights come first, as the first folded words take the place of their upper half.
void WordRounds::foldBlock(uint64_t begin, uint64_t count) const {
  uint64_t half = words_.size() / 2;
  WritableTable weights = memory_.slice(begin, count);
  spc::fold(weights, weights, memory_.slice(half + begin, count), pending_);
  spc::fold(foldedWords().slice(begin, count), words_.slice(begin, count), words_.slice(half + begin, count),
            pending_);
}

Elements WordRounds::evaluate(unsigned, const SamplePoints&, bool skipsOne) {
  SPC_ASSERT(skipsOne);
  bool isFirst = roundsDone() == 0;
  Table words = isFirst ? words_ : foldedWords();
  uint64_t half = words.size() / 2, count = std::min(wordBlock, half);
  Element atZero = field().zero(), atInfinity = field().zero();
  std::mutex merging;
  parallelFor(half / count, wordBlocksPerTask, [&](uint64_t firstBlock, uint64_t endBlock) {
    WritableTable weightSlopes(field(), Over::Extension, count, Contents::Any),
        room(field(), Over::Extension, count, Contents::Any);
    WritableTable wordSlopes = words.isExtension() ? room : room.plane(0);
    Element ownAtZero = field().zero(), ownAtInfinity = field().zero();
    for (uint64_t begin = firstBlock * count; begin < endBlock * count; begin += count) {
      for (uint64_t start : {begin, half + begin}) {
        if (isFirst)
          writeWeights(start, weightSlopes, room);
        else
          foldBlock(start, count);
      }
      subtract(weightSlopes, memory_.slice(half + begin, count), memory_.slice(begin, count));
      subtract(wordSlopes, words.slice(half + begin, count), words.slice(begin, count));
      ownAtZero += dot(memory_.slice(begin, count), words.slice(begin, count));
      ownAtInfinity += dot(weightSlopes, wordSlopes);
    }
    std::lock_guard lock(merging);
    atZero += ownAtZero;
    atInfinity += ownAtInfinity;
  });
  words_ = words;
  return {atZero, field().zero(), atInfinity};
}

Elements WordRounds::finalValues() {
  return {words_.size() == 1 ? words_[0] : words_[0] + pending_ * (words_[1] - words_[0])};
}

} // namespace spc::argument

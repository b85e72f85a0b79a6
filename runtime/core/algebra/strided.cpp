#include "runtime/core/algebra/strided.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc {
namespace {

constexpr unsigned usualRunsBits = 9, mostRunsBits = 11, mostBlockBits = 13;

uint64_t partBits(const Strided& strided) {
  uint64_t mask = 0;
  for (const Strided::Part& part : strided.parts)
    mask |= part.mask;
  return mask;
}

/// Every sum of a subset of the steps, in binary order.
template <class Number>
std::vector<Number> subsetSums(unsigned count, const auto& step) {
  std::vector<Number> sums(powerOfTwo(count));
  for (unsigned bit = 0; bit < count; ++bit) {
    Number added = step(bit);
    for (uint64_t i = 0; i < powerOfTwo(bit); ++i)
      sums[powerOfTwo(bit) + i] = sums[i] + added;
  }
  return sums;
}

// The part comes by value, so that the stores cannot alias it.
// NOLINTNEXTLINE(performance-unnecessary-value-param)
void addOffsets(std::span<int64_t> positions, const Strided::Part part, uint64_t outer,
                std::span<const uint64_t> inner) {
  for (size_t i = 0; i < inner.size(); ++i)
    positions[i] += part.offset(outer | inner[i]);
}

} // namespace

Strided::Strided(Table table, uint64_t mask) : table(std::move(table)), mask(mask) { setStrides(mask, 1); }

void Strided::setStrides(uint64_t from, int64_t stride) {
  for (; from != 0; from &= from - 1, stride *= 2)
    strides[std::countr_zero(from)] = stride;
}

int64_t Strided::position(uint64_t point) const {
  int64_t sum = base;
  for (uint64_t bits = point & mask; bits != 0; bits &= bits - 1)
    sum += strides[std::countr_zero(bits)];
  for (const Part& part : parts)
    sum += part.offset(extractBits(point, part.mask));
  return sum;
}

std::optional<int64_t> Strided::strideOf(uint64_t bits) const {
  if ((bits & partBits(*this)) != 0)
    return std::nullopt;
  int64_t first = bits == 0 ? 0 : strides[std::countr_zero(bits)];
  for (int64_t expected = first; bits != 0; bits &= bits - 1, expected *= 2)
    if (strides[std::countr_zero(bits)] != expected)
      return std::nullopt;
  return first;
}

uint64_t pointInOrder(const std::vector<unsigned>& order, uint64_t index) {
  uint64_t point = 0;
  for (; index != 0; index &= index - 1)
    point |= powerOfTwo(order[std::countr_zero(index)]);
  return point;
}

unsigned adjacentBits(const Strided& strided, const std::vector<unsigned>& order) {
  unsigned count = 0;
  while (count < order.size() && strided.strides[order[count]] == int64_t{1} << count)
    ++count;
  return count;
}

StridedReader::StridedReader(const Strided& strided, std::vector<unsigned> order, bool findsRuns)
    : strided_(strided), order_(std::move(order)) {
  if (findsRuns) {
    auto firstPresent =
        std::ranges::find_if(order_, [&](unsigned bit) { return (strided.mask >> bit & 1) != 0; });
    unsigned absent = firstPresent - order_.begin();
    repeats_ = absent >= 2;
    runBits_ = std::min(repeats_ ? absent : adjacentBits(strided, order_), mostBlockBits);
  }
  unsigned blockBits =
      std::min({static_cast<unsigned>(order_.size()), runBits_ + usualRunsBits, mostBlockBits});
  auto cutsPart = [&](unsigned bits) {
    uint64_t inside = pointOf(lowMask(bits));
    return std::ranges::any_of(strided.parts,
                               [&](const Strided::Part& part) { return part.isCutBy(inside); });
  };
  // A part that lies wholly in the block moves every block alike, so its offsets are added just once.
  for (unsigned bits = blockBits;
       bits <= std::min({static_cast<unsigned>(order_.size()), runBits_ + mostRunsBits, mostBlockBits});
       ++bits) {
    if (!cutsPart(bits)) {
      blockBits = bits;
      break;
    }
  }

  auto bitOf = [&](unsigned index) { return order_[runBits_ + index]; };
  pattern_ = subsetSums<int64_t>(blockBits - runBits_,
                                 [&](unsigned index) { return strided.strides[bitOf(index)]; });
  uint64_t inside = pointOf(lowMask(blockBits));
  for (const Strided::Part& part : strided.parts) {
    if ((part.mask & inside) == 0)
      continue;
    auto step = [&](unsigned index) { return extractBits(powerOfTwo(bitOf(index)), part.mask); };
    std::vector<uint64_t> values = subsetSums<uint64_t>(blockBits - runBits_, step);
    if ((part.mask & ~inside) != 0) {
      cutParts_.emplace_back(part, std::move(values));
      continue;
    }
    for (size_t i = 0; i < values.size(); ++i)
      pattern_[i] += part.offset(values[i]) - part.offset(0);
  }
  readsOffsets_ =
      cutParts_.size() == 1 && cutParts_[0].first.offsets.size() != 0 &&
      std::ranges::adjacent_find(cutParts_[0].second, std::greater_equal()) == cutParts_[0].second.end() &&
      cutParts_[0].second.back() + 1 == pattern_.size();
}

void StridedReader::positions(uint64_t fixed, uint64_t begin, std::span<int64_t> out) const {
  uint64_t point = fixed | pointOf(begin);
  int64_t shared = strided_.position(point);
  for (const auto& [part, values] : cutParts_)
    shared -= part.offset(extractBits(point, part.mask));
  std::ranges::transform(pattern_, out.begin(), [shared](int64_t offset) { return shared + offset; });
  for (const auto& [part, values] : cutParts_)
    addOffsets(out, part, extractBits(point, part.mask), values);
}

void StridedReader::copy(uint64_t fixed, uint64_t begin, const WritableTable& out) const {
  std::array<int64_t, powerOfTwo(mostRunsBits)> listed;
  std::span<int64_t> runs(listed.data(), pattern_.size());
  for (uint64_t done = 0; done < out.size(); done += blockSize()) {
    WritableTable block = out.slice(done, blockSize());
    auto* read = repeats_ ? gatherRepeated : gather;
    if (!readsOffsets_) {
      positions(fixed, begin + done, runs);
      read(block, runs, strided_.table, powerOfTwo(runBits_));
      continue;
    }
    const Strided::Part& part = cutParts_[0].first;
    uint64_t point = fixed | pointOf(begin + done), first = extractBits(point, part.mask);
    int64_t shared = strided_.position(point) - part.offset(first);
    if (shared < 0)
      block.clear();
    else
      read(block, part.offsets.as<int64_t>().subspan(first, runs.size()),
           strided_.table.slice(shared, strided_.table.size() - shared), powerOfTwo(runBits_));
  }
}

std::optional<Table> sliceInOrder(const Strided& strided, const std::vector<unsigned>& order) {
  if (adjacentBits(strided, order) != order.size() || strided.position(0) < 0)
    return std::nullopt;
  return strided.table.slice(strided.position(0), powerOfTwo(order.size()));
}

Table arrange(const Strided& strided, const std::vector<unsigned>& order) {
  if (std::optional<Table> own = sliceInOrder(strided, order); own && own->holdsWords())
    return *own;
  StridedReader reader(strided, order);
  WritableTable out(strided.table.field(), strided.table.over(), reader.size(), Contents::Any);
  uint64_t block = reader.blockSize();
  parallelFor(reader.size() / block, powerOfTwo(mostBlockBits + 1) / block,
              [&](uint64_t begin, uint64_t end) {
                reader.copy(0, begin * block, out.slice(begin * block, (end - begin) * block));
              });
  return out;
}

Table arrange(const Strided& strided, uint64_t mask) { return arrange(strided, bitPositions(mask)); }

} // namespace spc

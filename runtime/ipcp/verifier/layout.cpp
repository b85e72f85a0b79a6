#include "runtime/ipcp/verifier/layout.h"

#include "runtime/core/algebra/vector_ops.h"

#include <algorithm>

namespace spc::ipcp {

std::vector<int64_t> gridOffsets(std::span<const uint64_t> sizes, std::span<const uint64_t> strides,
                                 uint64_t base) {
  std::vector<int64_t> offsets{static_cast<int64_t>(base)};
  for (size_t axis = sizes.size(); axis-- > 0;) {
    size_t inner = offsets.size();
    offsets.resize(inner * sizes[axis]);
    for (size_t at = inner; at < offsets.size(); ++at)
      offsets[at] = offsets[at - inner] + static_cast<int64_t>(strides[axis]);
  }
  return offsets;
}

std::vector<uint64_t> rowMajorStrides(std::span<const uint64_t> sizes) {
  std::vector<uint64_t> strides(sizes.size(), 1);
  for (size_t axis = sizes.size(); axis-- > 1;)
    strides[axis - 1] = strides[axis] * sizes[axis];
  return strides;
}

std::vector<int64_t> paddedPositions(const Layout& layout) {
  return gridOffsets(layout.extents, rowMajorStrides(layout.padded));
}

std::vector<int64_t> storePositions(const Layout& layout) {
  std::vector<uint64_t> sizes = layout.extents;
  std::ranges::transform(sizes, sizes.begin(), [](uint64_t size) { return std::bit_ceil(size); });
  return gridOffsets(layout.extents, rowMajorStrides(sizes));
}

uint64_t storeEntries(const Layout& layout) {
  unsigned bits = 0;
  for (uint64_t extent : layout.extents)
    bits += ceilLog2(extent);
  return powerOfTwo(bits);
}

Table pad(const Table& entries, const Layout& layout) {
  WritableTable padded(entries.field(), Over::Extension, layout.paddedEntries());
  scatterAdd(padded, paddedPositions(layout), entries);
  return padded;
}

Table fromStore(const Table& stored, const Layout& layout) {
  WritableTable entries(stored.field(), stored.over(), layout.entries());
  gather(entries, storePositions(layout), stored);
  return pad(entries, layout);
}

Table entriesOf(const Field& field, const abi::TableData& output) {
  Table spellings(field, output.words);
  WritableTable entries(field, Over::Extension, spellings.size());
  scale(entries, field.storingFactor(), spellings);
  return entries;
}

abi::TableData dataOf(const Table& entries) {
  const Field& field = entries.field();
  WritableBuffer words(entries.size() * field.wordBytes());
  scale(WritableTable(field, words), field.spellingFactor(), entries.plane(0));
  return {.words = words};
}

} // namespace spc::ipcp

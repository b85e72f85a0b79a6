#include "runtime/data/shape.h"

#include <fmt/format.h>

namespace spc::data {
namespace {

abi::Shape withoutOnes(abi::Shape shape) {
  std::erase(shape, 1);
  return shape;
}

} // namespace

uint64_t entryCount(std::span<const uint64_t> shape) {
  uint64_t count = 1;
  for (uint64_t extent : shape)
    if (__builtin_mul_overflow(count, extent, &count))
      count = UINT64_MAX;
  return count;
}

std::string toString(const abi::Shape& shape) { return fmt::format("[{}]", fmt::join(shape, ", ")); }

std::string describeIndex(const abi::Shape& shape, uint64_t position) {
  abi::Shape index(shape.size());
  for (size_t axis = shape.size(); axis-- > 0; position /= shape[axis])
    index[axis] = position % shape[axis];
  return shape.empty() ? "" : toString(index);
}

bool FileShape::fits(const abi::Shape& declared) const {
  abi::Shape wanted = withoutOnes(declared);
  if (withoutOnes(extents) == wanted)
    return true;
  std::span all(declared);
  for (size_t split = 1; isGrid && split < all.size(); ++split)
    if (extents == abi::Shape{entryCount(all.first(split)), entryCount(all.subspan(split))})
      return true;
  return false;
}

std::string FileShape::describe() const {
  if (isGrid)
    return fmt::format("{} row{} of {} column{}", extents[0], extents[0] == 1 ? "" : "s", extents[1],
                       extents[1] == 1 ? "" : "s");
  return extents.empty() ? "a single value" : "shape " + toString(extents);
}

} // namespace spc::data

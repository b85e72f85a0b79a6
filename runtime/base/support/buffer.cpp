#include "runtime/base/support/buffer.h"

#include "runtime/base/support/arena.h"

#include <cstring>

namespace spc {

WritableBuffer Buffer::intoWritable() && {
  WritableBuffer own;
  if (memory_.use_count() > 1) {
    own = WritableBuffer(size_, Contents::Any);
    std::memcpy(own.data(), data(), size_);
  } else {
    own.memory_ = memory_;
    own.size_ = size_;
  }
  *this = {};
  return own;
}

WritableBuffer::WritableBuffer(size_t size, Contents contents) {
  constexpr size_t cacheLine = 64, leastForArena = size_t{1} << 16;
  if (size > SIZE_MAX / 2)
    throw std::bad_alloc();
  size_ = size;
  size_t capacity = (size + slack + cacheLine - 1) / cacheLine * cacheLine, used = capacity;
  if (capacity >= leastForArena) {
    arena::Block block = arena::allocate(capacity);
    memory_ = {block.data, arena::release};
    used = block.used;
  } else {
    // Aligning by hand keeps to malloc's fast path, which aligned_alloc leaves.
    auto memory = std::make_shared_for_overwrite<uint8_t[]>(capacity + cacheLine);
    memory_ = {memory, memory.get() + cacheLine - reinterpret_cast<uintptr_t>(memory.get()) % cacheLine};
  }
  if (contents == Contents::Zero)
    std::memset(data(), 0, used);
}

} // namespace spc

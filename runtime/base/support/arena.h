#pragma once

#include <cstddef>
#include <cstdint>

// Memory for large buffers, on huge pages. The first touch of a page can cost more than all the
// arithmetic done on it, so what is freed is used again before more is mapped. Threads may share it.
namespace spc::arena {

struct Block {
  uint8_t* data = nullptr;
  /// How many of its first bytes have been used before. The rest are zero.
  size_t used = 0;
};

/// `size` is a multiple of 64. Throws std::bad_alloc.
Block allocate(size_t size);
void release(uint8_t* data) noexcept;

} // namespace spc::arena

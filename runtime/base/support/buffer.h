#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace spc {

using Bytes = std::vector<uint8_t>;
using ByteSpan = std::span<const uint8_t>;

/// What new memory holds. Any bytes will do for memory that is written before it is read.
enum class Contents : uint8_t { Zero, Any };

class WritableBuffer;

/// Read access to cache-aligned memory, which lies on huge pages when it is large. Copies share the
/// memory. A vector load may run up to `slack` bytes past the end.
class Buffer {
public:
  static constexpr size_t slack = 64;

  const uint8_t* data() const { return memory_.get(); }
  size_t size() const { return size_; }
  template <class T>
  std::span<const T> as() const {
    return {reinterpret_cast<const T*>(data()), size_ / sizeof(T)};
  }

  /// Gives this buffer up for one with the same bytes that nothing else reads. That is the same memory
  /// if no copy of this buffer is left, and otherwise new memory.
  WritableBuffer intoWritable() &&;

private:
  friend class WritableBuffer;

  std::shared_ptr<uint8_t> memory_;
  size_t size_ = 0;
};

/// Write access as well. It is to Buffer as std::span<T> is to std::span<const T>.
class WritableBuffer : public Buffer {
public:
  WritableBuffer() = default;
  /// Throws std::bad_alloc.
  explicit WritableBuffer(size_t size, Contents contents = Contents::Zero);

  uint8_t* data() const { return memory_.get(); }
  template <class T>
  std::span<T> as() const {
    return {reinterpret_cast<T*>(data()), size_ / sizeof(T)};
  }
};

} // namespace spc

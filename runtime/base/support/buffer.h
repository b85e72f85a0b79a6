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

/// Cache-aligned memory, on huge pages when large. Copies share it. A vector load may run
/// up to `slack` bytes past the end.
class Buffer {
public:
  static constexpr size_t slack = 64;

  Buffer() = default;
  /// Throws std::bad_alloc.
  explicit Buffer(size_t size, Contents contents = Contents::Zero);

  uint8_t* data() const { return memory_.get(); }
  size_t size() const { return size_; }
  template <class T>
  std::span<T> as() const {
    return {reinterpret_cast<T*>(data()), size_ / sizeof(T)};
  }

private:
  std::shared_ptr<uint8_t> memory_;
  size_t size_ = 0;
};

} // namespace spc

#include "runtime/base/support/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <list>
#include <mutex>
#include <new>
#include <vector>

namespace spc::arena {
namespace {

constexpr size_t hugePage = size_t{1} << 21, leastMapping = size_t{64} << 20, mostIdle = size_t{128} << 20;

class Mapping {
public:
  explicit Mapping(size_t size) : size_(size) {
    mapped_ = mmap(nullptr, size + hugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped_ == MAP_FAILED)
      throw std::bad_alloc();
    data_ = static_cast<uint8_t*>(mapped_) +
            (hugePage - reinterpret_cast<uintptr_t>(mapped_) % hugePage) % hugePage;
    madvise(data_, size, MADV_HUGEPAGE);
  }
  Mapping(const Mapping&) = delete;
  ~Mapping() { munmap(mapped_, size_ + hugePage); }

  bool holds(const uint8_t* data) const { return data >= data_ && data < data_ + size_; }
  /// The touched memory that unmapping would give back now.
  size_t idleBytes() const { return taken_.empty() ? touched_ : 0; }

  /// The first gap that is large enough; with `onlyTouched`, one that needs no new page.
  Block take(size_t size, bool onlyTouched) {
    size_t start = 0;
    auto next = taken_.begin();
    for (; next != taken_.end() && next->begin - start < size; ++next)
      start = next->end;
    if (start + size > (onlyTouched ? touched_ : size_))
      return {};
    taken_.insert(next, {start, start + size});
    Block block{data_ + start, std::min(size, touched_ - std::min(touched_, start))};
    touched_ = std::max(touched_, start + size);
    return block;
  }

  void give(const uint8_t* data) {
    taken_.erase(std::ranges::lower_bound(taken_, static_cast<size_t>(data - data_), {}, &Range::begin));
  }

private:
  struct Range {
    size_t begin, end;
  };
  size_t size_, touched_ = 0;
  void* mapped_;
  uint8_t* data_;
  std::vector<Range> taken_;
};

struct Arena {
  std::mutex mutex;
  std::list<Mapping> mappings;
};

// Never destroyed, since a buffer may outlive every static object.
Arena& theArena() {
  static auto* arena = new Arena;
  return *arena;
}

} // namespace

Block allocate(size_t size) {
  auto& [mutex, mappings] = theArena();
  std::lock_guard lock(mutex);
  for (bool onlyTouched : {true, false})
    for (Mapping& mapping : mappings)
      if (Block block = mapping.take(size, onlyTouched); block.data != nullptr)
        return block;
  mappings.remove_if([](const Mapping& mapping) { return mapping.idleBytes() != 0; });
  return mappings.emplace_back(std::max(size, leastMapping)).take(size, false);
}

void release(uint8_t* data) noexcept {
  auto& [mutex, mappings] = theArena();
  std::lock_guard lock(mutex);
  auto owner = std::ranges::find_if(mappings, [&](const Mapping& mapping) { return mapping.holds(data); });
  owner->give(data);
  size_t idle = 0;
  for (const Mapping& mapping : mappings)
    idle += mapping.idleBytes();
  if (idle > mostIdle && owner->idleBytes() != 0)
    mappings.erase(owner);
}

} // namespace spc::arena

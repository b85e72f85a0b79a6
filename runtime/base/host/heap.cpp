#include "runtime/base/host/heap.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

namespace spc::host {

void putHeapOnHugePages() {
  constexpr uintptr_t hugePage = 1 << 21;
  constexpr int heapBytes = 8 * hugePage;
  // Setting any of these also stops glibc from raising the size from which a block gets a mapping of its own.
  // NOLINTBEGIN(concurrency-mt-unsafe)
  mallopt(M_MMAP_THRESHOLD, 2 * hugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * heapBytes);
  mallopt(M_TOP_PAD, heapBytes);
  // NOLINTEND(concurrency-mt-unsafe)

  // This block makes the heap grow, and takes it past the start of a huge page. It is never touched.
  auto* oldEnd = static_cast<char*>(sbrk(0));
  char* start = oldEnd + hugePage - reinterpret_cast<uintptr_t>(oldEnd) % hugePage;
  static void* volatile filler = nullptr;
  filler = std::malloc(start - oldEnd + mallinfo2().keepcost);
  if (auto* end = static_cast<char*>(sbrk(0)); filler != nullptr && end > start)
    madvise(start, end - start, MADV_HUGEPAGE);
}

} // namespace spc::host

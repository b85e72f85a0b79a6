#pragma once

#include <cstdint>
#include <functional>

namespace spc {

/// Calls `body(begin, end)` on disjoint ranges that cover `0..count`, on every allowed thread. A
/// range holds about `grain` items or more.
void parallelFor(uint64_t count, uint64_t grain, const std::function<void(uint64_t, uint64_t)>& body);

/// Runs `work` with `parallelFor` limited to `threads` threads.
void withThreads(unsigned threads, const std::function<void()>& work);

unsigned availableThreads();

} // namespace spc

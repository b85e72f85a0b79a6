#include "runtime/base/support/parallel.h"

#include "runtime/base/support/cpu_quota.h"

#include <tbb/blocked_range.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <optional>

namespace spc {

void parallelFor(uint64_t count, uint64_t grain, const std::function<void(uint64_t, uint64_t)>& body) {
  if (count == 0)
    return;
  if (count <= grain || tbb::this_task_arena::max_concurrency() == 1) {
    body(0, count);
    return;
  }
  tbb::parallel_for(tbb::blocked_range<uint64_t>(0, count, std::max<uint64_t>(grain, 1)),
                    [&](const tbb::blocked_range<uint64_t>& range) { body(range.begin(), range.end()); });
}

void withThreads(unsigned threads, const std::function<void()>& work) {
  std::optional<tbb::global_control> moreThanCores;
  if (static_cast<int>(threads) > tbb::info::default_concurrency())
    moreThanCores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

unsigned availableThreads() {
  // TBB counts the cores that we may run on. Under a quota, that many threads would be paused in turn.
  static const std::optional<unsigned> quota = cpuQuota();
  unsigned cores = tbb::info::default_concurrency();
  return std::min(cores, quota.value_or(cores));
}

} // namespace spc

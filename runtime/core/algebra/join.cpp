#include "runtime/core/algebra/join.h"

#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace spc {
namespace {

constexpr size_t batchSize = 1024;

/// A support, indexed by the bits that earlier supports have already set.
class JoinLevel {
public:
  JoinLevel(Support support, uint64_t known)
      : shared_(support.mask & known), packer_(shared_), keys_(std::move(support.keys)) {
    auto sharedPart = [&](uint64_t key) { return key & shared_; };
    if (!std::ranges::is_sorted(keys_, {}, sharedPart))
      std::ranges::sort(keys_, {}, [&](uint64_t key) { return std::pair(key & shared_, key); });
    if (powerOfTwo(std::popcount(shared_)) > 8 * keys_.size() + 256)
      return;
    starts_.resize(powerOfTwo(std::popcount(shared_)) + 1);
    for (uint64_t key : keys_)
      ++starts_[packer_.extract(key) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  std::span<const uint64_t> matches(uint64_t point) const {
    if (starts_.empty()) {
      auto range =
          std::ranges::equal_range(keys_, point & shared_, {}, [&](uint64_t key) { return key & shared_; });
      return {range.begin(), range.end()};
    }
    uint64_t bucket = packer_.extract(point);
    return {keys_.data() + starts_[bucket], starts_[bucket + 1] - starts_[bucket]};
  }

private:
  uint64_t shared_;
  BitPacker packer_;
  std::vector<uint64_t> keys_, starts_;
};

// Next comes the support that is expected to extend each point in the fewest ways. Bits that no
// support has come last, and take every value.
std::vector<JoinLevel> orderLevels(std::vector<Support> supports, uint64_t mask) {
  std::vector<JoinLevel> levels;
  uint64_t known = 0;
  while (!supports.empty()) {
    auto next = std::ranges::min_element(supports, {}, [&](const Support& support) {
      return std::ldexp(static_cast<double>(support.keys.size()), -std::popcount(support.mask & known));
    });
    uint64_t added = next->mask;
    levels.emplace_back(std::move(*next), known);
    known |= added;
    supports.erase(next);
  }
  constexpr unsigned bitsPerLevel = 8;
  for (uint64_t rest = mask & ~known; rest != 0;) {
    unsigned left = std::popcount(rest);
    Support every{rest & ~lowestBits(rest, left - std::min(left, bitsPerLevel))};
    for (uint64_t packed = 0; packed < powerOfTwo(std::popcount(every.mask)); ++packed)
      every.keys.push_back(depositBits(packed, every.mask));
    rest &= ~every.mask;
    levels.emplace_back(std::move(every), 0);
  }
  return levels;
}

} // namespace

void join(std::vector<Support> supports, uint64_t mask,
          const std::function<void(std::span<const uint64_t>)>& visit) {
  std::vector<JoinLevel> levels = orderLevels(std::move(supports), mask);
  constexpr size_t enoughTasks = 256;
  std::vector<uint64_t> prefixes = {0};
  size_t expanded = 0;
  for (; expanded < levels.size() && prefixes.size() < enoughTasks; ++expanded) {
    std::vector<uint64_t> longer;
    for (uint64_t prefix : prefixes)
      for (uint64_t key : levels[expanded].matches(prefix))
        longer.push_back(prefix | key);
    prefixes = std::move(longer);
  }

  parallelFor(prefixes.size(), expanded == levels.size() ? batchSize : 16, [&](uint64_t begin, uint64_t end) {
    std::vector<uint64_t> batch;
    auto extend = [&](const auto& self, uint64_t point, size_t level) -> void {
      if (level < levels.size()) {
        for (uint64_t key : levels[level].matches(point))
          self(self, point | key, level + 1);
        return;
      }
      batch.push_back(point);
      if (batch.size() == batchSize) {
        visit(batch);
        batch.clear();
      }
    };
    for (uint64_t i = begin; i < end; ++i)
      extend(extend, prefixes[i], expanded);
    if (!batch.empty())
      visit(batch);
  });
}

} // namespace spc

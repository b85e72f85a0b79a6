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

/// Every assignment of some of the highest bits of `rest`, but for padding. Each padded variable could double
/// the points, so many short ones matter. A long one is cut into several levels, and keeps its padding.
Support highestFreeLevel(uint64_t rest, std::span<const abi::Variable> variables) {
  constexpr unsigned bitsPerLevel = 8, mostListedBits = 16;
  unsigned left = std::popcount(rest);
  Support level{.mask = rest & ~lowestBits(rest, left - std::min(left, bitsPerLevel))};
  std::vector<abi::Variable> listed;
  for (const abi::Variable& variable : variables) {
    if (!variable.isPadded() || variable.bits > mostListedBits || (variable.mask() & ~rest) != 0)
      continue;
    if ((variable.mask() & std::bit_floor(rest)) != 0)
      level.mask |= variable.mask();
    if ((variable.mask() & ~level.mask) == 0)
      listed.push_back(variable);
    else
      level.mask &= ~variable.mask();
  }
  for (uint64_t packed = 0; packed < powerOfTwo(std::popcount(level.mask)); ++packed) {
    uint64_t key = depositBits(packed, level.mask);
    if (std::ranges::none_of(listed,
                             [&](const abi::Variable& variable) { return variable.isPaddingAt(key); }))
      level.keys.push_back(key);
  }
  return level;
}

// Next comes the support that is expected to extend each point in the fewest ways. Bits that no
// support has come last.
std::vector<JoinLevel> orderLevels(std::vector<Support> supports, uint64_t mask,
                                   std::span<const abi::Variable> variables) {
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
  for (uint64_t rest = mask & ~known; rest != 0;) {
    Support every = highestFreeLevel(rest, variables);
    rest &= ~every.mask;
    levels.emplace_back(std::move(every), 0);
  }
  return levels;
}

} // namespace

void join(std::vector<Support> supports, uint64_t mask, std::span<const abi::Variable> variables,
          const std::function<void(std::span<const uint64_t>)>& visit) {
  std::vector<JoinLevel> levels = orderLevels(std::move(supports), mask, variables);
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

#pragma once

#include "runtime/abi/edge.h"

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace spc {

/// The assignments of some bits at which a factor may be non-zero.
struct Support {
  uint64_t mask = 0;
  std::vector<uint64_t> keys;
};

/// Visits, in batches and from several threads at once, every assignment of the bits of `mask`
/// that lies in all the supports. It may skip those that put one of `variables` on padding. It holds only a
/// batch for each thread.
void join(std::vector<Support> supports, uint64_t mask, std::span<const abi::Variable> variables,
          const std::function<void(std::span<const uint64_t>)>& visit);

} // namespace spc

#pragma once

#include "runtime/base/support/sha256.h"

#include <functional>

namespace spc::argument {

/// A hash that is ready for a leaf's bytes.
Sha256 leafHash();
Digest nodeHash(const Digest& left, const Digest& right);

/// The root over the leaves at increasing `positions`. It asks `sibling(height, index)` for each
/// other node that it needs, once, from the leaves up and from left to right.
Digest rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
              const std::function<Digest(unsigned, uint64_t)>& sibling);

} // namespace spc::argument

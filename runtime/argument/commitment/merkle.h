#pragma once

#include "runtime/base/support/sha256.h"

#include <functional>

// A Merkle tree commits to 2^depth leaves with one digest, its root. With H for SHA-256,
//
//     a leaf's digest = H(0, its bytes)        a node's digest = H(1, left child, right child).
//
// The first byte keeps a node from passing for a leaf. To open some leaves, the prover sends them with the
// digests from which the verifier can recompute the root. Opening one position in two ways would give a
// collision of H. The paths of several leaves meet, so a digest that the verifier can compute is never sent.
namespace spc::argument {

/// A hash that is ready for a leaf's bytes.
Sha256 leafHash();
Digest nodeHash(const Digest& left, const Digest& right);

/// The root over the leaves at increasing `positions`. It asks `sibling(height, index)` for each
/// other node that it needs, once, from the leaves up and from left to right.
Digest rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
              const std::function<Digest(unsigned, uint64_t)>& sibling);

} // namespace spc::argument

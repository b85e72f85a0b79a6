#pragma once

#include "runtime/base/support/many_hashes.h"

#include <functional>

// A Merkle tree commits to 2^depth leaves with one digest, its root. With H for the first d bytes of SHA-256,
//
//     a leaf's digest = H(0, its bytes)        a node's digest = H(1, left child, right child).
//
// The first byte keeps a node from passing for a leaf. To open some leaves, the prover sends them with the
// digests from which the verifier can recompute the root. Opening one position in two ways would give a
// collision of H. The paths of several leaves meet, so a digest that the verifier can compute is never sent.
//
// Up to d = 27, a node is one block of SHA-256 and not two.
namespace spc::argument {

/// The hash of one tree. In memory its digests are Digests whose bytes from d on are zero.
class MerkleHash {
public:
  explicit MerkleHash(unsigned digestBytes);

  unsigned digestBytes() const { return digestBytes_; }
  /// The d bytes that a proof holds.
  ByteSpan bytesOf(const Digest& digest) const { return {digest.data(), digestBytes_}; }

  /// Leaf i is the i-th of each part.
  void hashLeaves(std::span<const MessagePart> parts, std::span<Digest> digests) const;
  /// Parent i has the children 2i and 2i + 1. Both lists may start at the same place.
  void hashNodes(const Digest* children, std::span<Digest> parents) const;

  /// The root over the leaves at increasing `positions`. It asks `sibling(height, index)` for each
  /// other node that it needs, once, from the leaves up and from left to right.
  Digest rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
                const std::function<Digest(unsigned, uint64_t)>& sibling) const;

private:
  unsigned digestBytes_;
};

} // namespace spc::argument

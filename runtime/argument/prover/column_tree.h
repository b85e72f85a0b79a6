#pragma once

#include "runtime/argument/commitment/merkle.h"
#include "runtime/argument/prover/encoder.h"
#include "runtime/argument/prover/proving_channel.h"

namespace spc::argument {

/// A Merkle tree over the columns of some codewords of one length. Leaf c is its salt, and then column c of
/// each codeword in order, plane by plane.
class ColumnTree {
public:
  /// With `salts`, each leaf starts with fresh bytes from there. They keep a verifier from testing a guess
  /// at an unopened column against its digest. All codewords but the first are kept whole, so the one with
  /// the most rows should come first.
  ColumnTree(std::vector<Codeword> encoded, Random* salts, unsigned digestBytes);

  const Digest& root() const { return nodes()[1]; }
  /// As a proof holds it.
  ByteSpan rootBytes() const { return hash_.bytesOf(root()); }
  /// Sends the leaves at increasing positions, and then their paths.
  void open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const;

  std::vector<Codeword> codewords;

private:
  /// The leaves from `position` on, in a block of the first codeword.
  std::vector<MessagePart> leavesFrom(uint64_t position, const Table& block, uint64_t firstColumn) const;
  /// Writes the lowest nodes that are kept above a block.
  void hashBlock(uint64_t firstColumn, const Table& block) const;

  /// The root is node 1, and node i has the children 2i and 2i + 1.
  Digest* nodes() const { return nodes_.as<Digest>().data(); }

  MerkleHash hash_;
  unsigned codeBits_;
  /// Of the lowest nodes that are kept. What lies under one is hashed again if one of its columns is opened.
  unsigned lowestHeight_;
  WritableBuffer salts_, nodes_;
};

} // namespace spc::argument

#pragma once

#include "runtime/argument/prover/proving_channel.h"

namespace spc::argument {

/// A Merkle tree over the columns of interleaved codewords of one length.
class ColumnTree {
public:
  /// With `salts`, each leaf starts with fresh bytes from there. They keep a verifier from testing a guess
  /// at an unopened column against its digest.
  ColumnTree(std::vector<Table> codewords, unsigned codeBits, Random* salts);

  const Digest& root() const { return nodes()[1]; }
  /// Sends the leaves at increasing positions, and then their paths.
  void open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const;

  std::vector<Table> codewords;

private:
  /// The root is node 1, and node i has the children 2i and 2i + 1.
  Digest* nodes() const { return nodes_.as<Digest>().data(); }
  template <class Visit>
  void forEachPiece(uint64_t position, const Visit& visit) const;

  unsigned codeBits_;
  WritableBuffer salts_, nodes_;
};

} // namespace spc::argument

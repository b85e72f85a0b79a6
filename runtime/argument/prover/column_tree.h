#pragma once

#include "runtime/abi/argument_schedule.h"
#include "runtime/argument/prover/encoder.h"
#include "runtime/argument/prover/proving_channel.h"

namespace spc::argument {

/// A Merkle tree over the columns of a codeword, each with its entry of a mask row if there is one.
class ColumnTree {
public:
  /// With `salts`, each leaf starts with fresh bytes from there. They keep a verifier from testing a guess
  /// at an unopened column against its digest.
  ColumnTree(Codeword encoded, std::optional<Table> mask, unsigned codeBits, Random* salts);

  const Digest& root() const { return nodes()[1]; }
  /// Sends the leaves at increasing positions, and then their paths.
  void open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const;

  Codeword codeword;

private:
  /// What lies under one of the lowest nodes that are kept. It is hashed again if one of its columns is
  /// opened.
  using Subtree = std::array<Digest, 2 * powerOfTwo(abi::unkeptMerkleLevels)>;
  Subtree subtreeAt(uint64_t index, const Table& piece, uint64_t firstColumn) const;

  /// Here and in a subtree the root is node 1, and node i has the children 2i and 2i + 1.
  Digest* nodes() const { return nodes_.as<Digest>().data(); }
  /// The bytes of a leaf, whose column is in a piece of the codeword.
  template <class Visit>
  void forEachPart(uint64_t position, const Table& piece, uint64_t firstColumn, const Visit& visit) const;

  std::optional<Table> mask_;
  unsigned codeBits_, lowestHeight_;
  WritableBuffer salts_, nodes_;
};

} // namespace spc::argument

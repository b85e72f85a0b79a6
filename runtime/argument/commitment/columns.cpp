#include "runtime/argument/commitment/columns.h"

#include "runtime/argument/commitment/code.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"

namespace spc::argument {
namespace {

/// Receives the leaves at `positions` and their paths. Returns each leaf's words.
std::vector<ByteSpan> receiveLeaves(Transcript& transcript, const std::string& name, const Digest& root,
                                    const abi::Level& level, const std::vector<uint64_t>& positions,
                                    uint64_t words, const MerkleHash& hash) {
  size_t saltBytes = level.blinders != 0 ? abi::saltBytes : 0;
  size_t leafBytes = saltBytes + words * transcript.field().wordBytes();
  std::vector<ByteSpan> leaves;
  for (size_t i = 0; i < positions.size(); ++i) {
    leaves.push_back(transcript.receive(leafBytes).subspan(saltBytes));
    transcript.requireWords(leaves.back());
  }
  // The leaves lie side by side in the proof.
  std::vector<Digest> digests(positions.size());
  MessagePart received{.data = leaves[0].data() - saltBytes, .size = leafBytes, .stride = leafBytes};
  hash.hashLeaves({&received, 1}, digests);
  // Without this, the prover could make up each column once it knows a and u.
  if (hash.rootOf(positions, digests, level.codeBits,
                  [&](unsigned, uint64_t) { return transcript.receiveDigest(hash.digestBytes()); }) != root)
    transcript.refuse(Check::MerklePath, "an opened column is not the one that was committed, in " + name);
  return leaves;
}

void readPlanes(ByteSpan words, const WritableTable& out) {
  size_t planeBytes = out.planeBytes(0).size();
  for (unsigned plane = 0; plane < out.planes(); ++plane)
    std::memcpy(out.word(0, plane), words.data() + plane * planeBytes, planeBytes);
}

} // namespace

Queried queryColumns(Transcript& transcript, const abi::Level& level, const Roots& roots,
                     const Combination& combination) {
  const Field& field = transcript.field();
  transcript.receiveWork(level.grindingBits);
  std::vector<uint64_t> positions = transcript.positions(level.queries, level.codeBits);
  WritableTable column(field, roots.rowsOver, level.rows()), entry(field, Over::Extension, 1);
  uint64_t rowWords = level.rows() * column.planes(),
           furtherWords = combination.further.size() * field.degree();
  // A published commitment is older than the proof's level, and its own tree has whole digests.
  MerkleHash hash(level.digestBytes), rowsHash(roots.mask ? abi::wholeDigestBytes : level.digestBytes);
  std::vector<ByteSpan> columns = receiveLeaves(transcript, roots.name, roots.rows, level, positions,
                                                rowWords + (roots.mask ? 0 : furtherWords), rowsHash);
  std::vector<ByteSpan> further = roots.mask
                                      ? receiveLeaves(transcript, "the mask for " + roots.name, *roots.mask,
                                                      level, positions, furtherWords, hash)
                                      : columns;

  Table rowWeights = equalityTable(field, combination.rowPoint, lowMask(level.rowBits));
  Queried queried{
      .basis = Code::of(field).basisAt(field, positions, std::max(ceilLog2(level.messageLength()), 1U)),
      .values = WritableTable(field, Over::Extension, positions.size())};
  for (size_t i = 0; i < positions.size(); ++i) {
    readPlanes(columns[i], column);
    Element value = dot(rowWeights, column);
    ByteSpan rest = further[i].last(furtherWords * field.wordBytes());
    for (const Element& coefficient : combination.further) {
      readPlanes(rest, entry);
      value += coefficient * entry[0];
      rest = rest.subspan(field.elementBytes());
    }
    queried.values.set(i, value);
  }
  return queried;
}

} // namespace spc::argument

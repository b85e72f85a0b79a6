#include "runtime/argument/prover/column_tree.h"

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/base/support/parallel.h"

#include <map>

namespace spc::argument {

template <class Visit>
void ColumnTree::forEachPart(uint64_t position, const Table& piece, uint64_t firstColumn,
                             const Visit& visit) const {
  auto visitPlanes = [&](const Table& table, uint64_t first, uint64_t count) {
    for (unsigned plane = 0; plane < table.planes(); ++plane)
      visit(ByteSpan(table.word(first, plane), count * table.field().wordBytes()));
  };
  if (salts_.size() != 0)
    visit(ByteSpan(salts_.data() + position * abi::saltBytes, abi::saltBytes));
  visitPlanes(piece, (position - firstColumn) * codeword.rows(), codeword.rows());
  if (mask_)
    visitPlanes(*mask_, position, 1);
}

ColumnTree::Subtree ColumnTree::subtreeAt(uint64_t index, const Table& piece, uint64_t firstColumn) const {
  Subtree subtree;
  uint64_t leaves = powerOfTwo(lowestHeight_);
  for (uint64_t leaf = 0; leaf < leaves; ++leaf) {
    Sha256 hash = leafHash();
    forEachPart(index * leaves + leaf, piece, firstColumn, [&](ByteSpan part) { hash.add(part); });
    subtree[leaves + leaf] = hash.finish();
  }
  for (uint64_t node = leaves - 1; node != 0; --node)
    subtree[node] = nodeHash(subtree[2 * node], subtree[2 * node + 1]);
  return subtree;
}

ColumnTree::ColumnTree(Codeword encoded, std::optional<Table> mask, unsigned codeBits, Random* salts)
    : codeword(std::move(encoded)), mask_(std::move(mask)), codeBits_(codeBits),
      lowestHeight_(codeword.whole ? 0 : abi::unkeptMerkleLevels),
      nodes_(sizeof(Digest) << (codeBits - lowestHeight_ + 1), Contents::Any) {
  constexpr uint64_t grain = 256;
  if (salts != nullptr) {
    salts_ = WritableBuffer(powerOfTwo(codeBits) * abi::saltBytes);
    salts->bytes({salts_.data(), salts_.size()});
  }
  uint64_t subtrees = powerOfTwo(codeBits - lowestHeight_);
  codeword.forEachPiece({}, [&](uint64_t firstColumn, const Table& piece) {
    uint64_t first = firstColumn >> lowestHeight_;
    parallelFor(piece.size() / codeword.rows() >> lowestHeight_, grain >> lowestHeight_,
                [&](uint64_t begin, uint64_t end) {
                  for (uint64_t index = first + begin; index < first + end; ++index)
                    nodes()[subtrees + index] = subtreeAt(index, piece, firstColumn)[1];
                });
  });
  for (uint64_t width = subtrees / 2; width != 0; width /= 2) {
    parallelFor(width, grain, [&](uint64_t begin, uint64_t end) {
      for (uint64_t node = width + begin; node < width + end; ++node)
        nodes()[node] = nodeHash(nodes()[2 * node], nodes()[2 * node + 1]);
    });
  }
}

void ColumnTree::open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const {
  std::vector<uint64_t> wanted;
  for (uint64_t position : positions)
    if (wanted.empty() || wanted.back() < position)
      for (uint64_t leaf = 0; leaf < powerOfTwo(lowestHeight_); ++leaf)
        wanted.push_back((position & ~lowMask(lowestHeight_)) + leaf);

  std::map<uint64_t, Subtree> subtrees;
  codeword.forEachPiece(wanted, [&](uint64_t first, const Table& piece) {
    for (uint64_t position : positions) {
      if (position < first || position >= first + piece.size() / codeword.rows())
        continue;
      Bytes leaf;
      forEachPart(position, piece, first,
                  [&](ByteSpan part) { leaf.insert(leaf.end(), part.begin(), part.end()); });
      transcript.send(leaf);
      if (lowestHeight_ != 0)
        subtrees[position >> lowestHeight_] = subtreeAt(position >> lowestHeight_, piece, first);
    }
  });
  auto digestAt = [&](unsigned height, uint64_t index) {
    if (height >= lowestHeight_)
      return nodes()[powerOfTwo(codeBits_ - height) + index];
    uint64_t width = powerOfTwo(lowestHeight_ - height);
    return subtrees.at(index / width)[width + index % width];
  };
  std::vector<Digest> leaves;
  leaves.reserve(positions.size());
  for (uint64_t position : positions)
    leaves.push_back(digestAt(0, position));
  rootOf(positions, leaves, codeBits_, [&](unsigned height, uint64_t index) {
    Digest sibling = digestAt(height, index);
    transcript.send(sibling);
    return sibling;
  });
}

} // namespace spc::argument

#include "runtime/argument/prover/column_tree.h"

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/base/support/parallel.h"

namespace spc::argument {

template <class Visit>
void ColumnTree::forEachPiece(uint64_t position, const Visit& visit) const {
  if (salts_.size() != 0)
    visit(ByteSpan(salts_.data() + position * abi::saltBytes, abi::saltBytes));
  for (const Table& codeword : codewords) {
    uint64_t rows = codeword.size() >> codeBits_;
    for (unsigned plane = 0; plane < codeword.planes(); ++plane)
      visit(ByteSpan(codeword.word(position * rows, plane), rows * codeword.field().wordBytes()));
  }
}

ColumnTree::ColumnTree(std::vector<Table> codewords, unsigned codeBits, Random* salts)
    : codewords(std::move(codewords)), codeBits_(codeBits),
      nodes_(sizeof(Digest) << (codeBits + 1), Contents::Any) {
  constexpr uint64_t grain = 256;
  uint64_t leaves = powerOfTwo(codeBits);
  if (salts != nullptr) {
    salts_ = WritableBuffer(leaves * abi::saltBytes);
    salts->bytes({salts_.data(), salts_.size()});
  }
  parallelFor(leaves, grain, [&](uint64_t begin, uint64_t end) {
    for (uint64_t position = begin; position < end; ++position) {
      Sha256 hash = leafHash();
      forEachPiece(position, [&](ByteSpan piece) { hash.add(piece); });
      nodes()[leaves + position] = hash.finish();
    }
  });
  for (uint64_t width = leaves / 2; width != 0; width /= 2) {
    parallelFor(width, grain, [&](uint64_t begin, uint64_t end) {
      for (uint64_t node = width + begin; node < width + end; ++node)
        nodes()[node] = nodeHash(nodes()[2 * node], nodes()[2 * node + 1]);
    });
  }
}

void ColumnTree::open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const {
  std::vector<Digest> leaves;
  for (uint64_t position : positions) {
    Bytes leaf;
    forEachPiece(position, [&](ByteSpan piece) { leaf.insert(leaf.end(), piece.begin(), piece.end()); });
    transcript.send(leaf);
    leaves.push_back(nodes()[powerOfTwo(codeBits_) + position]);
  }
  rootOf(positions, leaves, codeBits_, [&](unsigned height, uint64_t index) {
    const Digest& sibling = nodes()[powerOfTwo(codeBits_ - height) + index];
    transcript.send(sibling);
    return sibling;
  });
}

} // namespace spc::argument

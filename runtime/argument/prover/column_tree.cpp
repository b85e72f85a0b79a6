#include "runtime/argument/prover/column_tree.h"

#include "runtime/abi/opening_plan.h"
#include "runtime/argument/commitment/merkle.h"
#include "runtime/base/support/parallel.h"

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

ColumnTree::ColumnTree(Codeword encoded, std::optional<Table> mask, unsigned codeBits, Random* salts)
    : codeword(std::move(encoded)), mask_(std::move(mask)), codeBits_(codeBits),
      nodes_(sizeof(Digest) << (codeBits + 1), Contents::Any) {
  constexpr uint64_t grain = 256;
  uint64_t leaves = powerOfTwo(codeBits);
  if (salts != nullptr) {
    salts_ = WritableBuffer(leaves * abi::saltBytes);
    salts->bytes({salts_.data(), salts_.size()});
  }
  codeword.forEachPiece({}, [&](uint64_t first, const Table& piece) {
    parallelFor(piece.size() / codeword.rows(), grain, [&](uint64_t begin, uint64_t end) {
      for (uint64_t position = first + begin; position < first + end; ++position) {
        Sha256 hash = leafHash();
        forEachPart(position, piece, first, [&](ByteSpan part) { hash.add(part); });
        nodes()[leaves + position] = hash.finish();
      }
    });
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
  codeword.forEachPiece(positions, [&](uint64_t first, const Table& piece) {
    for (uint64_t position : positions) {
      if (position < first || position >= first + piece.size() / codeword.rows())
        continue;
      Bytes leaf;
      forEachPart(position, piece, first,
                  [&](ByteSpan part) { leaf.insert(leaf.end(), part.begin(), part.end()); });
      transcript.send(leaf);
      leaves.push_back(nodes()[powerOfTwo(codeBits_) + position]);
    }
  });
  rootOf(positions, leaves, codeBits_, [&](unsigned height, uint64_t index) {
    const Digest& sibling = nodes()[powerOfTwo(codeBits_ - height) + index];
    transcript.send(sibling);
    return sibling;
  });
}

} // namespace spc::argument

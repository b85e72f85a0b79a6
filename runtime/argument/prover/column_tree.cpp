#include "runtime/argument/prover/column_tree.h"

#include "runtime/abi/commitment_schedule.h"
#include "runtime/abi/opening_plan.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"

namespace spc::argument {

ColumnTree::ColumnTree(std::vector<Codeword> encoded, Random* salts, unsigned digestBytes)
    : codewords(std::move(encoded)), hash_(digestBytes), codeBits_(codewords.at(0).codeBits()),
      lowestHeight_(abi::unkeptMerkleHeight(codeBits_)),
      nodes_(sizeof(Digest) << (codeBits_ - lowestHeight_ + 1), Contents::Any) {
  for (Codeword& codeword : std::span(codewords).subspan(1)) {
    SPC_ASSERT(codeword.codeBits() == codeBits_);
    codeword.keep();
  }
  if (salts != nullptr) {
    salts_ = WritableBuffer(powerOfTwo(codeBits_) * abi::saltBytes, Contents::Any);
    salts->bytes({salts_.data(), salts_.size()});
  }
  codewords[0].forEachBlock([&](uint64_t firstColumn, const Table& block) { hashBlock(firstColumn, block); });
  constexpr uint64_t nodesPerTask = 1024;
  for (uint64_t width = powerOfTwo(codeBits_ - lowestHeight_) / 2; width != 0; width /= 2) {
    parallelFor(width, nodesPerTask, [&](uint64_t begin, uint64_t end) {
      hash_.hashNodes(nodes() + 2 * (width + begin), {nodes() + width + begin, end - begin});
    });
  }
}

std::vector<MessagePart> ColumnTree::leavesFrom(uint64_t position, const Table& block,
                                                uint64_t firstColumn) const {
  std::vector<MessagePart> parts;
  if (salts_.size() != 0)
    parts.push_back({salts_.data() + position * abi::saltBytes, abi::saltBytes, abi::saltBytes});
  for (size_t index = 0; index < codewords.size(); ++index) {
    const Table& table = index == 0 ? block : *codewords[index].whole;
    uint64_t rows = codewords[index].rows(), bytes = rows * table.field().wordBytes();
    uint64_t column = index == 0 ? position - firstColumn : position;
    for (unsigned plane = 0; plane < table.planes(); ++plane)
      parts.push_back({table.word(column * rows, plane), bytes, bytes});
  }
  return parts;
}

void ColumnTree::hashBlock(uint64_t firstColumn, const Table& block) const {
  uint64_t columns = block.size() / codewords[0].rows();
  Digest* kept = nodes() + ((powerOfTwo(codeBits_) + firstColumn) >> lowestHeight_);
  if (lowestHeight_ == 0)
    return hash_.hashLeaves(leavesFrom(firstColumn, block, firstColumn), {kept, columns});

  std::array<Digest, 512> digests;
  uint64_t count = std::min<uint64_t>(columns, digests.size());
  for (uint64_t done = 0; done < columns; done += count) {
    hash_.hashLeaves(leavesFrom(firstColumn + done, block, firstColumn), {digests.data(), count});
    for (unsigned height = 1; height <= lowestHeight_; ++height)
      hash_.hashNodes(digests.data(),
                      {height < lowestHeight_ ? digests.data() : kept + (done >> height), count >> height});
  }
}

void ColumnTree::open(ProvingTranscript& transcript, const std::vector<uint64_t>& positions) const {
  // A *group* is the leaves under one of the lowest nodes that are kept.
  uint64_t groupLeaves = powerOfTwo(lowestHeight_);
  std::vector<uint64_t> wanted;
  for (uint64_t position : positions)
    if (wanted.empty() || wanted.back() < position)
      for (uint64_t leaf = 0; leaf < groupLeaves; ++leaf)
        wanted.push_back((position & ~lowMask(lowestHeight_)) + leaf);

  // The digests of each height that is not kept, above the wanted leaves.
  std::vector<std::vector<Digest>> unkept;
  unkept.reserve(lowestHeight_);
  for (unsigned height = 0; height < lowestHeight_; ++height)
    unkept.emplace_back(wanted.size() >> height);
  std::vector<Bytes> leaves(positions.size());
  auto rankIn = [](const std::vector<uint64_t>& list, uint64_t position) {
    return static_cast<size_t>(std::ranges::lower_bound(list, position) - list.begin());
  };
  codewords[0].forBlocksAround(positions, lowestHeight_, [&](uint64_t first, const Table& block) {
    uint64_t end = first + block.size() / codewords[0].rows();
    for (size_t i = rankIn(positions, first); i < positions.size() && positions[i] < end; ++i)
      for (const MessagePart& part : leavesFrom(positions[i], block, first))
        leaves[i].insert(leaves[i].end(), part.data, part.data + part.size);
    for (size_t i = rankIn(wanted, first); !unkept.empty() && i < wanted.size() && wanted[i] < end;
         i += groupLeaves)
      hash_.hashLeaves(leavesFrom(wanted[i], block, first), {&unkept[0][i], groupLeaves});
  });
  for (unsigned height = 1; height < lowestHeight_; ++height)
    hash_.hashNodes(unkept[height - 1].data(), unkept[height]);

  for (const Bytes& leaf : leaves)
    transcript.send(leaf);
  auto digestAt = [&](unsigned height, uint64_t index) {
    return height >= lowestHeight_ ? nodes()[powerOfTwo(codeBits_ - height) + index]
                                   : unkept[height][rankIn(wanted, index << height) >> height];
  };
  std::vector<Digest> digests;
  digests.reserve(positions.size());
  for (uint64_t position : positions)
    digests.push_back(digestAt(0, position));
  hash_.rootOf(positions, digests, codeBits_, [&](unsigned height, uint64_t index) {
    Digest sibling = digestAt(height, index);
    transcript.send(hash_.bytesOf(sibling));
    return sibling;
  });
}

} // namespace spc::argument

#include "runtime/argument/commitment/merkle.h"

#include "runtime/base/support/errors.h"

namespace spc::argument {
namespace {

constexpr uint8_t leafTag = 0, nodeTag = 1;

} // namespace

MerkleHash::MerkleHash(unsigned digestBytes) : digestBytes_(digestBytes) {
  SPC_ASSERT(digestBytes != 0 && digestBytes <= sizeof(Digest));
}

void MerkleHash::hashLeaves(std::span<const MessagePart> parts, std::span<Digest> digests) const {
  std::vector<MessagePart> tagged = {{.data = &leafTag, .size = 1}};
  tagged.insert(tagged.end(), parts.begin(), parts.end());
  hashMany(tagged, digests, digestBytes_);
}

void MerkleHash::hashNodes(const Digest* children, std::span<Digest> parents) const {
  const MessagePart parts[] = {
      {.data = &nodeTag, .size = 1},
      {.data = children[0].data(), .size = digestBytes_, .stride = 2 * sizeof(Digest)},
      {.data = children[1].data(), .size = digestBytes_, .stride = 2 * sizeof(Digest)}};
  hashMany(parts, parents, digestBytes_);
}

Digest MerkleHash::rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
                          const std::function<Digest(unsigned, uint64_t)>& sibling) const {
  // Each pass replaces the known nodes of one height by their parents.
  std::vector<Digest> known = std::move(leaves), children;
  for (unsigned height = 0; height < depth; ++height) {
    children.clear();
    size_t parents = 0;
    for (size_t i = 0; i < positions.size(); ++i, ++parents) {
      uint64_t position = positions[i];
      Digest own = known[i];
      bool hasNeighbour = i + 1 < positions.size() && positions[i + 1] == (position ^ 1);
      Digest other = hasNeighbour ? known[++i] : sibling(height, position ^ 1);
      children.push_back(position % 2 == 0 ? own : other);
      children.push_back(position % 2 == 0 ? other : own);
      positions[parents] = position / 2;
    }
    positions.resize(parents);
    known.resize(parents);
    hashNodes(children.data(), known);
  }
  return known[0];
}

} // namespace spc::argument

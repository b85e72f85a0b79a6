#include "runtime/argument/commitment/merkle.h"

namespace spc::argument {
namespace {

Sha256 tagged(uint8_t tag) {
  Sha256 hash;
  hash.add({&tag, 1});
  return hash;
}

} // namespace

Sha256 leafHash() { return tagged(0); }

Digest nodeHash(const Digest& left, const Digest& right) { return tagged(1).add(left).add(right).finish(); }

Digest rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
              const std::function<Digest(unsigned, uint64_t)>& sibling) {
  for (unsigned height = 0; height < depth; ++height) {
    size_t parents = 0;
    for (size_t i = 0; i < positions.size(); ++i, ++parents) {
      uint64_t position = positions[i];
      Digest own = leaves[i];
      bool hasNeighbour = i + 1 < positions.size() && positions[i + 1] == (position ^ 1);
      Digest other = hasNeighbour ? leaves[++i] : sibling(height, position ^ 1);
      leaves[parents] = position % 2 == 0 ? nodeHash(own, other) : nodeHash(other, own);
      positions[parents] = position / 2;
    }
    positions.resize(parents);
  }
  return leaves[0];
}

} // namespace spc::argument

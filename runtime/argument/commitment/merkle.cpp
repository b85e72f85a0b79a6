#include "runtime/argument/commitment/merkle.h"

namespace spc::argument {
namespace {

enum class Part : uint8_t { Leaf, Node };

Sha256 hashFor(Part part) {
  auto tag = static_cast<uint8_t>(part);
  Sha256 hash;
  hash.add({&tag, 1});
  return hash;
}

} // namespace

Sha256 leafHash() { return hashFor(Part::Leaf); }

Digest nodeHash(const Digest& left, const Digest& right) {
  return hashFor(Part::Node).add(left).add(right).finish();
}

Digest rootOf(std::vector<uint64_t> positions, std::vector<Digest> leaves, unsigned depth,
              const std::function<Digest(unsigned, uint64_t)>& sibling) {
  // Each pass replaces the known nodes of one height by their parents, in place.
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

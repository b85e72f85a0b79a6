#include "runtime/abi/edge.h"

#include <algorithm>
#include <numeric>

namespace spc::abi {

Edge Edge::identity(TableId table, unsigned bits) {
  Edge edge{table, std::vector<int8_t>(bits)};
  std::iota(edge.sources.begin(), edge.sources.end(), 0);
  return edge;
}

uint64_t Edge::fixedOnes() const {
  uint64_t ones = 0;
  for (unsigned bit = 0; bit < sources.size(); ++bit)
    if (sources[bit] == one)
      ones |= powerOfTwo(bit);
  return ones;
}

bool Operand::liesInOrder() const {
  if (!edge)
    return true;
  std::vector<unsigned> bits = bitPositions(mask);
  if (bits.size() > edge->sources.size() ||
      std::ranges::any_of(edge->links, [](const Link& link) { return link.kind != Link::Kind::Bounded; }))
    return false;
  for (size_t bit = 0; bit < bits.size(); ++bit)
    if (edge->sources[bit] != Edge::linked && std::cmp_not_equal(edge->sources[bit], bits[bit]))
      return false;
  return true;
}

unsigned Summand::variablesIn(uint64_t mask) const {
  return std::ranges::count_if(variables,
                               [&](const Variable& variable) { return (variable.mask() & mask) != 0; });
}

double Summand::realShare(uint64_t mask) const {
  double share = 1;
  for (const Variable& variable : variables)
    if ((variable.mask() & ~mask) == 0)
      share *= static_cast<double>(variable.size) / static_cast<double>(powerOfTwo(variable.bits));
  return share;
}

} // namespace spc::abi

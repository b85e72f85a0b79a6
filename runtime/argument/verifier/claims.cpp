#include "runtime/argument/verifier/claims.h"

#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/operands.h"

namespace spc::argument {
namespace {

/// Evaluates links that have no automaton, by going through their entries. A gather y = e(x) gives the sum
/// over x of eq(r, x) eq(p, e(x)). A scatter x = e(y) gives the same with the two sides exchanged.
class Wiring {
public:
  explicit Wiring(const TableStore& store) : store_(store) {}

  Element evaluate(const abi::Link& link, const Elements& vertexPoint, const Elements& tablePoint) {
    if (link.kind == abi::Link::Kind::Prefix) {
      // It has no bits, or it would have had an automaton.
      SPC_ASSERT(link.vertexMask == 0);
      return store_.field().one();
    }
    const Table &fromVertex = weights(vertexPoint, link.vertexMask),
                &fromTable = weights(tablePoint, link.tableMask);
    bool gathers = link.kind == abi::Link::Kind::Gather;
    Buffer listed = positionsOf(store_, link);
    std::span<const int64_t> positions = listed.as<int64_t>();
    WritableTable linked(store_.field(), Over::Extension, positions.size());
    gather(linked, positions, gathers ? fromTable : fromVertex);
    return dot(linked, gathers ? fromVertex : fromTable);
  }

  const Table& weights(const Elements& point, uint64_t mask) {
    auto [entry, isNew] = known_.try_emplace({&point, mask});
    if (isNew)
      entry->second = equalityTable(store_.field(), point, mask);
    return entry->second;
  }

private:
  const TableStore& store_;
  std::map<std::pair<const Elements*, uint64_t>, Table> known_;
};

} // namespace

int8_t Claim::source(unsigned bit) const {
  if (bit < edge->sources.size())
    return edge->sources[bit];
  return (offset >> bit & 1) != 0 ? abi::Edge::one : abi::Edge::zero;
}

Element Claim::coordinate(unsigned bit) const {
  int8_t from = source(bit);
  SPC_ASSERT(from != abi::Edge::linked);
  const Field& field = value.known.field();
  return from >= 0 ? (*point)[from] : from == abi::Edge::one ? field.one() : field.zero();
}

// The result is the sum, over the strings of bits that the automaton accepts, of eq(r, x) eq(p, y). That
// weight has one factor for each bit: z if the bit is set and 1 - z if not, where z is the bit's coordinate.
// So it is enough to keep, for each state, the total weight of the strings that lead to it. A counter's bit
// is summed over, and has the factor 1 either way.
Element evaluateAutomaton(const Field& field, const abi::Automaton& automaton, const Elements& vertexPoint,
                          const Elements& tablePoint) {
  using Side = abi::Automaton::Side;
  Elements states = {field.one()}, next;
  for (const abi::Automaton::Layer& layer : automaton.layers) {
    next.assign(layer.nextStates, field.zero());
    for (size_t state = 0; state < states.size(); ++state) {
      Element ifSet = states[state], ifClear = states[state];
      if (layer.side != Side::Counter) {
        ifSet *= (layer.side == Side::Vertex ? vertexPoint : tablePoint)[layer.bit];
        ifClear -= ifSet;
      }
      if (int32_t target = layer.next[2 * state]; target >= 0)
        next[target] += ifClear;
      if (int32_t target = layer.next[2 * state + 1]; target >= 0)
        next[target] += ifSet;
    }
    states.swap(next);
  }
  Element total = field.zero();
  for (const Element& state : states)
    total += state;
  return total;
}

Element mergedWeightAt(const TableStore& store, const std::vector<Claim>& claims, const Elements& point) {
  Wiring wiring(store);
  Element total = store.field().zero();
  for (const Claim& claim : claims) {
    Element weight = claim.coefficient;
    for (unsigned bit = 0; bit < point.size(); ++bit)
      if (claim.source(bit) != abi::Edge::linked)
        weight *= equality(claim.coordinate(bit), point[bit]);
    for (const abi::Link& link : claim.edge->links) {
      if (claim.listed)
        weight *= dot(*claim.listed, wiring.weights(point, link.tableMask));
      else if (link.automaton)
        weight *= evaluateAutomaton(store.field(), *link.automaton, *claim.point, point);
      else
        weight *= wiring.evaluate(link, *claim.point, point);
    }
    total += weight;
  }
  return total;
}

} // namespace spc::argument

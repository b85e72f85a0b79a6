#include "runtime/argument/prover/split_weights.h"

#include "runtime/argument/verifier/weights.h"
#include "runtime/core/algebra/strided.h"
#include "runtime/core/algebra/vector_ops.h"

#include <cmath>
#include <deque>
#include <set>

// A claim's weights are a product of factors on separate bits, so they split as they are, unless the cut goes
// through a link. If that link's automaton reads all of the column's bits before any of the row's, its weight
// is the sum, over the states s between the two, of
//
//     (the weight of the paths from the start to s) * (the weight of the paths from s to the end).
//
// A shift or a bound has two such states: with a carry and without.
namespace spc::argument {
namespace {

using Side = abi::Automaton::Side;

bool spansCut(const abi::Link& link, unsigned columnBits) {
  return (link.tableMask & lowMask(columnBits)) != 0 && link.tableMask >> columnBits != 0;
}

/// The number of layers before the cut, if it has few states.
std::optional<size_t> layerAtCut(const abi::Link& link, unsigned columnBits) {
  constexpr uint32_t mostStates = 8;
  if (!link.automaton)
    return std::nullopt;
  const std::vector<abi::Automaton::Layer>& layers = link.automaton->layers;
  std::optional<size_t> best;
  for (size_t index = 0, seen = 0; index < layers.size(); ++index) {
    if (layers[index].side == Side::Table && layers[index].bit >= columnBits)
      break;
    seen += layers[index].side == Side::Table ? 1 : 0;
    if (std::cmp_equal(seen, std::popcount(link.tableMask & lowMask(columnBits))) &&
        layers[index].nextStates <= (best ? layers[*best - 1].nextStates : mostStates))
      best = index + 1;
  }
  return best;
}

/// For each state at the cut, the weight of the paths on one side of it, by the table's bits that they read.
std::vector<Strided> pathWeights(const Field& field, std::span<const abi::Automaton::Layer> layers,
                                 bool isBefore, const Elements& point) {
  Strided layout;
  std::vector<Table> weights(isBefore ? 1 : layers.back().nextStates, Table::of(field, {field.one()}));
  for (size_t done = 0; done < layers.size(); ++done) {
    const abi::Automaton::Layer& layer = layers[isBefore ? done : layers.size() - 1 - done];
    uint64_t size = powerOfTwo(std::popcount(layout.mask)), halves = layer.side == Side::Table ? 2 : 1;
    std::vector<WritableTable> next;
    while (next.size() < (isBefore ? layer.nextStates : layer.next.size() / 2))
      next.emplace_back(field, Over::Extension, halves * size);
    for (size_t move = 0; move < layer.next.size(); ++move) {
      if (layer.next[move] < 0)
        continue;
      size_t from = move / 2, to = layer.next[move], bit = move % 2;
      Element factor = layer.side != Side::Vertex ? field.one()
                       : bit != 0                 ? point[layer.bit]
                                                  : field.one() - point[layer.bit];
      addScaled(next[isBefore ? to : from].slice(bit % halves * size, size), factor,
                weights[isBefore ? from : to]);
    }
    weights.assign(next.begin(), next.end());
    if (layer.side == Side::Table) {
      layout.mask |= powerOfTwo(layer.bit);
      layout.strides[layer.bit] = static_cast<int64_t>(size);
    }
  }
  std::vector<Strided> byState(weights.size(), layout);
  for (size_t state = 0; state < weights.size(); ++state)
    byState[state].table = weights[state];
  return byState;
}

/// A guess at the products that a cut costs, or infinity.
double costOfCut(const std::vector<Claim>& claims, unsigned bits, unsigned columnBits) {
  constexpr double roundsCost = 6, bitsInProduct = 128;
  // Claims on whole rows with no link in the columns share a term if they share their coordinates there, for
  // which the highest stands. Any other table has terms of its own.
  std::set<std::pair<Bytes, bool>> terms;
  for (const Claim& claim : claims) {
    int spanning = 0;
    bool isPlain = claim.edge->sources.size() > columnBits;
    for (const abi::Link& link : claim.edge->links) {
      if (spansCut(link, columnBits) && (++spanning > 1 || claim.listed || !layerAtCut(link, columnBits)))
        return HUGE_VAL;
      isPlain = isPlain && (link.tableMask & lowMask(columnBits)) == 0;
    }
    Bytes key = abi::serialise(claim.offset >> columnBits);
    if (Element highest = isPlain ? claim.coordinate(columnBits - 1) : Element(); isPlain)
      key.assign(highest.bytes().begin(), highest.bytes().end());
    terms.emplace(key, false);
    terms.emplace(key, spanning != 0);
  }
  double columns = std::exp2(columnBits), rows = std::exp2(bits - columnBits);
  return static_cast<double>(claims.size()) * columns +
         static_cast<double>(terms.size()) * (roundsCost * rows + columns + rows * columns / bitsInProduct);
}

class Splitter {
public:
  Splitter(const TableStore& store, unsigned columnBits) : store_(store), split_{columnBits} {}

  SplitWeights run(const std::vector<Claim>& claims) && {
    std::map<Bytes, std::vector<Claim>> alike;
    for (const Claim& claim : claims)
      alike[rowKey(claim)].push_back(claim);
    for (const auto& [key, group] : alike)
      addTerms(group);
    return std::move(split_);
  }

private:
  /// Claims with one key have the same factors on the rows, and on the link that spans the cut.
  Bytes rowKey(const Claim& claim) const {
    Bytes key = abi::serialise(claim.offset >> split_.columnBits);
    auto note = [&](ByteSpan bytes) { key.insert(key.end(), bytes.begin(), bytes.end()); };
    for (unsigned bit = split_.columnBits; bit < claim.edge->sources.size(); ++bit) {
      key.push_back(claim.source(bit) == abi::Edge::linked ? 1 : 0);
      if (claim.source(bit) != abi::Edge::linked)
        note(claim.coordinate(bit).bytes());
    }
    for (const abi::Link& link : claim.edge->links) {
      if (link.tableMask >> split_.columnBits == 0)
        continue;
      note(abi::serialise(link));
      for (unsigned bit : bitPositions(link.vertexMask))
        note((*claim.point)[bit].bytes());
      if (claim.listed)
        note(abi::serialise(claim.equation));
    }
    return key;
  }

  /// The sum of the claims' factors on the bits of `mask`, which splits no link.
  Strided weightsOn(std::vector<Claim> claims, uint64_t mask) const {
    std::deque<abi::Edge> edges;
    for (Claim& claim : claims) {
      abi::Edge& edge = edges.emplace_back();
      for (unsigned bit : bitPositions(mask))
        edge.sources.push_back(claim.source(bit));
      // A link with no bits in the table counts as the column's.
      for (const abi::Link& link : claim.edge->links)
        if (link.tableMask != 0 ? (link.tableMask & mask) != 0 : mask >> split_.columnBits == 0)
          edge.links.push_back(
              {link.kind, link.vertexMask, extractBits(link.tableMask, mask), link.bound, link.positions});
      if (edge.links.empty())
        claim.listed.reset();
      claim.edge = &edge;
    }
    return {mergedWeights(store_, claims, std::popcount(mask)), mask};
  }

  void addTerms(std::vector<Claim> claims) {
    const Field& field = store_.field();
    unsigned columnBits = split_.columnBits;
    Claim first = claims[0];
    // A lone claim's coefficient goes with its rows, so that claims at one point have the same columns.
    (claims.size() == 1 ? claims[0] : first).coefficient = field.one();
    uint64_t columns = lowMask(columnBits), rows = lowMask(first.edge->sources.size()) & ~columns,
             firstRow = first.offset >> columnBits;
    auto link = std::ranges::find_if(first.edge->links,
                                     [&](const abi::Link& each) { return spansCut(each, columnBits); });
    uint64_t spanned = link != first.edge->links.end() ? link->tableMask : 0;
    Table onColumns = arrange(weightsOn(claims, columns & ~spanned), columns);
    Table onRows = arrange((rows & ~spanned) != 0 ? weightsOn({first}, rows & ~spanned)
                                                  : Strided(Table::of(field, {first.coefficient}), 0),
                           rows);
    if (spanned == 0)
      return split_.terms.push_back({firstRow, onRows, onColumns});

    std::optional<size_t> cut = layerAtCut(*link, columnBits);
    SPC_ASSERT(cut && link->automaton);
    std::span layers = link->automaton->layers;
    std::vector<Strided> before = pathWeights(field, layers.first(*cut), true, *first.point),
                         after = pathWeights(field, layers.subspan(*cut), false, *first.point);
    auto times = [](const Table& table, const Strided& factor, uint64_t mask) {
      WritableTable product = table.clone();
      multiply(product, product, arrange(factor, mask));
      return product;
    };
    for (size_t state = 0; state < before.size(); ++state)
      if (!isAllZero(before[state].table) && !isAllZero(after[state].table))
        split_.terms.push_back(
            {firstRow, times(onRows, after[state], rows), times(onColumns, before[state], columns)});
  }

  const TableStore& store_;
  SplitWeights split_;
};

} // namespace

std::optional<SplitWeights> splitWeights(const TableStore& store, const std::vector<Claim>& claims,
                                         unsigned bits) {
  std::pair best(HUGE_VAL, 0U);
  for (unsigned columnBits = leastSplitBits; columnBits < bits; ++columnBits)
    best = std::min(best, {costOfCut(claims, bits, columnBits), columnBits});
  if (best.first == HUGE_VAL)
    return std::nullopt;
  return Splitter(store, best.second).run(claims);
}

} // namespace spc::argument

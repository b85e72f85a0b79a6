#include "runtime/argument/verifier/weights.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/operands.h"

#include <numeric>

// Writes out W(y), the sum over the claims of their coefficient times their weights w(y). The prover needs
// this table for its rounds. The verifier needs it only for a step that forwards.
//
// The bits of y are of three kinds, and for a claim at the point r the weights factor accordingly:
//
//     w(y) = L(linked bits of y) * eq(r, copied bits of y) * [the fixed bits of y have their values]
//
// L(y) is the sum of eq(r, x) over the x that the links relate to y. Claims that differ only in L form a
// *group*. Their L are added up first, so that the whole group takes one pass over W.
namespace spc::argument {
namespace {

using Kind = abi::Link::Kind;

/// out[e(x)] += factor * eq(point, x), for each x.
void addGathered(const WritableTable& out, const TableStore& store, const abi::Link& link,
                 const Elements& point, const Element& factor) {
  // A block's weights are runs of one short table, each times a factor of its own.
  constexpr unsigned blockBits = 17, runBits = 11;
  uint64_t inRun = lowestBits(link.vertexMask, runBits);
  Table lanes = equalityTable(store.field(), point, inRun),
        runs = equalityTable(store.field(), point, link.vertexMask & ~inRun);
  uint64_t length = lanes.size(), runsPerBlock = std::min(runs.size(), powerOfTwo(blockBits - runBits));
  WritableTable block(store.field(), Over::Extension, runsPerBlock * length, Contents::Any);
  WritableBuffer listed(block.size() * sizeof(int64_t), Contents::Any);
  std::span<int64_t> positions = listed.as<int64_t>();
  for (uint64_t first = 0; first < runs.size(); first += runsPerBlock) {
    parallelFor(runsPerBlock, 2, [&](uint64_t begin, uint64_t end) {
      store.call(link.positions, (first + begin) * length, (first + end) * length,
                 &positions[begin * length]);
      for (uint64_t run = begin; run < end; ++run)
        scale(block.slice(run * length, length), factor * runs[first + run], lanes);
    });
    // Positions can repeat, so threads share out the planes.
    parallelFor(out.planes(), runsPerBlock > 2 ? 1 : out.planes(), [&](uint64_t begin, uint64_t end) {
      for (uint64_t plane = begin; plane < end; ++plane)
        scatterAdd(out.plane(plane), positions, block.plane(plane));
    });
  }
}

/// Entry y becomes the sum of the entries from y on.
Table suffixSums(const Table& terms) {
  std::vector<int64_t> backwards(terms.size()), next(terms.size());
  std::iota(backwards.rbegin(), backwards.rend(), 0);
  std::iota(next.begin(), next.end(), 1);
  next.back() = -1;
  WritableTable reversed = terms.clone(), sums = terms.clone();
  gather(reversed, backwards, terms);
  scatterAdd(reversed, next, reversed);
  gather(sums, backwards, reversed);
  return sums;
}

/// Adds `factor` times the link's weight for each packed assignment of its table bits.
void addLinkWeights(const WritableTable& out, const TableStore& store, const abi::Link& link,
                    const Elements& point, const Element& factor) {
  if (link.kind == Kind::Gather)
    return addGathered(out, store, link, point, factor);
  WritableTable weights = equalityTable(store.field(), point, link.vertexMask);
  if (link.kind == Kind::Scatter) {
    scale(weights, factor, weights);
    WritableTable gathered(store.field(), Over::Extension, out.size(), Contents::Any);
    gather(gathered, positionsOf(store, link).as<int64_t>(), weights);
    return add(out, out, gathered);
  }
  // A bound link has L(y) = eq(r, y), and a running sum the total over x >= y, both below the bound only.
  weights = weights.slice(0, link.bound);
  addScaled(out.slice(0, link.bound), factor, link.kind == Kind::Prefix ? suffixSums(weights) : weights);
}

struct Group {
  const Claim* first = nullptr;
  /// Masks of the bits of y. `ones` has the fixed bits that are set.
  uint64_t linked = 0, copied = 0, ones = 0;
  /// Over the linked bits.
  WritableTable sum;
};

/// Adds the claim's coefficient times its L, which is the product of its links' own.
void addToGroup(Group& group, const TableStore& store, const Claim& claim) {
  const std::vector<abi::Link>& links = claim.edge->links;
  if (claim.listed)
    return addScaled(group.sum, claim.coefficient, *claim.listed);
  if (links.size() == 1)
    return addLinkWeights(group.sum, store, links[0], *claim.point, claim.coefficient);
  Table product = Table::of(store.field(), {store.field().one()});
  for (const abi::Link& link : links) {
    WritableTable own(store.field(), Over::Extension, powerOfTwo(std::popcount(link.tableMask)));
    addLinkWeights(own, store, link, *claim.point, store.field().one());
    // The arranged table is `own` itself or a new one.
    WritableTable spread = WritableTable::reclaim(arrange({own, link.tableMask}, group.linked));
    if (&link != links.data())
      multiply(spread, spread, product);
    product = spread;
  }
  addScaled(group.sum, claim.coefficient, product);
}

/// Adds the group's sum of L, times the factor of the copied bits, where the fixed bits select.
void addGroup(const WritableTable& weights, const Group& group, unsigned bits) {
  const Field& field = weights.field();
  Elements point(bits, field.zero());
  for (unsigned bit = 0; bit < bits; ++bit)
    if ((group.linked >> bit & 1) == 0)
      point[bit] = group.first->coordinate(bit);

  // A run is a stretch of adjacent entries. Fixed bits inside one count as coordinates.
  constexpr unsigned leastRunBits = 4, mostRunBits = 9;
  uint64_t varying = group.linked | group.copied;
  unsigned runBits = std::min(bits, leastRunBits);
  while (runBits < std::min(bits, mostRunBits) && (varying >> runBits & 1) != 0)
    ++runBits;
  uint64_t inRun = lowMask(runBits), run = powerOfTwo(runBits), outer = varying & ~inRun;
  Table laneWeights =
      arrange({equalityTable(field, point, inRun & ~group.linked), inRun & ~group.linked}, inRun);
  Table runWeights = equalityTable(field, point, group.copied & ~inRun);

  Strided linkedSums(group.sum, group.linked);
  StridedReader reader(linkedSums, bitPositions(inRun));
  bool linksInRun = (group.linked & inRun) != 0, linksWholeRun = (group.linked & inRun) == inRun;
  constexpr uint64_t grainEntries = 1 << 13;
  parallelFor(powerOfTwo(std::popcount(outer)), grainEntries / run, [&](uint64_t begin, uint64_t end) {
    // The run's weights, but for the factor of the copied bits outside it.
    WritableTable pattern = linksInRun ? WritableTable(field, Over::Extension, run) : WritableTable();
    abi::Stream weightsInRun = linksInRun ? pattern.stream() : laneWeights.stream();
    std::optional<uint64_t> patternFor;
    for (uint64_t index = begin; index < end; ++index) {
      uint64_t position = depositBits(index, outer);
      Element factor = runWeights[extractBits(position, group.copied & ~inRun)];
      if (!linksInRun)
        factor *= group.sum[extractBits(position, group.linked)];
      if (factor.isZero())
        continue;
      abi::OutStream target = weights.stream(position | (group.ones & ~inRun));
      if (linksInRun && patternFor != (position & group.linked)) {
        patternFor = position & group.linked;
        reader.copy(*patternFor, 0, pattern);
        if ((group.copied & ~inRun) == 0) {
          field.run(abi::Batch::MulExtension, target, {pattern.stream(), laneWeights.stream()}, run, 1, true);
          continue;
        }
        if (!linksWholeRun)
          multiply(pattern, pattern, laneWeights);
      }
      field.run(abi::Batch::ScaleExtension, target, {factor.stream(), weightsInRun}, run, 1, true);
    }
  });
}

} // namespace

WritableTable mergedWeights(const TableStore& store, const std::vector<Claim>& claims, unsigned bits) {
  using Key = std::pair<std::vector<int8_t>, const Elements*>;
  std::map<Key, std::vector<const Claim*>> alike;
  for (const Claim& claim : claims) {
    Key key;
    for (unsigned bit = 0; bit < bits; ++bit) {
      key.first.push_back(claim.source(bit));
      key.second = claim.source(bit) >= 0 ? claim.point.get() : key.second;
    }
    alike[key].push_back(&claim);
  }

  WritableTable weights(store.field(), Over::Extension, powerOfTwo(bits));
  for (const auto& [key, members] : alike) {
    Group group{.first = members[0]};
    for (unsigned bit = 0; bit < bits; ++bit) {
      int8_t source = key.first[bit];
      if (source != abi::Edge::zero)
        (source >= 0                ? group.copied
         : source == abi::Edge::one ? group.ones
                                    : group.linked) |= powerOfTwo(bit);
    }
    // Links on a whole stretch of the table add straight into it.
    bool isStretch = group.copied == 0 && std::has_single_bit(group.linked + 1);
    uint64_t size = powerOfTwo(std::popcount(group.linked));
    group.sum =
        isStretch ? weights.slice(group.ones, size) : WritableTable(store.field(), Over::Extension, size);
    for (const Claim* claim : members)
      addToGroup(group, store, *claim);
    if (!isStretch)
      addGroup(weights, group, bits);
  }
  return weights;
}

// With V[x] = P(x) T[e(x)] for a public P, the sum of W(x) V[x] is the sum of W'(y) T[y], where W'(y) adds up
// W(x) P(x) over the x with e(x) = y.
Table forwardedWeights(const TableStore& store, const abi::Summand& summand, size_t claimed,
                       const std::vector<Claim>& claims) {
  constexpr uint64_t grain = 1 << 12;
  WritableTable weights = mergedWeights(store, claims, summand.bits);
  for (size_t index = 0; index < summand.operands.size(); ++index) {
    if (index == claimed)
      continue;
    Table factor = arrange(stridedOperand(store, summand.operands[index]), lowMask(summand.bits));
    parallelFor(weights.size(), grain, [&](uint64_t begin, uint64_t end) {
      WritableTable part = weights.slice(begin, end - begin);
      multiply(part, part, factor.slice(begin, end - begin));
    });
  }
  const abi::Link& link = summand.operands[claimed].edge->links[0];
  WritableTable moved(store.field(), Over::Extension, powerOfTwo(std::popcount(link.tableMask)));
  scatterAdd(moved, positionsOf(store, link).as<int64_t>(), weights);
  return moved;
}

} // namespace spc::argument

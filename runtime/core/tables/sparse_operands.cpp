#include "runtime/core/tables/sparse_operands.h"

#include "runtime/core/algebra/automata.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/operands.h"

#include <algorithm>

namespace spc {
namespace {

/// Goes backwards through a gather: from a position of the table to the points that read it.
class LinkReaders {
public:
  LinkReaders(const TableStore& store, const abi::Link& link, uint64_t entries) : link_(link) {
    SPC_ASSERT(link.kind == abi::Link::Kind::Gather);
    // Asking the automaton about one entry costs about as much as listing this many points.
    constexpr uint64_t pointsPerEntry = 16;
    isListed_ = !link.automaton || powerOfTwo(std::popcount(link.vertexMask)) <= pointsPerEntry * entries;
    if (!isListed_)
      return;
    Buffer positions = positionsOf(store, link);
    BitPacker ofTable(link.tableMask), ofVertex(link.vertexMask);
    for (uint64_t packed = 0; int64_t position : positions.as<int64_t>()) {
      if (position >= 0)
        reads_.push_back({.position = ofTable.deposit(position), .point = ofVertex.deposit(packed)});
      ++packed;
    }
    std::ranges::sort(reads_, {}, &Read::position);
  }

  /// Replaces each of `points` by its combinations with the assignments of the link's bits that read
  /// `position`.
  void extend(std::vector<uint64_t>& points, uint64_t position) {
    if (std::exchange(lastPosition_, position & link_.tableMask) != (position & link_.tableMask))
      findReaders(position & link_.tableMask);
    extended_.clear();
    for (uint64_t point : points)
      for (uint64_t reader : readers_)
        extended_.push_back(point | reader);
    points.swap(extended_);
  }

private:
  struct Read {
    uint64_t position = 0, point = 0;
  };

  void findReaders(uint64_t position) {
    readers_.clear();
    if (!isListed_)
      readers_ = acceptedWith(*link_.automaton, position);
    for (const Read& read : std::ranges::equal_range(reads_, position, {}, &Read::position))
      readers_.push_back(read.point);
  }

  const abi::Link& link_;
  bool isListed_ = false;
  std::vector<Read> reads_;
  /// Entries come in order, so neighbours often agree on the link's bits.
  std::optional<uint64_t> lastPosition_;
  std::vector<uint64_t> readers_, extended_;
};

} // namespace

Factor sparseFactor(const TableStore& store, const abi::Operand& operand) {
  const abi::Edge& edge = *operand.edge;
  // Runs of the position's bits, with how far each moves to reach its bits of the point.
  std::vector<std::pair<uint64_t, int>> moves;
  uint64_t fixed = 0;
  for (int bit = 0; bit < static_cast<int>(edge.sources.size()); ++bit) {
    if (edge.sources[bit] < 0)
      fixed |= edge.sources[bit] == abi::Edge::linked ? 0 : powerOfTwo(bit);
    else if (!moves.empty() && moves.back().second == edge.sources[bit] - bit)
      moves.back().first |= powerOfTwo(bit);
    else
      moves.emplace_back(powerOfTwo(bit), edge.sources[bit] - bit);
  }
  const std::vector<uint64_t>& positions = *store.keys(edge.table);
  std::vector<LinkReaders> links;
  links.reserve(edge.links.size());
  for (const abi::Link& link : edge.links)
    links.emplace_back(store, link, positions.size());

  std::vector<uint64_t> keys, readers;
  std::vector<int64_t> kept;
  uint64_t ones = edge.fixedOnes();
  for (size_t entry = 0; entry < positions.size(); ++entry) {
    if ((positions[entry] & fixed) != ones)
      continue;
    readers.assign(1, 0);
    for (auto [bits, distance] : moves)
      readers[0] |= std::rotl(positions[entry] & bits, distance);
    for (LinkReaders& link : links)
      link.extend(readers, positions[entry]);
    for (uint64_t key : readers) {
      keys.push_back(key);
      kept.push_back(static_cast<int64_t>(entry));
    }
  }
  WritableTable values(store.field(), store[edge.table].over(), keys.size());
  gather(values, kept, store[edge.table]);
  return Factor::sparse(operand.mask, std::move(keys), values);
}

Factor unwrittenFormula(const TableStore& store, const abi::Operand& operand, unsigned mostWrittenBits) {
  auto readerAt = [&store, &operand](const PartialPoint& set) -> PointReader {
    if (set.mask != 0)
      return [&store, &operand, set](std::span<const uint64_t> points) {
        return countAtEach(store.field(), *operand.automaton, set, {}, points);
      };
    // With no coordinate yet the values lie in F, as the first round's kernel expects.
    return [&store, &operand, packer = BitPacker(operand.mask)](std::span<const uint64_t> points) -> Table {
      WritableTable values(store.field(), Over::Base, points.size(), Contents::Any);
      for (size_t i = 0; i < points.size(); ++i) {
        uint64_t packed = packer.extract(points[i]);
        store.call(operand.formula, packed, packed + 1, values.word(i));
      }
      return values;
    };
  };
  return Factor::onDemand(store.field(), Over::Base, operand.mask,
                          {.readerAt = readerAt, .mostWrittenBits = mostWrittenBits});
}

unsigned bitsOfJoin(const TableStore& store, const abi::Summand& summand, const abi::JoinPlan& join) {
  uint64_t entries = 0;
  for (const std::vector<uint32_t>& group : join.sparseGroups)
    for (uint32_t member : group)
      entries += store.keys(summand.operands[member].edge->table)->size();
  return std::bit_width(entries);
}

} // namespace spc

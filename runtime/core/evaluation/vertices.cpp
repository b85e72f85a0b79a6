#include "runtime/core/evaluation/vertices.h"

#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/evaluation/bit_vertices.h"
#include "runtime/core/tables/operands.h"
#include "runtime/core/tables/padding.h"

#include <mutex>

namespace spc {
namespace {

Over fieldOf(const abi::TablePlan& plan) { return plan.isExtension ? Over::Extension : Over::Base; }

Table evaluateTiled(const TableStore& store, const abi::TablePlan& plan) {
  const abi::Summand& summand = plan.summand;
  TiledSum sum{plan.tiling,
               store.program().function<abi::Kernel>(plan.kernel),
               summand.constants.data(),
               {},
               summand.variables};
  for (const abi::Operand& operand : summand.operands)
    sum.operands.push_back(stridedOperand(store, operand));
  return sumTiles(store.field(), sum);
}

/// Adds up terms at any positions, in memory that grows with the positions and not with the terms.
class SparseSum {
public:
  SparseSum(const Field& field, const abi::TablePlan& plan) : field_(field), plan_(plan) {}

  void add(std::span<const int64_t> positions, const Table& terms) {
    keys_.insert(keys_.end(), positions.begin(), positions.end());
    batches_.push_back(terms);
    if (keys_.size() < mergeAt_)
      return;
    Factor merged = take();
    keys_ = *merged.keys;
    batches_ = {merged.values};
    mergeAt_ = std::max(mergeAt_, growthBetweenMerges * keys_.size());
  }

  Factor take() {
    WritableTable terms(field_, fieldOf(plan_), keys_.size());
    for (uint64_t filled = 0; Table & batch : batches_) {
      terms.slice(filled, batch.size()).assign(batch);
      filled += std::exchange(batch, {}).size();
    }
    return Factor::sparse(lowMask(plan_.bits), std::exchange(keys_, {}), terms);
  }

private:
  static constexpr size_t growthBetweenMerges = 3;

  const Field& field_;
  const abi::TablePlan& plan_;
  std::vector<uint64_t> keys_;
  std::vector<Table> batches_;
  size_t mergeAt_ = 1 << 22;
};

/// With `only`, the result is sparse and has no other position.
Factor evaluateJoined(const TableStore& store, const abi::TablePlan& plan,
                      std::optional<uint64_t> only = {}) {
  const abi::Summand& summand = plan.summand;
  const Field& field = store.field();
  std::vector<Factor> factors;
  factors.reserve(summand.operands.size());
  for (uint32_t index = 0; index < summand.operands.size(); ++index)
    factors.push_back(joinedFactor(store, summand, plan.join, index));
  std::vector<Support> supports = guardSupports(store, summand, plan.join);
  for (const std::vector<uint32_t>& group : plan.join.sparseGroups)
    supports.push_back(supportOf(factors, group, lowMask(summand.bits)));
  if (only)
    supports.push_back({summand.freeMask(), {*only << summand.summedBits}});

  bool isSparse = plan.isSparse || only;
  WritableTable dense(field, fieldOf(plan), isSparse ? 0 : powerOfTwo(plan.bits));
  SparseSum sparse(field, plan);
  std::mutex collecting;
  join(std::move(supports), lowMask(summand.bits), summand.variables, [&](std::span<const uint64_t> points) {
    std::vector<WritableTable> operands;
    std::vector<abi::Stream> streams;
    for (const Factor& factor : factors) {
      operands.emplace_back(field, factor.values.over(), points.size());
      factor.gather(points, 0, operands.back());
      streams.push_back(operands.back().stream());
    }
    WritableTable terms(field, fieldOf(plan), points.size());
    abi::OutStream out = terms.stream();
    store.program().function<abi::Kernel>(plan.kernel)(&out, streams.data(), summand.constants.data(),
                                                       points.size(), 1, 0);
    std::vector<int64_t> positions;
    positions.reserve(points.size());
    for (uint64_t point : points)
      positions.push_back(static_cast<int64_t>(point >> summand.summedBits));

    std::lock_guard lock(collecting);
    if (isSparse)
      sparse.add(positions, terms);
    else
      scatterAdd(dense, positions, terms);
  });
  return isSparse ? sparse.take() : Factor{lowMask(plan.bits), dense};
}

/// Adds each entry of `source` to the entry of `out` that `target`, a strided reading of `out`, has at that
/// position.
void scatterThrough(const WritableTable& out, const Strided& target, const Table& source) {
  StridedReader reader(target, bitPositions(source.size() - 1), false);
  std::vector<int64_t> positions(reader.blockSize());
  for (uint64_t begin = 0; begin < source.size(); begin += positions.size()) {
    reader.positions(0, begin, positions);
    scatterAdd(out, positions, source.slice(begin, positions.size()).asWords());
  }
}

Table evaluateTransfer(const TableStore& store, const abi::TablePlan& plan) {
  const abi::Edge& edge = *plan.summand.operands[0].edge;
  const abi::Link& link = edge.links[0];
  const Table& source = store[edge.table];
  WritableTable out(store.field(), fieldOf(plan), powerOfTwo(plan.bits));

  Strided target(out, 0);
  target.mask = source.size() - 1;
  for (unsigned bit = 0; bit < edge.sources.size(); ++bit)
    if (edge.sources[bit] >= 0)
      target.strides[bit] = int64_t{1} << edge.sources[bit];
  for (const abi::Link& other : edge.links)
    if (other.kind != abi::Link::Kind::Scatter)
      target.setStrides(other.tableMask, static_cast<int64_t>(lowestBits(other.vertexMask, 1)));
  if (link.kind == abi::Link::Kind::Scatter)
    target.parts.push_back(partOf(store, link));
  scatterThrough(out, target, source);

  if (link.kind == abi::Link::Kind::Prefix && link.vertexMask != 0) {
    // Each entry is added to the next along the axis, in order.
    Strided next(out, out.size() - 1);
    next.base = static_cast<int64_t>(lowestBits(link.vertexMask, 1));
    next.setStrides(link.vertexMask, 0);
    next.parts.push_back({link.vertexMask, {}, next.base, link.bound - 1});
    scatterThrough(out, next, out);
  }
  return out;
}

} // namespace

Element evaluateEntry(const TableStore& store, abi::TableId id, uint64_t position) {
  const abi::TablePlan& plan = store.program().evaluation().tables[id];
  SPC_ASSERT(plan.method == abi::Method::Joined);
  Table found = evaluateJoined(store, plan, position).values;
  return found.size() == 0 ? store.field().zero() : found[0];
}

void evaluateVertex(TableStore& store, abi::TableId id) {
  const abi::TablePlan& plan = store.program().evaluation().tables[id];
  if (plan.method == abi::Method::Joined) {
    Factor result = evaluateJoined(store, plan);
    store.put(id, keptAs(plan.storage, result.values), std::move(result.keys));
  } else if (plan.method == abi::Method::Bits) {
    Table bits = evaluateOnBits(store, plan);
    store.put(id, plan.storage.isBits ? bits : bits.asWords());
  } else {
    store.put(id, keptAs(plan.storage, plan.method == abi::Method::Tiled ? evaluateTiled(store, plan)
                                                                         : evaluateTransfer(store, plan)));
  }
}

} // namespace spc

#include "runtime/ipcp/prover/grid.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/ipcp/verifier/layout.h"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace spc::ipcp {
namespace {

std::vector<uint64_t> sizesOf(std::span<const PointSet* const> sets) {
  std::vector<uint64_t> sizes;
  for (const PointSet* set : sets)
    sizes.push_back(set->size());
  return sizes;
}

uint64_t pointsIn(std::span<const uint64_t> sizes) {
  return std::accumulate(sizes.begin(), sizes.end(), uint64_t{1}, std::multiplies<>());
}

/// Reads one operand a block of the grid at a time. A block is all values of the last variables.
class BlockReader {
public:
  BlockReader(Table table, std::span<const uint64_t> sizes, const std::vector<uint64_t>& strides,
              size_t outer)
      : table_(std::move(table)), outerSizes_(sizes.first(outer)), strides_(strides),
        offsets_(gridOffsets(sizes.subspan(outer), std::span(strides).subspan(outer))),
        block_(table_.field(), Over::Extension, offsets_.size()) {}

  const Table& read(uint64_t block) {
    uint64_t base = 0;
    for (size_t i = outerSizes_.size(); i-- > 0; block /= outerSizes_[i])
      base += block % outerSizes_[i] * strides_[i];
    if (base != lastBase_)
      gather(block_, offsets_, table_.slice(base, table_.size() - base));
    lastBase_ = base;
    return block_;
  }

private:
  Table table_;
  std::span<const uint64_t> outerSizes_;
  std::vector<uint64_t> strides_;
  std::vector<int64_t> offsets_;
  WritableTable block_;
  std::optional<uint64_t> lastBase_;
};

} // namespace

Grid::Grid(const Statement& statement, const VertexPlan& vertex, const std::vector<Table>& tables)
    : protocol_(&statement.protocol), vertex_(&vertex),
      sets_(setsOf(protocol_->variables(vertex.variables))) {
  for (const Edge& edge : vertex.edges)
    operands_.push_back(
        arrange(edge.to == Edge::To::Public ? statement.table(edge.target) : tables[edge.target], edge));
}

Grid::Operand Grid::arrange(const Table& table, const Edge& edge) const {
  std::vector<uint64_t> sizes = sizesOf(protocol_->sets(protocol_->plan.layoutOf(edge).sets));
  std::vector<uint64_t> strides = rowMajorStrides(sizes), order, orderedSizes, orderedStrides;
  uint64_t base = 0;
  for (size_t axis = 0; axis < sizes.size(); ++axis) {
    if (edge.projections[axis].isVariable)
      order.push_back(axis);
    else
      base += edge.projections[axis].value * strides[axis];
  }
  std::ranges::sort(order, {}, [&](uint64_t axis) { return std::pair(edge.projections[axis].value, axis); });
  Operand operand{table};
  for (uint64_t axis : order) {
    operand.axes.push_back(edge.projections[axis].value);
    orderedSizes.push_back(sizes[axis]);
    orderedStrides.push_back(strides[axis]);
  }
  if (orderedStrides != strides) {
    WritableTable ordered(table.field(), Over::Extension, pointsIn(orderedSizes));
    gather(ordered, gridOffsets(orderedSizes, orderedStrides, base), table);
    operand.table = ordered;
  }
  return operand;
}

Grid Grid::bind(const Element& value, const std::function<Element(const Edge&)>& noise) const {
  Grid next = *this;
  for (size_t i = 0; i < operands_.size(); ++i) {
    Operand& operand = next.operands_[i];
    while (!operand.axes.empty() && operand.axes.front() == bound_) {
      WritableTable bound = bindFirst(operand.table, *sets_[bound_], value);
      operand.axes.erase(operand.axes.begin());
      if (operand.axes.empty())
        bound.set(0, bound[0] + noise(vertex_->edges[i]));
      operand.table = bound;
    }
  }
  ++next.bound_;
  return next;
}

std::vector<uint64_t> Grid::stridesOf(const Operand& operand) const {
  std::vector<uint64_t> strides(sets_.size() - bound_);
  uint64_t stride = operand.table.size();
  for (uint32_t variable : operand.axes)
    strides[variable - bound_] += stride /= sets_[variable]->size();
  return strides;
}

Table Grid::sumOut(size_t kept) const {
  constexpr uint64_t fewestLanes = 512, blocksPerTask = 32;
  const Field& field = protocol_->field;
  std::vector<uint64_t> sizes = sizesOf(std::span(sets_).subspan(bound_));
  size_t outer = sizes.size();
  uint64_t lanes = 1, terms = pointsIn(std::span(sizes).subspan(kept));
  while (outer > 0 && lanes < fewestLanes)
    lanes *= sizes[--outer];

  WritableTable sums(field, Over::Extension, pointsIn(sizes) / terms);
  std::mutex sumsLock;
  parallelFor(pointsIn(sizes) / lanes, blocksPerTask, [&](uint64_t begin, uint64_t end) {
    std::vector<BlockReader> readers;
    readers.reserve(operands_.size());
    for (const Operand& operand : operands_)
      readers.emplace_back(operand.table, sizes, stridesOf(operand), outer);
    std::vector<Table> blocks(readers.size());
    std::vector<int64_t> targets(lanes);
    WritableTable values(field, Over::Extension, lanes);
    for (uint64_t block = begin; block < end; ++block) {
      for (size_t i = 0; i < readers.size(); ++i)
        blocks[i] = readers[i].read(block);
      combine(*protocol_, *vertex_, values, blocks);
      for (uint64_t lane = 0; lane < lanes; lane += terms)
        std::fill_n(&targets[lane], std::min(terms, lanes), (block * lanes + lane) / terms);
      std::lock_guard guard(sumsLock);
      scatterAdd(sums, targets, values);
    }
  });
  return sums;
}

} // namespace spc::ipcp

#include "runtime/core/tables/operands.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/packed_bits.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"
#include "runtime/core/tables/sparse_operands.h"

namespace spc {
namespace {

constexpr uint64_t scalarGrain = 1 << 13;

Table formulaTable(const TableStore& store, const abi::Operand& operand) {
  WritableTable values(store.field(), Over::Base, powerOfTwo(std::popcount(operand.mask)));
  parallelFor(values.size(), scalarGrain, [&](uint64_t begin, uint64_t end) {
    store.call(operand.formula, begin, end, values.word(begin));
  });
  return values;
}

Table formulaBits(const TableStore& store, const abi::Operand& operand) {
  constexpr uint64_t mostAtOnce = 1 << 10;
  const Field& field = store.field();
  WritableTable bits(field, abi::packedBits, powerOfTwo(std::popcount(operand.mask)));
  uint64_t atOnce = std::min(mostAtOnce, bits.size());
  parallelFor(bits.size() / atOnce, scalarGrain / atOnce, [&](uint64_t begin, uint64_t end) {
    WritableTable words(field, Over::Base, atOnce, Contents::Any);
    for (uint64_t first = begin * atOnce; first < end * atOnce; first += atOnce) {
      store.call(operand.formula, first, first + atOnce, words.word(0));
      packBits(words.word(0), field.wordBytes(), atOnce, bits.bits() + first / 8);
    }
  });
  return bits;
}

void addLink(Strided& strided, const TableStore& store, const abi::Link& link) {
  if (link.kind == abi::Link::Kind::Bounded)
    return strided.setStrides(link.vertexMask, static_cast<int64_t>(lowestBits(link.tableMask, 1)));
  SPC_ASSERT(link.kind == abi::Link::Kind::Gather);
  strided.base += link.offset;
  for (const abi::Link::Stride& stride : link.strides) {
    if (stride.variable.isPadded())
      strided.parts.push_back({stride.variable.mask(), {}, stride.entries, stride.variable.size});
    else
      strided.setStrides(stride.variable.mask(), stride.entries);
  }
  if (link.strides.empty())
    strided.parts.push_back(partOf(store, link));
}

} // namespace

bool readsSparse(const TableStore& store, const abi::Operand& operand) {
  return operand.edge && store.keys(operand.edge->table) != nullptr;
}

Strided stridedOperand(const TableStore& store, const abi::Operand& operand) {
  if (!operand.edge)
    return {formulaTable(store, operand), operand.mask};
  if (readsSparse(store, operand))
    return {sparseFactor(store, operand).dense(), operand.mask};
  const abi::Edge& edge = *operand.edge;
  Strided strided(store[edge.table], 0);
  strided.mask = operand.mask;
  strided.base = static_cast<int64_t>(edge.fixedOnes());
  for (unsigned bit = 0; bit < edge.sources.size(); ++bit)
    if (edge.sources[bit] >= 0)
      strided.strides[edge.sources[bit]] = int64_t{1} << bit;
  for (const abi::Link& link : edge.links)
    addLink(strided, store, link);
  return strided;
}

std::vector<Strided> bitOperands(const TableStore& store, const abi::Summand& summand) {
  std::vector<Strided> operands;
  operands.reserve(summand.operands.size());
  for (const abi::Operand& operand : summand.operands) {
    operands.push_back(operand.edge ? stridedOperand(store, operand)
                                    : Strided(formulaBits(store, operand), operand.mask));
    operands.back().table = asBits(operands.back().table);
  }
  return operands;
}

Factor joinedFactor(const TableStore& store, const abi::Summand& summand, const abi::JoinPlan& join,
                    uint32_t index, uint64_t mask, const Elements& point) {
  const abi::Operand& operand = summand.operands[index];
  if (join.writesOut(index)) {
    Strided strided = contractOperand(store, operand, mask, point);
    return {strided.mask, arrange(strided, strided.mask)};
  }
  Factor whole = operand.edge ? sparseFactor(store, operand)
                              : unwrittenFormula(store, operand, bitsOfJoin(store, summand, join));
  return whole.contract(mask, point, true);
}

Strided contractOperand(const TableStore& store, const abi::Operand& operand, uint64_t mask,
                        const Elements& point) {
  if (!readsSparse(store, operand))
    return contract(stridedOperand(store, operand), mask, point);
  Factor rest = sparseFactor(store, operand).contract(mask, point, false);
  return {rest.values, rest.mask};
}

WritableBuffer positionsOf(const TableStore& store, const abi::Link& link) {
  uint64_t count = powerOfTwo(std::popcount(link.argumentMask()));
  WritableBuffer positions(count * sizeof(int64_t), Contents::Any);
  parallelFor(count, scalarGrain, [&](uint64_t begin, uint64_t end) {
    store.call(link.positions, begin, end, &positions.as<int64_t>()[begin]);
  });
  return positions;
}

Strided::Part partOf(const TableStore& store, const abi::Link& link) {
  uint64_t count = powerOfTwo(std::popcount(link.argumentMask()));
  WritableBuffer offsets(count * sizeof(int64_t), Contents::Any);
  uint64_t mask = link.kind == abi::Link::Kind::Gather ? link.tableMask : link.vertexMask;
  parallelFor(count, scalarGrain, [&, mask](uint64_t begin, uint64_t end) {
    std::span<int64_t> part = offsets.as<int64_t>().subspan(begin, end - begin);
    store.call(link.positions, begin, end, part.data());
    BitPacker packer(mask);
    for (int64_t& offset : part)
      offset = offset < 0 ? Strided::absent : static_cast<int64_t>(packer.deposit(offset));
  });
  return {link.argumentMask(), offsets};
}

std::vector<Support> guardSupports(const TableStore& store, const abi::Summand& summand,
                                   const abi::JoinPlan& join) {
  std::vector<Support> supports;
  for (const abi::Guard& guard : join.guards) {
    std::vector<Table> operands;
    std::vector<abi::Stream> streams;
    for (uint32_t index : guard.operands) {
      operands.push_back(arrange(stridedOperand(store, summand.operands[index]), guard.mask));
      streams.push_back(operands.back().stream());
    }
    WritableTable values(store.field(), guard.isExtension ? Over::Extension : Over::Base, operands[0].size());
    abi::OutStream out = values.stream();
    store.program().function<abi::Kernel>(guard.kernel)(&out, streams.data(), summand.constants.data(),
                                                        values.size(), 1, 0);
    Support& support = supports.emplace_back(Support{guard.mask});
    for (uint64_t packed = 0; packed < values.size(); ++packed)
      if (!values.isZeroAt(packed))
        support.keys.push_back(depositBits(packed, guard.mask));
    if (support.keys.size() == values.size())
      supports.pop_back();
  }
  return supports;
}

} // namespace spc

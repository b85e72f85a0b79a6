#include "compiler/plan/schedule/narrow_kernels.h"

#include "compiler/ir/range.h"
#include "runtime/base/support/bits.h"

namespace spc::plan {
namespace {

KernelSpec productWithNarrow(KernelSpec::Argument factor, abi::Storage storage) {
  using Op = Combiner::Op;
  return {.combiner = {{{Op::Operand, 0}, {Op::Operand, 1}, {Op::Multiply, 0, 1}}},
          .arguments = {factor, {.storage = storage}}};
}

KernelSpec dotWithNarrow(abi::Storage storage) {
  KernelSpec dot = productWithNarrow({.isExtension = true}, storage);
  dot.reduces = true;
  return dot;
}

bool fitsWithSign(const ir::Range& range, unsigned bits) {
  mpz_class half = mpz_class(1) << (bits - 1);
  return ir::Range{-half, half - 1}.holds(range);
}

/// Between a at 0 and b at 1, a line is t b - (t - 1) a at t, and b - a at infinity.
ir::Range rangeOnGrid(ir::Range range, const GridSpec& grid) {
  unsigned last = grid.isHomogeneous ? grid.degree - 1 : grid.degree;
  for (unsigned variable = 0; variable < grid.variables; ++variable) {
    mpz_class span = range.high - range.low;
    range = {range.low - (last - 1) * span, range.high + (last - 1) * span};
    if (grid.isHomogeneous)
      range = ir::hull(range, {-span, span});
  }
  return range;
}

/// Fills in how wide the grid's integers are. Returns false if 64 bits are too few.
bool chooseWidth(GridSpec& grid, const std::vector<ir::Range>& operands, bool hasWeights) {
  std::vector<ir::Range> ranges;
  grid.isShort.clear();
  for (const auto& [op, a, b] : grid.combiner.nodes) {
    using Op = Combiner::Op;
    if (op == Op::Operand)
      ranges.push_back(rangeOnGrid(operands[a], grid));
    else if (op == Op::Constant)
      ranges.push_back({grid.constants[a], grid.constants[a]});
    else
      ranges.push_back(*ir::binaryRange(op == Op::Add        ? ir::Op::Add
                                        : op == Op::Subtract ? ir::Op::Subtract
                                                             : ir::Op::Multiply,
                                        ranges[a], ranges[b]));
    if (!fitsWithSign(ranges.back(), 64))
      return false;
    grid.isShort.push_back(fitsWithSign(ranges.back(), 32) ? 1 : 0);
  }
  const ir::Range& value = ranges.back();
  if (hasWeights) {
    grid.digits = value.size() <= powerOfTwo(abi::IntegerGrid::digitBits) ? 1 : 2;
    grid.width = grid.digits * abi::IntegerGrid::digitBits;
    grid.least = value.low.get_si();
    return true;
  }
  grid.width = fitsWithSign(value, 32 - abi::IntegerGrid::mostLaneBits) ? 32 : 64;
  return fitsWithSign(value, 64 - abi::IntegerGrid::mostLaneBits);
}

} // namespace

abi::NarrowKernels planNarrowKernels(const abi::BaseField& field, abi::Storage storage,
                                     FunctionSet& functions) {
  KernelSpec widen = productWithNarrow({.access = KernelSpec::Access::Fixed}, storage),
             scale = productWithNarrow({.isExtension = true, .access = KernelSpec::Access::Steps}, storage);
  if (field.montgomeryBits() == 0)
    widen.combiner = {{{Combiner::Op::Operand, 1}}};
  scale.depth = KernelSpec::Depth::Usually;
  return {storage, functions.add(widen, Caller::Both), functions.add(scale, Caller::Both),
          functions.add(dotWithNarrow(storage), Caller::Both)};
}

std::optional<abi::IntegerGrid> planIntegerGrid(const abi::BaseField& field, const abi::Step& step,
                                                const Combiner& combiner, bool isHomogeneous,
                                                const std::vector<abi::TablePlan>& tables,
                                                const IntegerTables& integers, FunctionSet& functions) {
  GridSpec grid{.combiner = combiner, .isHomogeneous = isHomogeneous};
  std::vector<ir::Range> ranges;
  for (const abi::Operand& operand : step.summand.operands) {
    if (!operand.edge || operand.edge->table >= tables.size() || operand.mask != step.roundMask ||
        !operand.liesInOrder() || !tables[operand.edge->table].storage.isNarrow())
      return std::nullopt;
    grid.storages.push_back(tables[operand.edge->table].storage);
    // Padding is zero.
    ranges.push_back(ir::hull(*integers.rangeOf(operand.edge->table), {0, 0}));
  }
  for (size_t at = 0; at < step.summand.constants.size(); at += field.wordBytes()) {
    mpz_class constant =
        field.toSigned(field.fromStored(abi::readWord(&step.summand.constants[at], field.wordBytes())));
    if (!constant.fits_slong_p())
      return std::nullopt;
    grid.constants.push_back(constant.get_si());
  }

  // The combiner is written out for each cell. More rounds would need more cells than there are registers.
  constexpr int mostRounds = 3;
  constexpr double mostCells = 36, mostNodes = 1000;
  int spareBits = static_cast<int>(step.degrees.size() - abi::IntegerGrid::leastLaneBits);
  for (int rounds = std::min(mostRounds, spareBits); rounds > 0; --rounds) {
    uint32_t degree = *std::max_element(step.degrees.begin(), step.degrees.begin() + rounds);
    double cells = std::pow(degree + 1, rounds);
    if (degree == 0 || cells > mostCells || cells * static_cast<double>(combiner.nodes.size()) > mostNodes)
      continue;
    grid.variables = rounds;
    grid.degree = degree;
    // A value that is longer than a word costs more than its image would.
    if (!chooseWidth(grid, ranges, step.hasWeights()) || grid.digits * sizeof(uint32_t) > field.wordBytes())
      continue;
    abi::IntegerGrid planned{.rounds = grid.variables,
                             .storages = grid.storages,
                             .function = functions.add(grid, Caller::ProverOnly),
                             .digits = grid.digits,
                             .least = grid.least};
    if (grid.digits != 0)
      planned.dot = functions.add(dotWithNarrow({.bytes = sizeof(uint32_t)}), Caller::ProverOnly);
    return planned;
  }
  return std::nullopt;
}

} // namespace spc::plan

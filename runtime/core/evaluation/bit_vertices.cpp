#include "runtime/core/evaluation/bit_vertices.h"

#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/bit_blocks.h"
#include "runtime/core/tables/operands.h"

#include <mutex>

namespace spc {
namespace {

/// Of the points that one call evaluates, and that one thread should have.
constexpr unsigned stretchBits = 15, bitGrainBits = 19;

/// The stretches of 2^`bits` assignments of `mask` that come before the padding of its highest variable.
uint64_t usedStretches(const abi::Summand& summand, uint64_t mask, unsigned bits) {
  uint64_t last = 0;
  for (const abi::Variable& variable : summand.variables)
    last |= (variable.size - 1) << variable.firstBit;
  return (extractBits(last, mask) >> bits) + 1;
}

/// A stretch of the table at a time, to which each assignment of the summed bits adds its terms.
void sumAcrossStretches(const WritableTable& out, const abi::TablePlan& plan,
                        const std::vector<Strided>& operands) {
  const abi::Summand& summand = plan.summand;
  BitBlocks blocks(out.field(), plan.onBits, operands, bitPositions(summand.freeMask()));
  unsigned bits = std::min<unsigned>(plan.bits, stretchBits);
  uint64_t size = powerOfTwo(bits), bytes = std::max(size / 8, lineBytes);
  auto isReal = [&](uint64_t term) {
    return std::ranges::none_of(summand.variables,
                                [&](const auto& variable) { return variable.isPaddingAt(term); });
  };
  uint64_t grain = powerOfTwo(bitGrainBits) >> bits >> summand.summedBits;
  parallelFor(usedStretches(summand, summand.freeMask(), bits), grain, [&](uint64_t begin, uint64_t end) {
    BitBlocks::Room room = blocks.room();
    WritableBuffer terms(summand.summedBits != 0 ? bytes : 0, Contents::Any);
    for (uint64_t first = begin * size; first < end * size; first += size) {
      uint8_t* target = out.bits() + first / 8;
      blocks.evaluate(room, 0, first, size, std::array{target});
      for (uint64_t term = 1; term <= summand.summedMask(); ++term) {
        if (!isReal(term))
          continue;
        blocks.evaluate(room, term, first, size, std::array{terms.data()});
        xorLines(out.field(), target, target, terms.data(), bytes);
      }
    }
  });
  // A circuit's constants also fill the part of a line that lies past a short table.
  for (uint64_t position = out.size(); position < lineLength; ++position)
    out.bits()[position / 8] &= ~(1U << position % 8);
}

/// The terms of each entry lie side by side, and the entry is their parity.
void sumWithinStretches(const WritableTable& out, const abi::TablePlan& plan,
                        const std::vector<Strided>& operands) {
  const abi::Summand& summand = plan.summand;
  BitBlocks blocks(out.field(), plan.onBits, operands, bitPositions(lowMask(summand.bits)));
  unsigned bits = std::min<unsigned>(summand.bits, stretchBits);
  uint64_t size = powerOfTwo(bits), terms = std::min(size, powerOfTwo(summand.summedBits));
  std::mutex merging;
  parallelFor(usedStretches(summand, lowMask(summand.bits), bits), powerOfTwo(bitGrainBits - bits),
              [&](uint64_t begin, uint64_t end) {
                BitBlocks::Room room = blocks.room();
                WritableBuffer values(std::max(size / 8, lineBytes), Contents::Any);
                std::span<const uint64_t> limbs = values.as<uint64_t>();
                for (uint64_t first = begin * size; first < end * size; first += size) {
                  blocks.evaluate(room, 0, first, size, std::array{values.data()});
                  std::lock_guard lock(merging);
                  for (uint64_t at = 0; at < size; at += terms) {
                    uint64_t mixed = 0, entry = (first + at) >> summand.summedBits;
                    for (uint64_t limb = at / 64; 64 * limb < at + terms; ++limb)
                      mixed ^= limbs[limb];
                    out.bits()[entry / 8] ^= __builtin_parityll(mixed >> at % 64 & lowMask(terms))
                                             << entry % 8;
                  }
                }
              });
}

/// Whether the largest operand's adjacent entries belong to one sum, or the table is less than a line.
bool sumsAdjacentEntries(const abi::TablePlan& plan, const std::vector<Strided>& operands) {
  if (plan.summand.summedBits == 0 || operands.empty())
    return false;
  const Strided& largest =
      *std::ranges::max_element(operands, {}, [](const Strided& each) { return std::popcount(each.mask); });
  return plan.bits < lineBits || largest.strides[0] == 1;
}

} // namespace

Table evaluateOnBits(const TableStore& store, const abi::TablePlan& plan) {
  std::vector<Strided> operands = bitOperands(store, plan.summand);
  const std::vector<abi::BitCircuit::Node>& nodes = plan.onBits.nodes;
  if (plan.summand.summedBits == 0 && nodes.size() == 1 && nodes[0].op == abi::BitCircuit::Op::Operand)
    if (std::optional<Table> copied = sliceInOrder(operands[nodes[0].a], bitPositions(lowMask(plan.bits)));
        copied && copied->firstBit() == 0)
      return *copied;
  bool sumsWithin = sumsAdjacentEntries(plan, operands);
  bool writesAll = !sumsWithin && plan.bits >= lineBits &&
                   std::ranges::none_of(plan.summand.variables, &abi::Variable::isPadded);
  WritableTable out(store.field(), abi::packedBits, powerOfTwo(plan.bits),
                    writesAll ? Contents::Any : Contents::Zero);
  (sumsWithin ? sumWithinStretches : sumAcrossStretches)(out, plan, operands);
  return out;
}

} // namespace spc

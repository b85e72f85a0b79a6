#pragma once

#include "runtime/abi/bit_plan.h"
#include "runtime/core/algebra/bit_reader.h"

#include <deque>

namespace spc {

/// out = a xor b, on whole lines. `out` may be an argument.
void xorLines(const Field& field, uint8_t* out, const uint8_t* a, const uint8_t* b, uint64_t bytes);

/// Evaluates a circuit on operands that hold bits, a block of points at a time.
class BitBlocks {
public:
  /// The points come with their bits in this order, lowest first.
  BitBlocks(const Field& field, const abi::BitCircuit& circuit, const std::vector<Strided>& operands,
            const std::vector<unsigned>& order);

  /// What one thread needs for `evaluate`.
  struct Room {
    WritableBuffer blocks;
    std::vector<const uint8_t*> values;
  };
  Room room() const;

  /// Writes each result to its place, for a range of points that is given as to BitReader::read. It writes at
  /// least a line.
  void evaluate(Room& room, uint64_t fixed, uint64_t begin, uint64_t count,
                std::span<uint8_t* const> places) const;

private:
  const Field& field_;
  const abi::BitCircuit& circuit_;
  std::deque<BitReader> readers_;
  /// By node: which of a room's blocks it writes. A block serves again once nothing will read it.
  std::vector<uint32_t> blockOf_;
  uint32_t blocks_ = 0;
  uint64_t blockSize_;
};

} // namespace spc

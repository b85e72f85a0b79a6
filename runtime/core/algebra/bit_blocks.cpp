#include "runtime/core/algebra/bit_blocks.h"

namespace spc {

void xorLines(const Field& field, uint8_t* out, const uint8_t* a, const uint8_t* b, uint64_t bytes) {
  field.run(abi::Batch::Add, {out}, {{a}, {b}}, bytes / field.wordBytes());
}

BitBlocks::BitBlocks(const Field& field, const abi::BitCircuit& circuit, const std::vector<Strided>& operands,
                     const std::vector<unsigned>& order)
    : field_(field), circuit_(circuit), blockOf_(circuit.nodes.size()) {
  using Op = abi::BitCircuit::Op;
  // A few blocks of this size stay in the first cache.
  constexpr unsigned mostBlockBits = 15;
  blockSize_ = powerOfTwo(std::clamp<unsigned>(order.size(), lineBits, mostBlockBits));
  for (const Strided& operand : operands)
    readers_.emplace_back(operand, order);

  auto readsNodes = [&](size_t id) {
    return circuit.nodes[id].op == Op::Xor || circuit.nodes[id].op == Op::And;
  };
  std::vector<size_t> lastRead(circuit.nodes.size());
  for (size_t id = 0; id < circuit.nodes.size(); ++id)
    if (readsNodes(id))
      lastRead[circuit.nodes[id].a] = lastRead[circuit.nodes[id].b] = id;
  for (uint32_t result : circuit.results)
    lastRead[result] = circuit.nodes.size();
  std::vector<uint32_t> unused;
  for (size_t id = 0; id < circuit.nodes.size(); ++id) {
    if (readsNodes(id)) {
      uint32_t a = circuit.nodes[id].a, b = circuit.nodes[id].b;
      if (lastRead[a] == id)
        unused.push_back(blockOf_[a]);
      if (b != a && lastRead[b] == id)
        unused.push_back(blockOf_[b]);
    }
    if (unused.empty())
      unused.push_back(blocks_++);
    blockOf_[id] = unused.back();
    unused.pop_back();
  }
}

BitBlocks::Room BitBlocks::room() const {
  return {WritableBuffer(blocks_ * blockSize_ / 8, Contents::Any),
          std::vector<const uint8_t*>(blockOf_.size())};
}

void BitBlocks::evaluate(Room& room, uint64_t fixed, uint64_t begin, uint64_t count,
                         std::span<uint8_t* const> places) const {
  using Op = abi::BitCircuit::Op;
  std::vector<const uint8_t*>& values = room.values;
  for (uint64_t done = 0; done < count; done += blockSize_) {
    uint64_t size = std::min(blockSize_, count - done), bytes = std::max(size / 8, lineBytes);
    for (size_t id = 0; const auto& [op, a, b] : circuit_.nodes) {
      size_t result = std::ranges::find(circuit_.results, id) - circuit_.results.begin();
      uint8_t* block = result < places.size() ? places[result] + done / 8
                                              : room.blocks.data() + blockOf_[id] * blockSize_ / 8;
      if (op == Op::Xor)
        xorLines(field_, block, values[a], values[b], bytes);
      else if (op == Op::And)
        field_.ops().andLines(block, values[a], values[b], nullptr, bytes / lineBytes);
      else if (op != Op::Operand)
        std::memset(block, op == Op::One ? UINT8_MAX : 0, bytes);
      values[id++] = op == Op::Operand ? readers_[a].read(fixed, begin + done, size, block) : block;
    }
    for (size_t index = 0; index < circuit_.results.size(); ++index)
      if (const uint8_t* value = values[circuit_.results[index]]; value != places[index] + done / 8)
        std::memcpy(places[index] + done / 8, value, bytes);
  }
}

} // namespace spc

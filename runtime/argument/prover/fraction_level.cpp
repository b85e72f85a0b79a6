#include "runtime/argument/prover/fraction_level.h"

#include "runtime/base/support/parallel.h"

namespace spc::argument {

Element Pair::entry(unsigned index) const {
  Element value(*field_);
  for (unsigned plane = 0; plane < field_->degree(); ++plane)
    std::memcpy(value.data() + plane * field_->wordBytes(), table(index).data + plane * planeStride_,
                field_->wordBytes());
  return value;
}

void Pair::shift(const Element& lambda, uint64_t lanes) const {
  field_->run(abi::Batch::ScaleExtension, numerators(1), {lambda.stream(), denominators(1)}, lanes, 1, true);
}

PairMemory::PairMemory(const Field& field, uint64_t lanes, uint64_t count) {
  // Planes a power of two apart would compete for the same cache sets.
  constexpr uint64_t line = 64;
  uint64_t planeStride = (lanes * field.wordBytes() / line + 1) * line;
  buffer_ = WritableBuffer(count * Pair::tables * field.degree() * planeStride, Contents::Any);
  first_ = {field, buffer_.data(), static_cast<int64_t>(planeStride)};
}

void fillLanes(const abi::OutStream& out, const Element& value, uint64_t count) {
  uint64_t wordBytes = value.field().wordBytes(), bytes = count * wordBytes;
  for (unsigned plane = 0; plane < value.field().degree() && count != 0; ++plane) {
    uint8_t* words = out.data + plane * out.planeStride;
    std::memcpy(words, value.data() + plane * wordBytes, wordBytes);
    for (uint64_t filled = wordBytes; filled < bytes; filled *= 2)
      std::memcpy(words + filled, words, std::min(filled, bytes - filled));
  }
}

void copyLanes(const abi::OutStream& out, const Table& source, uint64_t begin, uint64_t count) {
  uint64_t bytes = count * source.field().wordBytes();
  for (unsigned plane = 0; plane < source.field().degree(); ++plane) {
    if (plane < source.planes())
      source.copyWords(begin, count, out.data + plane * out.planeStride, plane);
    else
      std::memset(out.data + plane * out.planeStride, 0, bytes);
  }
}

void clearFractions(const Field& field, const Pair& pair, unsigned child, uint64_t lane, uint64_t count) {
  fillLanes(pair.numerators(child, lane), field.zero(), count);
  fillLanes(pair.denominators(child, lane), field.one(), count);
}

std::vector<bool> FractionLevel::presentWhenHalved() const {
  std::vector<bool> halved(size() / 2);
  for (uint64_t index = 0; index < halved.size(); ++index)
    halved[index] = isPresent[2 * index] || isPresent[2 * index + 1];
  return halved;
}

Pair FractionLevel::read(uint64_t index, const Pair& scratch) const {
  if (!stored.empty())
    return stored[index];
  if (!isPresent[index])
    return {};
  make(index, scratch, scratch.after(1));
  return scratch;
}

Pair FractionLevel::store(const Field& field, Pair room) {
  std::vector<Pair> places(size());
  for (uint64_t index = 0; index < size(); ++index)
    if (isPresent[index])
      places[index] = std::exchange(room, room.after(1));
  parallelFor(size(), grain, [&](uint64_t begin, uint64_t end) {
    PairMemory scratch(field, lanes, scratchPairs);
    for (uint64_t index = begin; index < end; ++index)
      if (isPresent[index])
        make(index, places[index], scratch.first());
  });
  stored = std::move(places);
  return room;
}

void FractionLevel::splitIfSingle() {
  if (size() != 1 || lanes == 1)
    return;
  lanes /= 2;
  isPresent.push_back(true);
  stored.push_back(stored[0].fromLane(lanes));
}

} // namespace spc::argument

#include "runtime/core/algebra/bit_sums.h"

#include "runtime/core/algebra/vector_ops.h"

namespace spc {
namespace {

void forEachSetBit(const uint8_t* bits, uint64_t count, const auto& visit) {
  for (uint64_t first = 0; first < count; first += 64) {
    uint64_t word = 0;
    std::memcpy(&word, bits + first / 8, sizeof word);
    for (; word != 0; word &= word - 1)
      visit(first + std::countr_zero(word));
  }
}

void addWord(uint8_t* __restrict sum, const uint8_t* __restrict term, unsigned bytes) {
  constexpr unsigned usualBytes = 16;
  for (unsigned i = 0; bytes == usualBytes && i < usualBytes; ++i)
    sum[i] ^= term[i];
  for (unsigned i = 0; bytes != usualBytes && i < bytes; ++i)
    sum[i] ^= term[i];
}

/// Entry i + j * |low| is low[i] * high[j].
Table outerProduct(const Table& low, const Table& high) {
  WritableTable product(low.field(), Over::Extension, low.size() * high.size(), Contents::Any);
  for (uint64_t j = 0; j < high.size(); ++j)
    scale(product.slice(j * low.size(), low.size()), high[j], low);
  return product;
}

} // namespace

void foldBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits,
                 uint64_t rowBytes) {
  unsigned bytes = out.field().wordBytes();
  for (unsigned plane = 0; plane < out.planes(); ++plane) {
    uint8_t* sums = out.word(0, plane);
    for (uint64_t row = 0; row < weights.weights().size(); ++row) {
      const uint8_t* weight = weights.weights().word(row, plane);
      forEachSetBit(bits + row * rowBytes, out.size(),
                    [&](uint64_t column) { addWord(sums + column * bytes, weight, bytes); });
    }
  }
}

void weighBitRows(const WritableTable& out, const BitWeights& weights, const uint8_t* bits,
                  uint64_t rowBytes) {
  unsigned bytes = out.field().wordBytes();
  out.clear();
  for (unsigned plane = 0; plane < out.planes(); ++plane) {
    const uint8_t* first = weights.weights().word(0, plane);
    for (uint64_t row = 0; row < out.size(); ++row) {
      uint8_t* sum = out.word(row, plane);
      forEachSetBit(bits + row * rowBytes, weights.weights().size(),
                    [&](uint64_t column) { addWord(sum, first + column * bytes, bytes); });
    }
  }
}

BitDot::BitDot(const Table& inByte, const Table& byByte, const Table& byLine)
    : weights_(outerProduct(outerProduct(inByte, byByte), byLine)) {}

void BitDot::operator()(const WritableTable& out, uint64_t index, const uint8_t* bits) const {
  weighBitRows(out.slice(index, 1), weights_, bits, 0);
}

} // namespace spc

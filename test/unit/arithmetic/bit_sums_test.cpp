// Sums of packed bits against their definitions, in each form that this CPU can run.
#include "runtime/core/algebra/bit_sums.h"
#include "runtime/core/algebra/random.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

namespace spc::test {
namespace {

struct BitCase {
  std::string label;
  unsigned fieldBits = 128, degree = 1;
  std::string cpu = "native";
  unsigned vectorBytes = 0;
};

std::vector<BitCase> bitCases() {
  std::vector<BitCase> all = {{.label = "native"},
                              {.label = "native_256_bits", .degree = 2, .vectorBytes = 32},
                              {.label = "native_128_bits", .vectorBytes = 16},
                              {.label = "bytes", .fieldBits = 8, .degree = 3},
                              {.label = "limbs", .fieldBits = 64, .degree = 2}};
#if defined(__x86_64__)
  // None of these has GFNI, and the first cannot shuffle bytes.
  all.push_back({.label = "portable", .cpu = "x86-64"});
  if (__builtin_cpu_supports("sse4.2"))
    all.push_back({.label = "nibbles_128_bits", .cpu = "x86-64-v2"});
  if (__builtin_cpu_supports("avx2"))
    all.push_back({.label = "nibbles_256_bits", .cpu = "x86-64-v3"});
  if (__builtin_cpu_supports("avx512bw"))
    all.push_back({.label = "nibbles_512_bits", .cpu = "x86-64-v4"});
#endif
  return all;
}

class BitSums : public testing::TestWithParam<BitCase> {
protected:
  Table uniform(uint64_t size) {
    WritableTable table(field, Over::Extension, size);
    random.fill(table);
    return table;
  }

  /// Exactly as long as needed, so that a sanitiser sees a read past it.
  Bytes uniformBytes(uint64_t count) {
    Bytes bytes(count);
    random.bytes(bytes);
    return bytes;
  }

  static bool bitAt(const Bytes& bits, uint64_t index) { return (bits[index / 8] >> index % 8 & 1) != 0; }

  void checkFold(uint64_t rows, uint64_t lines, uint64_t gap) {
    uint64_t rowBytes = lines * lineBytes + gap;
    Bytes bits = uniformBytes(rows * rowBytes - gap);
    Table weights = uniform(rows);
    WritableTable out = uniform(lines * lineLength + 1).clone();
    Elements expected = out.elements();
    foldBitRows(out.slice(0, lines * lineLength), BitWeights(weights), bits.data(), rowBytes);
    for (uint64_t row = 0; const Element& weight : weights.elements()) {
      for (uint64_t column = 0; column < lines * lineLength; ++column)
        if (bitAt(bits, 8 * row * rowBytes + column))
          expected[column] += weight;
      ++row;
    }
    EXPECT_TRUE(out.elements() == expected) << "folding " << rows << " rows of " << lines << " lines";
  }

  void checkWeigh(uint64_t rows, uint64_t columns, uint64_t gap) {
    uint64_t rowBytes = columns / 8 + gap;
    Bytes bits = uniformBytes(rows * rowBytes - gap);
    std::vector<Table> weights = {uniform(columns), uniform(columns)};
    Table before = uniform(rows + 1);
    std::vector<WritableTable> outs = {before.clone(), before.clone()};
    weighBitRows(std::vector{outs[0].slice(0, rows), outs[1].slice(0, rows)},
                 std::vector{BitWeights(weights[0]), BitWeights(weights[1])}, bits.data(), rowBytes);
    for (size_t i = 0; i < outs.size(); ++i) {
      Elements expected(rows, field.zero()), byColumn = weights[i].elements();
      expected.push_back(before[rows]);
      for (uint64_t row = 0; row < rows; ++row)
        for (uint64_t column = 0; column < columns; ++column)
          if (bitAt(bits, 8 * row * rowBytes + column))
            expected[row] += byColumn[column];
      EXPECT_TRUE(outs[i].elements() == expected) << "weighing " << rows << " rows of " << columns;
    }
  }

  void checkDot(uint64_t lines) {
    Bytes bits = uniformBytes(lines * lineBytes);
    Table inByte = uniform(8), byByte = uniform(lineBytes), byLine = uniform(lines);
    WritableTable out = uniform(3).clone();
    Elements expected = {out[0], field.zero(), out[2]};
    BitDot(inByte, byByte, byLine)(out, 1, bits.data());
    for (uint64_t x = 0; x < lines * lineLength; ++x)
      if (bitAt(bits, x))
        expected[1] += inByte[x % 8] * byByte[x / 8 % lineBytes] * byLine[x / lineLength];
    EXPECT_TRUE(out.elements() == expected) << lines << " lines";
  }

  LoadedProgram loaded{
      abi::FieldSpec::extend(abi::BaseField::binary(GetParam().fieldBits), GetParam().degree),
      {.cpu = GetParam().cpu, .vectorBytes = GetParam().vectorBytes}};
  const Field& field = loaded.field();
  CipherRandom random{Digest{}};
};

TEST_P(BitSums, AgreeWithTheirDefinitions) {
  for (uint64_t rows : {1, 8, 13, 24, 64, 301})
    for (uint64_t lines : {1, 5})
      checkFold(rows, lines, rows % 3);
  checkFold(3, 37, 0);
  for (uint64_t rows : {1, 64, 131})
    for (uint64_t columns : {128, 384, 512, 2176})
      checkWeigh(rows, columns, rows % 3);
  for (uint64_t lines : {1, 2, 3, 64})
    checkDot(lines);
}

INSTANTIATE_TEST_SUITE_P(Forms, BitSums, testing::ValuesIn(bitCases()),
                         [](const testing::TestParamInfo<BitCase>& info) { return info.param.label; });

} // namespace
} // namespace spc::test

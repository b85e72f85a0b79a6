// The table routines against their definitions, entry by entry.
#include "runtime/argument/commitment/code.h"
#include "runtime/argument/prover/encoder.h"
#include "runtime/core/algebra/factor.h"
#include "runtime/core/algebra/join.h"
#include "runtime/core/algebra/multilinear.h"
#include "runtime/core/algebra/random.h"
#include "runtime/core/algebra/tiles.h"
#include "runtime/core/algebra/vector_ops.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

#include <mutex>
#include <numeric>
#include <random>
#include <set>

namespace spc::test {
namespace {

class Tables : public testing::Test {
protected:
  static const Field& field() {
    static const LoadedProgram loaded(abi::FieldSpec::extend(*abi::BaseField::named("goldilocks"), 2));
    return loaded.field();
  }

  Table randomTable(Over over, uint64_t size) {
    WritableTable table(field(), over, size);
    random.fill(table);
    return table;
  }

  static Element weightOf(const Elements& point, uint64_t mask, uint64_t at) {
    Element weight = field().one();
    for (unsigned bit : bitPositions(mask))
      weight *= (at >> bit & 1) != 0 ? point[bit] : field().one() - point[bit];
    return weight;
  }

  CipherRandom random{Digest{}};
  std::mt19937_64 choices{1};
};

TEST_F(Tables, TheFirstNonZeroEntryIsFoundInAnyBlockAndPlane) {
  WritableTable table(field(), Over::Extension, 2500);
  EXPECT_TRUE(isAllZero(table));
  EXPECT_EQ(firstNonZero(table), std::nullopt);
  for (uint64_t position : {2499, 2048, 1024, 1023, 0}) {
    table.plane(position % 2).set(position, field().one());
    EXPECT_FALSE(isAllZero(table));
    EXPECT_EQ(firstNonZero(table), position);
  }
}

TEST_F(Tables, ContractionIsTheExtensionInAnyOrderOfBits) {
  constexpr unsigned bits = 14;
  Elements point = randomTable(Over::Extension, bits).elements();
  for (uint64_t mask : {0x3fffU, 0x3f80U, 0x007fU, 0x1555U, 0x2000U, 0x0001U, 0x3ffeU}) {
    Strided strided(randomTable(mask % 2 == 0 ? Over::Base : Over::Extension, powerOfTwo(bits)),
                    lowMask(bits));
    std::rotate(strided.strides.begin(), strided.strides.begin() + choices() % 2 * 5,
                strided.strides.begin() + bits);
    uint64_t rest = lowMask(bits) & ~mask;
    Elements expected(powerOfTwo(std::popcount(rest)), field().zero());
    for (uint64_t at = 0; at < powerOfTwo(bits); ++at)
      expected[extractBits(at, rest)] += weightOf(point, mask, at) * strided.table[strided.position(at)];
    EXPECT_TRUE(arrange(contract(strided, mask, point), rest).elements() == expected) << mask;
  }
}

TEST_F(Tables, ArrangingFollowsPartsAndRepeatsAbsentBits) {
  Strided strided(randomTable(Over::Extension, 4096), 0);
  strided.mask = 0b1111'0111'1000;
  strided.setStrides(0b0111'1000, 1);
  strided.parts.push_back({0b1111'0000'0000, {}, 48, 11});
  for (const std::vector<unsigned>& order :
       {bitPositions(0xfff), bitPositions(0xff8), {8, 3, 0, 9, 10, 4, 5, 6, 11}}) {
    Table arranged = arrange(strided, order);
    for (uint64_t index = 0; index < arranged.size(); ++index) {
      uint64_t at = 0;
      for (unsigned bit : bitPositions(index))
        at |= powerOfTwo(order[bit]);
      Element expected = (at >> 8) < 11 ? strided.table[(at >> 8) * 48 + (at >> 3 & 15)] : field().zero();
      ASSERT_TRUE(arranged[index] == expected) << index;
    }
  }
}

TEST_F(Tables, ASparseFactorFoldsAndContractsAsItsDenseForm) {
  constexpr uint64_t mask = 0b1'1101'1011'0110;
  std::vector<uint64_t> keys(200);
  for (uint64_t& key : keys)
    key = choices() & mask;
  Factor sparse = Factor::sparse(mask, keys, randomTable(Over::Base, keys.size())),
         dense{mask, sparse.dense()};
  Elements point = randomTable(Over::Extension, 13).elements();
  Table contracted = arrange(contract({dense.values, mask}, 0x0f0, point), mask & ~uint64_t{0x0f0});
  for (bool staysSparse : {false, true})
    EXPECT_TRUE(sparse.contract(0x0f0, point, staysSparse).dense().elements() == contracted.elements());
  for (const Element& coordinate : std::span(point).first(std::popcount(mask))) {
    sparse = sparse.foldHighest(coordinate);
    dense = dense.foldHighest(coordinate);
    ASSERT_TRUE(sparse.dense().elements() == dense.values.elements());
  }
}

TEST_F(Tables, AJoinVisitsEachCommonPointOnce) {
  constexpr uint64_t mask = 0xffff;
  std::vector<Support> supports;
  for (uint64_t bits : {0x003fU, 0x0ffcU, 0x0c03U, 0x0ff0U}) {
    std::set<uint64_t> keys;
    for (unsigned i = 0; i < 40; ++i)
      keys.insert(choices() & bits);
    supports.push_back({bits, {keys.begin(), keys.end()}});
  }
  std::multiset<uint64_t> expected, visited;
  for (uint64_t point = 0; point <= mask; ++point)
    if (std::ranges::all_of(
            supports, [&](const Support& s) { return std::ranges::binary_search(s.keys, point & s.mask); }))
      expected.insert(point);
  std::mutex visiting;
  join(supports, mask, {}, [&](std::span<const uint64_t> points) {
    std::lock_guard lock(visiting);
    visited.insert(points.begin(), points.end());
  });
  EXPECT_FALSE(expected.empty());
  EXPECT_EQ(visited, expected);
}

TEST(Join, VisitsNoPadding) {
  // Six variables of size 3, and one of size 600, which no level of eight bits holds.
  std::vector<abi::Variable> variables = {{.firstBit = 0, .bits = 10, .size = 600}};
  for (uint8_t first = 10; first < 22; first += 2)
    variables.push_back({.firstBit = first, .bits = 2, .size = 3});
  std::mutex visiting;
  std::vector<uint64_t> visited;
  join({}, lowMask(22), variables, [&](std::span<const uint64_t> points) {
    std::lock_guard lock(visiting);
    visited.insert(visited.end(), points.begin(), points.end());
  });
  std::ranges::sort(visited);
  EXPECT_EQ(visited.size(), 600 * 729U);
  EXPECT_EQ(std::ranges::adjacent_find(visited), visited.end());
  for (const abi::Variable& variable : variables)
    EXPECT_TRUE(std::ranges::none_of(visited, [&](uint64_t point) { return variable.isPaddingAt(point); }));
}

TEST_F(Tables, ACodewordIsEachRowAtDistinctNonZeroPoints) {
  struct Shape {
    uint64_t rows, columns, blinders;
    unsigned codeBits;
  };
  for (auto [rows, columns, blinders, codeBits] :
       {Shape{1, 1, 9, 5}, {1, 13, 40, 7}, {8, 512, 30, 10}, {4, 16, 0, 6}}) {
    Table message = randomTable(Over::Extension, rows * columns),
          extra = randomTable(Over::Extension, rows * blinders);
    Table codeword = argument::encodeRows(message, extra, rows, codeBits);
    std::vector<uint64_t> positions(powerOfTwo(codeBits));
    std::iota(positions.begin(), positions.end(), 0);
    Table points = argument::codePoints(field(), positions);
    std::set<std::string> distinct = {"0"};
    for (uint64_t position : positions) {
      EXPECT_TRUE(distinct.insert(points[position].toString()).second);
      uint64_t row = position % rows;
      Element value = field().zero();
      for (uint64_t j = columns + blinders; j-- > 0;)
        value = value * points[position] +
                (j < columns ? message[j * rows + row] : extra[(j - columns) * rows + row]);
      ASSERT_TRUE(codeword[position * rows + row] == value) << columns << " columns, position " << position;
    }
  }
}

template <class T>
concept WritesEntries =
    requires(const T& table, Element value) { table.set(0, value); } ||
    requires(const T& table) { table.assign(table); } || requires(const T& table) { table.clear(); } ||
    requires(const T& table) { *table.word(0) = 0; } ||
    requires(const T& table) { *table.stream().data = 0; } ||
    requires(const T& table) { add(table, table, table); } ||
    requires(const T& table, Random& random) { random.fill(table); } ||
    requires(const T& table) { table.field().run(abi::Batch::Add, table.stream(), {}, 1); };

template <class T>
concept WritesBytes = requires(const T& buffer) { *buffer.data() = 0; } || requires(const T& buffer) {
  buffer.template as<int>()[0] = 0;
} || std::constructible_from<WritableTable, const Field&, T>;

// Read access never turns into write access unasked: not directly, by a copy, or by a part.
static_assert(WritesEntries<WritableTable> && !WritesEntries<Table>);
static_assert(WritesEntries<decltype(WritableTable().slice(0, 0))> &&
              !WritesEntries<decltype(Table().slice(0, 0))>);
static_assert(WritesEntries<decltype(WritableTable().plane(0))> &&
              !WritesEntries<decltype(Table().plane(0))>);
static_assert(std::convertible_to<WritableTable, Table> && !std::constructible_from<WritableTable, Table>);
static_assert(WritesBytes<WritableBuffer> && !WritesBytes<Buffer>);
static_assert(std::convertible_to<WritableBuffer, Buffer> &&
              !std::constructible_from<WritableBuffer, Buffer>);

TEST(Buffers, AreWrittenInPlaceOnlyWhenNothingElseReadsThem) {
  WritableBuffer filled(3);
  filled.data()[1] = 7;
  Buffer kept = std::move(filled);
  const uint8_t* memory = kept.data();

  WritableBuffer copy = Buffer(kept).intoWritable();
  EXPECT_EQ(copy.data()[1], 7);
  copy.data()[1] = 8;
  EXPECT_EQ(kept.data()[1], 7);
  EXPECT_EQ(std::move(kept).intoWritable().data(), memory);
}

TEST(Buffers, ReusedMemoryIsZeroAndNeverShared) {
  std::vector<Buffer> held;
  std::mt19937_64 choices(1);
  for (unsigned turn = 1; turn < 250; ++turn) {
    WritableBuffer buffer(choices() % (1 << 19) + 1);
    std::span<uint8_t> bytes(buffer.data(), buffer.size());
    ASSERT_TRUE(bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
    std::memset(bytes.data(), static_cast<int>(turn), bytes.size());
    held.push_back(buffer);
    if (held.size() > 8) {
      auto victim = held.begin() + static_cast<ptrdiff_t>(choices() % held.size());
      ASSERT_EQ(std::memcmp(victim->data(), victim->data() + 1, victim->size() - 1), 0);
      held.erase(victim);
    }
  }
}

} // namespace
} // namespace spc::test

// The encoder against each row's polynomial, and the tree of columns against a plain Merkle tree.
#include "compiler/plan/schedule/narrow_kernels.h"
#include "runtime/abi/commitment_schedule.h"
#include "runtime/argument/commitment/code.h"
#include "runtime/argument/prover/column_tree.h"
#include "runtime/argument/prover/query_weights.h"
#include "runtime/base/support/bits.h"
#include "runtime/base/support/parallel.h"
#include "runtime/core/algebra/univariate.h"
#include "runtime/core/algebra/vector_ops.h"
#include "test/support/jit/jit.h"

#include <gtest/gtest.h>

#include <atomic>
#include <numeric>
#include <set>

namespace spc::test {
namespace {

using argument::Codeword;

const Field& fieldNamed(const std::string& name, unsigned vectorBytes = 0) {
  static std::map<std::pair<std::string, unsigned>, LoadedProgram> loaded;
  abi::BaseField base = name.starts_with("binary") ? abi::BaseField::binary(std::stoi(name.substr(7)))
                                                   : *abi::BaseField::named(name);
  plan::Plan plan;
  plan.interface.field = abi::FieldSpec::extend(base, name == "bn254" ? 1 : 2);
  if (!base.isBinary)
    plan.evaluation.narrowKernels = {plan::planNarrowKernels(base, {.bytes = 1}, plan.functions)};
  return loaded.try_emplace({name, vectorBytes}, plan, codegen::Options{.vectorBytes = vectorBytes})
      .first->second.field();
}

Table uniform(const Field& field, Over over, uint64_t size) {
  static CipherRandom random{Digest{}};
  WritableTable table(field, over, size);
  random.fill(table);
  return table;
}

Table smallIntegers(const Field& field, uint64_t size) {
  WritableTable table(field, abi::Storage{.bytes = 1}, size);
  CipherRandom(Digest{}, size).bytes({table.entry(0), size});
  return table;
}

/// The first and the last position, and some between.
std::vector<uint64_t> somePositions(unsigned codeBits, uint64_t count) {
  std::set<uint64_t> positions = {0, 1, lowMask(codeBits)};
  for (uint64_t i = 1; i < count; ++i)
    positions.insert(i * 0x9e3779b97f4a7c15 >> (64 - codeBits));
  return {positions.begin(), positions.end()};
}

/// The basis by its definition, and with no twiddles: W_(i+1) is the square of W_i in a prime field. In a
/// binary one it is W_i (W_i + 1), divided by its value at point 2^(i+1).
class PlainBasis {
public:
  PlainBasis(const Field& field, std::vector<uint64_t> positions, uint64_t length)
      : count_(positions.size()) {
    for (unsigned bit = 0; bit <= ceilLog2(length); ++bit)
      positions.push_back(powerOfTwo(bit));
    WritableTable w = argument::codePoints(field, positions).clone();
    for (unsigned bit = 0; bit < ceilLog2(length); ++bit) {
      factors_.push_back(w.slice(0, count_).clone());
      Table before = w.clone();
      multiply(w, w, w);
      if (field.spec().base.isBinary) {
        add(w, w, before);
        scale(w, w[count_ + bit + 1].inverse(), w);
      }
    }
  }

  /// Each weight times X_j at its point.
  Table times(const Table& weights, uint64_t j) const {
    WritableTable product = weights.clone();
    for (unsigned bit : bitPositions(j))
      multiply(product, product, factors_[bit]);
    return product;
  }

private:
  uint64_t count_;
  std::vector<Table> factors_;
};

struct Rows {
  Table message, blinders;
  uint64_t rows;
  unsigned codeBits;

  Codeword encode() const { return {message, blinders, rows, codeBits}; }

  /// One row's polynomial at the points of the positions. In a binary field its blinders come first.
  Table valuesOf(uint64_t row, const std::vector<uint64_t>& positions) const {
    const Field& field = message.field();
    uint64_t columns = message.size() / rows, length = columns + blinders.size() / rows;
    uint64_t first = field.spec().base.isBinary ? length - columns : 0;
    PlainBasis basis(field, positions, length);
    Table all = ones(field, Over::Base, positions.size());
    WritableTable values(field, Over::Extension, positions.size());
    for (uint64_t j = 0; j < length; ++j)
      addScaled(values, j < columns ? message[j * rows + row] : blinders[(j - columns) * rows + row],
                basis.times(all, (first + j) % length));
    return values;
  }
};

Rows uniformRows(const Field& field, Over over, uint64_t rows, uint64_t columns, uint64_t blinders,
                 unsigned codeBits) {
  return {uniform(field, over, rows * columns), uniform(field, over, rows * blinders), rows, codeBits};
}

/// Reads some columns of the first and the last row, once among all and once as the only ones wanted.
void expectPolynomialValues(const Rows& given, bool isKept) {
  SCOPED_TRACE(testing::Message() << given.rows << " rows of " << given.message.size() / given.rows << " and "
                                  << given.blinders.size() / given.rows << ", 2^" << given.codeBits);
  Codeword codeword = given.encode();
  ASSERT_EQ(codeword.whole.has_value(), isKept);
  std::vector<uint64_t> positions = somePositions(given.codeBits, 40);
  for (uint64_t row : std::set<uint64_t>{0, given.rows - 1}) {
    Table expected = given.valuesOf(row, positions);
    for (bool wantsAll : {true, false}) {
      WritableTable found(given.message.field(), Over::Extension, positions.size());
      std::atomic<uint64_t> visited = 0;
      auto visit = [&](uint64_t first, const Table& block) {
        visited += block.size();
        for (size_t i = 0; i < positions.size(); ++i)
          if (positions[i] >= first && positions[i] < first + block.size() / given.rows)
            found.set(i, block[(positions[i] - first) * given.rows + row]);
      };
      if (wantsAll)
        codeword.forEachBlock(visit);
      else
        codeword.forBlocksAround(positions, row == 0 ? 0 : 4, visit);
      EXPECT_TRUE(haveSameEntries(found, expected)) << "row " << row << (wantsAll ? ", all" : ", some");
      EXPECT_TRUE(!wantsAll || visited == given.rows << given.codeBits);
    }
  }
}

TEST(Encoder, EveryWidthOfVectorAtAwkwardSizes) {
  const std::pair<const char*, unsigned> fields[] = {
      {"goldilocks", 16}, {"goldilocks", 32}, {"goldilocks", 64},  {"babybear", 32},    {"koalabear", 64},
      {"bn254", 0},       {"binary(32)", 0},  {"binary(128)", 16}, {"binary(128)", 32}, {"binary(128)", 64}};
  for (const auto& [name, vectorBytes] : fields) {
    SCOPED_TRACE(testing::Message() << name << " on " << vectorBytes << " bytes");
    const Field& field = fieldNamed(name, vectorBytes);
    for (uint64_t rows : {1, 2, 4, 8, 32}) {
      expectPolynomialValues(uniformRows(field, Over::Base, rows, 1, 0, 1), true);
      expectPolynomialValues(uniformRows(field, Over::Extension, rows, 3, 2, 7), true);
      expectPolynomialValues(uniformRows(field, Over::Base, rows, 1, 29, 5), true);
      expectPolynomialValues(uniformRows(field, Over::Extension, rows, 256, 41, 10), true);
      expectPolynomialValues(uniformRows(field, Over::Base, rows, 1531, 200, 11), true);
    }
  }
}

TEST(Encoder, ACodewordThatIsNotKeptAtAnyRate) {
  const Field& field = fieldNamed("goldilocks");
  withThreads(3, [&] {
    expectPolynomialValues(uniformRows(field, Over::Base, 512, 4096, 150, 13), false);
    expectPolynomialValues(uniformRows(field, Over::Base, 512, 7001, 1190, 13), false);
    expectPolynomialValues(uniformRows(field, Over::Extension, 16, 2049, 0, 17), false);
    expectPolynomialValues(uniformRows(field, Over::Extension, 1, 5, 300, 21), false);
    expectPolynomialValues(uniformRows(field, Over::Base, 4096, 3, 40, 10), false);
  });
}

TEST(Encoder, ACodewordThatIsNotKeptInOtherFields) {
  expectPolynomialValues(uniformRows(fieldNamed("koalabear", 64), Over::Extension, 64, 3000, 50, 16), false);
  expectPolynomialValues(uniformRows(fieldNamed("bn254"), Over::Base, 1024, 40, 3, 10), false);
  const Field& binary = fieldNamed("binary(128)", 64);
  withThreads(3, [&] {
    expectPolynomialValues(uniformRows(binary, Over::Base, 256, 4096, 151, 13), false);
    expectPolynomialValues(uniformRows(binary, Over::Extension, 16, 301, 2000, 16), false);
  });
}

TEST(QueryWeights, AreSumsOfTheBasisAndTheTransposeOfItsValues) {
  struct Shape {
    uint64_t first, length;
    unsigned codeBits;
    uint64_t queries;
  };
  for (const Field* field : {&fieldNamed("goldilocks"), &fieldNamed("binary(128)", 64)}) {
    for (auto [first, length, codeBits, queries] : {Shape{0, 1, 3, 2},
                                                    {5, 2, 3, 2},
                                                    {0, 77, 9, 30},
                                                    {0, 2048, 12, 200},
                                                    {201, 2048, 12, 200},
                                                    {4100, 300, 13, 400},
                                                    {0, 1 << 14, 15, 100},
                                                    {41, 23001, 15, 40},
                                                    {0, 23001, 17, 150},
                                                    {9, 9000, 20, 9}}) {
      std::vector<uint64_t> positions = somePositions(codeBits, queries);
      Table coefficients = uniform(*field, Over::Extension, positions.size());
      Table u = uniform(*field, Over::Extension, length), all = ones(*field, Over::Base, positions.size());
      WritableTable b = u.clone();
      argument::addQueryWeights(b, first, positions, coefficients);
      subtract(b, b, u);
      PlainBasis basis(*field, positions, first + length);
      for (uint64_t j = 0; j < length; ++j)
        ASSERT_TRUE(b[j] == dot(basis.times(coefficients, first + j), all)) << j << " of " << length;
      Table values = argument::Code::of(*field).basisAt(*field, positions, codeBits).evaluate(u, first);
      EXPECT_TRUE(dot(b, u) == dot(coefficients, values)) << length;
    }
  }
}

TEST(Encoder, NarrowAndStackedMessages) {
  const Field& field = fieldNamed("goldilocks");
  for (uint64_t rows : {2, 1024}) {
    Table blinders = uniform(field, Over::Base, 77 * rows);
    expectPolynomialValues({smallIntegers(field, 1301 * rows), blinders, rows, 12}, rows == 2);
    // With gaps, and with zeros at its end.
    Table stacked = Table::stacked(field, 2900 * rows,
                                   {{0, smallIntegers(field, 701 * rows)},
                                    {701 * rows, uniform(field, Over::Base, 333 * rows + 1)},
                                    {2047 * rows, smallIntegers(field, 3 * rows)}});
    expectPolynomialValues({stacked, blinders, rows, 12}, rows == 2);
  }
}

/// The root and then the opening of the positions, as merkle.h defines them.
Bytes plainOpening(const std::vector<Rows>& all, const Bytes& salts, unsigned digestBytes,
                   const std::vector<uint64_t>& positions) {
  uint64_t length = powerOfTwo(all[0].codeBits);
  std::vector<Table> codewords;
  codewords.reserve(all.size());
  for (const Rows& given : all)
    codewords.push_back(argument::encodeRows(given.message, given.blinders, given.rows, given.codeBits));
  auto append = [](Bytes& to, ByteSpan bytes) { to.insert(to.end(), bytes.begin(), bytes.end()); };
  auto leafAt = [&](uint64_t position) {
    Bytes leaf;
    append(leaf, ByteSpan(salts).subspan(position * (salts.size() / length), salts.size() / length));
    for (size_t i = 0; i < all.size(); ++i)
      for (unsigned plane = 0; plane < codewords[i].planes(); ++plane)
        append(leaf, codewords[i].slice(position * all[i].rows, all[i].rows).planeBytes(plane));
    return leaf;
  };
  std::vector<Digest> nodes(2 * length);
  auto cut = [&](uint64_t node) { return ByteSpan(nodes[node]).first(digestBytes); };
  for (uint64_t position = 0; position < length; ++position)
    nodes[length + position] = Sha256().add(Bytes{0}).add(leafAt(position)).finish();
  for (uint64_t node = length - 1; node != 0; --node)
    nodes[node] = Sha256().add(Bytes{1}).add(cut(2 * node)).add(cut(2 * node + 1)).finish();

  Bytes opening;
  append(opening, cut(1));
  std::set<uint64_t> known;
  for (uint64_t position : positions) {
    append(opening, leafAt(position));
    known.insert(length + position);
  }
  while (!known.contains(1)) {
    std::set<uint64_t> parents;
    for (uint64_t node : known) {
      if (!known.contains(node ^ 1))
        append(opening, cut(node ^ 1));
      parents.insert(node / 2);
    }
    known = parents;
  }
  return opening;
}

void expectPlainTree(const std::vector<Rows>& all, bool isSalted, unsigned digestBytes) {
  Bytes salts(isSalted ? abi::saltBytes << all[0].codeBits : 0);
  CipherRandom(Digest{}).bytes(salts);
  std::vector<Codeword> codewords;
  codewords.reserve(all.size());
  for (const Rows& given : all)
    codewords.push_back(given.encode());
  CipherRandom sameSalts(Digest{});
  argument::ColumnTree tree(codewords, isSalted ? &sameSalts : nullptr, digestBytes);

  argument::Conduct conduct;
  argument::ProvingTranscript transcript(all[0].message.field(), conduct);
  std::vector<uint64_t> positions = somePositions(all[0].codeBits, 30);
  transcript.send(tree.rootBytes());
  tree.open(transcript, positions);
  EXPECT_TRUE(transcript.takeProof() == plainOpening(all, salts, digestBytes, positions))
      << all[0].rows << " rows, 2^" << all[0].codeBits << " columns, digests of " << digestBytes;
}

TEST(ColumnTree, IsThePlainMerkleTree) {
  const Field& field = fieldNamed("goldilocks");
  auto withMaskAndPad = [&](uint64_t rows, uint64_t columns, unsigned codeBits) {
    return std::vector{uniformRows(field, Over::Base, rows, columns, 3, codeBits),
                       uniformRows(field, Over::Extension, 1, columns, 3, codeBits),
                       uniformRows(field, Over::Extension, 1, 2, 3, codeBits)};
  };
  expectPlainTree({uniformRows(field, Over::Base, 1, 1, 0, 1)}, false, 32);
  for (unsigned digestBytes : {16, 25, 27, 28, 32}) {
    expectPlainTree(withMaskAndPad(2, 3, 3), true, digestBytes);
    expectPlainTree({uniformRows(field, Over::Extension, 32, 50, 0, 10)}, false, digestBytes);
  }
  // The codeword, or the lowest nodes, or both are not kept.
  ASSERT_TRUE(abi::unkeptMerkleHeight(12) == 0 && abi::unkeptMerkleHeight(16) != 0);
  withThreads(3, [&] {
    expectPlainTree(withMaskAndPad(1024, 1500, 12), true, 26);
    expectPlainTree(withMaskAndPad(2, 1500, 16), true, 32);
    expectPlainTree(withMaskAndPad(64, 40000, 16), true, 26);
  });
}

} // namespace
} // namespace spc::test

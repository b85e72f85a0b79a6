#include "runtime/abi/opening_search.h"
#include "runtime/argument/commitment/code.h"
#include "runtime/base/support/bits.h"
#include "runtime/core/algebra/vector_ops.h"

#include <mutex>

// The code of a binary field, after Lin, Chung and Han ("Novel Polynomial Basis and Its Application to
// Reed-Solomon Erasure Codes"). The point of position c is the element that c spells, so the first 2^i points
// are a subspace over GF(2). W_i is zero on that subspace, and 1 at the next point:
//
//     W_0 = X,   and   W_(i+1) = W_i (W_i + 1), divided by its value at point 2^(i+1).
//
// Squaring is linear over GF(2), and so is each W_i. It is therefore constant on a block of 2^i positions,
// and if it is s on one half of a block twice as long, it is s + 1 on the other.
//
// A row's blinders are its lowest coefficients. B of those span all polynomials of degree below B, so they
// make any B values uniform. The highest would not: after 2^i entries, for one, they are all multiples of
// W_i, and hide nothing at the first 2^i points.
namespace spc::argument {
namespace {

/// Calls `work` with the unsigned integer type that has the size of a word.
void withWordType(const Field& field, const auto& work) {
  switch (field.wordBytes()) {
  case 1:
    return work(uint8_t{});
  case 4:
    return work(uint32_t{});
  case 8:
    return work(uint64_t{});
  default:
    SPC_ASSERT(field.wordBytes() == sizeof(__uint128_t));
    return work(__uint128_t{});
  }
}

class AdditiveCode final : public Code {
public:
  explicit AdditiveCode(const Field& field) : mostBits_(abi::mostCodeBitsOver(field.spec().base)) {
    WritableTable values(field, Over::Base, mostBits_), squares = values.clone();
    for (unsigned j = 0; j < mostBits_; ++j)
      values.set(j, field.nth(powerOfTwo(j)));
    // An inversion is hundreds of products, so all the divisions share one.
    Elements divisors, before = {field.one()};
    std::vector<WritableTable> undivided;
    for (unsigned i = 0; i < mostBits_; ++i) {
      undivided.push_back(values.clone());
      divisors.push_back(values[i]);
      before.push_back(before.back() * divisors[i]);
      scale(squares, divisors[i], values);
      multiply(values, values, values);
      add(values, values, squares);
    }
    Element inverse = before.back().inverse();
    for (unsigned i = mostBits_; i-- > 0; inverse *= divisors[i]) {
      scale(values, inverse * before[i], undivided[i]);
      for (unsigned j = 0; j < mostBits_; ++j)
        std::memcpy(&atBit_[i][j], values.word(j), field.wordBytes());
    }
  }

  RowLayout layout(uint64_t, uint64_t blinders) const override {
    return {.firstEntry = blinders, .firstBlinder = 0, .spare = blinders - 1};
  }

  BasisValues basisAt(const Field& field, std::span<const uint64_t> positions, unsigned bits) const override {
    SPC_ASSERT(bits <= mostBits_);
    std::vector<Table> factors;
    for (unsigned bit = 0; bit < bits; ++bit) {
      WritableTable values(field, Over::Base, positions.size(), Contents::Any);
      withWordType(field, [&]<class Word>(Word) {
        auto* value = reinterpret_cast<Word*>(values.word(0));
        for (uint64_t position : positions) {
          Word sum = 0;
          for (uint64_t rest = position & ~lowMask(bit); rest != 0; rest &= rest - 1)
            sum ^= static_cast<Word>(atBit_[bit][std::countr_zero(rest)]);
          *value++ = sum;
        }
      });
      factors.push_back(values);
    }
    return BasisValues(std::move(factors));
  }

  /// Where there are m blocks of one size, entry m + b is the s that splits block b.
  Table twiddles(const Field& field, unsigned codeBits) const override {
    SPC_ASSERT(codeBits <= mostBits_);
    WritableTable table(field, Over::Base, powerOfTwo(codeBits), Contents::Any);
    withWordType(field, [&]<class Word>(Word) {
      for (unsigned bit = 0; bit < codeBits; ++bit) {
        auto* byBlock = reinterpret_cast<Word*>(table.word(table.size() >> (bit + 1)));
        byBlock[0] = 0;
        for (uint64_t j = bit + 1, filled = 1; j < codeBits; ++j, filled *= 2)
          for (uint64_t block = 0; block < filled; ++block)
            byBlock[filled + block] = byBlock[block] ^ static_cast<Word>(atBit_[bit][j]);
      }
    });
    return table;
  }

  Element basisAt(const Table& twiddles, unsigned bit, uint64_t position) const override {
    Element s = twiddles[(twiddles.size() + position) >> (bit + 1)];
    return (position >> bit) % 2 == 0 ? s : s + s.field().one();
  }

  void split(const Table& twiddles, const Blocks& blocks, uint64_t begin, uint64_t end) const override {
    const Field& field = twiddles.field();
    field.ops().butterflies(blocks.words + begin * field.wordBytes(),
                            twiddles.word((twiddles.size() >> blocks.bits) + blocks.first), blocks.count,
                            blocks.size / 2, end - begin, field.ops().context);
  }

  void join(const WritableTable& left, const WritableTable& right, const Element& factor,
            bool isOfLeft) const override {
    add(left, left, right);
    addScaled(right, isOfLeft ? factor : factor + factor.field().one(), left);
  }

private:
  unsigned mostBits_;
  /// W_i at position 2^j, as a word.
  std::array<std::array<__uint128_t, abi::mostCodeBits>, abi::mostCodeBits> atBit_{};
};

} // namespace

// A code holds only words, so it may outlive the field that it was made with.
const Code& additiveCode(const Field& field) {
  static std::mutex making;
  static std::map<mpz_class, AdditiveCode> byModulus;
  std::lock_guard lock(making);
  return byModulus.try_emplace(field.spec().base.modulus, field).first->second;
}

} // namespace spc::argument

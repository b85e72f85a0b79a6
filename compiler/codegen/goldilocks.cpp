#include "compiler/codegen/arithmetic.h"

#include <llvm/IR/IntrinsicsX86.h>

namespace spc::codegen {
namespace {

// p = t^2 - t + 1 for t = 2^32, so t^2 = t - 1 and t^3 = -1. A product is four 32-bit products in
// three columns, of weights 1, t and t^2. A column keeps its wrapping sum and the sum of its terms'
// high halves, which together give its exact value with no carries.
class Goldilocks final : public Arithmetic {
public:
  Goldilocks(Emitter& ir, const abi::BaseField& field, unsigned lanes) : Arithmetic(ir, field, 64, lanes) {}

  Value* add(Value* a, Value* b) override { return subtract(a, ir.CreateSub(number(prime), b)); }

  Value* subtract(Value* a, Value* b) override {
    // AVX-512 adds under a mask in one instruction.
    if (lanes() == avx512Lanes) {
      Value* difference = ir.CreateSub(a, b);
      return ir.CreateSelect(ir.CreateICmpULT(a, b), ir.CreateAdd(difference, number(prime)), difference);
    }
    Value* borrow = ir.CreateSExt(ir.CreateICmpULT(a, b), type());
    return ir.CreateSub(ir.CreateSub(a, b), high(borrow));
  }

  Value* dot(const Products& products, const Values& addends) override {
    // Past this many terms, its columns could overflow.
    constexpr size_t mostTermsOf52Bits = 128;
    if (uses52Bits() && !products.empty() && products.size() + addends.size() <= mostTermsOf52Bits)
      return dotBy52Bits(products, addends);
    return products.empty() ? sum(addends) : reduceHalves(accumulateHalves(emptySum(), products, addends));
  }

  // For a factor f, let u = f t and v = f - u, which is -f t^2. A word a0 + t a1 times f is then
  //
  //     (a0 u - a1 v) / t  =  a0 u1 - a1 v1 + d / t,   for d = a0 u0 - a1 v0.
  //
  // As 1 / t = 1 - t, the last term is d1 - (t - 1) d0. Each product of two halves is below p, with room for
  // d1.
  Multiplier multiplier(Value* factor) override {
    Value* u = add(ir.CreateShl(factor, 32), ir.CreateMul(high(factor), number(lowHalf)));
    Value* v = subtract(factor, u);
    // Frozen, the constant stays in a register, and its product is one instruction and not three.
    return {u, high(u), v, high(v), ir.CreateFreeze(number(lowHalf))};
  }

  Value* multiplyBy(Value* a, const Multiplier& factor) override {
    Value *a0 = low(a), *a1 = high(a);
    Value* d = subtract(ir.CreateMul(a0, low(factor[0])), ir.CreateMul(a1, low(factor[2])));
    Value* added = ir.CreateAdd(ir.CreateMul(a0, low(factor[1])), high(d));
    return subtract(subtract(added, ir.CreateMul(a1, low(factor[3]))), ir.CreateMul(low(d), low(factor[4])));
  }

  Wide emptySum() override { return Wide(6, number(0)); }

  Wide accumulate(Wide sum, const Products& products, const Values& addends) override {
    if (!uses52Bits())
      return accumulateHalves(std::move(sum), products, addends);
    return products.size() + addends.size() <= mostTermsPerTurn
               ? accumulate52Bits(std::move(sum), products, addends)
               : accumulate52Bits(std::move(sum), {}, {dot(products, addends)});
  }

  Value* reduce(const Wide& sum) override { return uses52Bits() ? reduce52Bits(sum) : reduceHalves(sum); }

  uint64_t mostTurns() const override { return uses52Bits() ? mostTermsPerSum / mostTermsPerTurn : 0; }

private:
  static constexpr uint64_t prime = 0xffffffff00000001, lowHalf = 0xffffffff;
  static constexpr unsigned avx512Lanes = 8;
  /// So many terms of 52 bits fill 63.
  static constexpr uint64_t mostTermsPerSum = 2048, mostTermsPerTurn = 8;

  bool uses52Bits() const { return lanes() == avx512Lanes && ir.target.multiplies52Bits(); }

  Wide accumulateHalves(Wide sum, const Products& products, const Values& addends) {
    auto addTo = [&](unsigned column, Value* term) {
      sum[2 * column] = plus(sum[2 * column], term);
      sum[2 * column + 1] = plus(sum[2 * column + 1], high(term));
    };
    for (const auto& factors : products) {
      auto [a, b] = longerFirst(factors);
      Value *a0 = low(a), *a1 = high(a), *b0 = low(b), *b1 = high(b);
      // These terms are so short and few that their sum does not wrap.
      if (bitsOf(b) <= 16) {
        sum[0] = plus(sum[0], ir.CreateMul(a0, b0));
        sum[2] = plus(sum[2], ir.CreateMul(a1, b0));
        continue;
      }
      addTo(0, ir.CreateMul(a0, b0));
      addTo(1, ir.CreateMul(a1, b0));
      if (bitsOf(b) > 32) {
        addTo(1, ir.CreateMul(a0, b1));
        addTo(2, ir.CreateMul(a1, b1));
      }
    }
    for (Value* addend : addends)
      addTo(0, addend);
    return sum;
  }

  Value* reduceHalves(const Wide& sum) {
    auto lows = [&](unsigned column) {
      return ir.CreateSub(sum[2 * column], ir.CreateShl(sum[2 * column + 1], 32));
    };
    Value *d0 = lows(0), *d1 = ir.CreateAdd(sum[1], lows(1)), *d2 = ir.CreateAdd(sum[3], lows(2)),
          *d3 = sum[5];
    return reduced(d0, ir.CreateAdd(d2, d3), ir.CreateAdd(d1, d2));
  }

  /// (added - taken) + t carried. The first is below 2^63 + 2^61, and the others below 2^61.
  Value* reduced(Value* added, Value* taken, Value* carried) {
    // The biases are a multiple of p in the same form, and keep the first part positive.
    constexpr uint64_t lowBias = (uint64_t{1} << 61) + 1, highBias = lowHalf - (uint64_t{1} << 29);
    Value* upper = ir.CreateAdd(carried, number(highBias));
    Value* overflow = ir.CreateSub(ir.CreateAnd(upper, ~lowHalf), high(upper));
    Value* negatedLower = ir.CreateAdd(ir.CreateSub(number(prime - lowBias), added), taken);
    return subtract(ir.CreateShl(upper, 32), ir.CreateSub(negatedLower, overflow));
  }

  // One instruction multiplies the low 52 bits of two words, and adds the low or the high 52 bits of the
  // result to a third. A product is seven of those, in columns of the weights 1, 2^52 and 2^104 = -2^8. With
  // the middle column as l + 2^12 h, its share is t 2^20 l + (t - 1) h.
  Value* dotBy52Bits(const Products& products, const Values& addends) {
    Values columns(3, number(0));
    for (Value* addend : addends) {
      columns[0] = plus(columns[0], ir.CreateAnd(addend, lowMask(52)));
      columns[1] = plus(columns[1], ir.CreateLShr(addend, 52));
    }
    auto addProduct = [&](unsigned column, Value* a, Value* b) {
      columns[column] = plusLow52(columns[column], a, b);
      // Two top parts have only 24 bits together.
      if (column != 2)
        columns[column + 1] = plusHigh52(columns[column + 1], a, b);
    };
    for (auto [a, b] : products) {
      Value *aTop = ir.CreateLShr(a, 52), *bTop = ir.CreateLShr(b, 52);
      addProduct(0, a, b);
      addProduct(1, a, bTop);
      addProduct(1, aTop, b);
      addProduct(2, aTop, bTop);
    }
    Value* h = ir.CreateLShr(columns[1], 12);
    return reduced(columns[0], ir.CreateAdd(h, ir.CreateShl(columns[2], 8)),
                   ir.CreateAdd(high(ir.CreateShl(columns[1], 52)), h));
  }

  // Around a loop six of them do, each with a sum of its own so that none waits for another. Cut a at bit 40
  // and b at bit 52. Then a0 b1 and a1 b1 have no high part, and the sums have the weights 1, 2^52, 2^52,
  // 2^40, 2^92 and 2^92. If b is short, three do, with a cut at bit 52.
  Wide accumulate52Bits(Wide sum, const Products& products, const Values& addends) {
    for (const auto& factors : products) {
      auto [a, b] = longerFirst(factors);
      if (bitsOf(b) <= 32) {
        sum[0] = plusLow52(sum[0], a, b);
        sum[1] = plusHigh52(sum[1], a, b);
        sum[2] = plusLow52(sum[2], ir.CreateLShr(a, 52), b);
        continue;
      }
      Value *a0 = ir.CreateAnd(a, lowMask(40)), *a1 = ir.CreateLShr(a, 40), *b1 = ir.CreateLShr(b, 52);
      sum = {plusLow52(sum[0], a0, b), plusHigh52(sum[1], a0, b), plusLow52(sum[2], a0, b1),
             plusLow52(sum[3], a1, b), plusHigh52(sum[4], a1, b), plusLow52(sum[5], a1, b1)};
    }
    for (Value* addend : addends) {
      sum[0] = plus(sum[0], ir.CreateAnd(addend, lowMask(52)));
      sum[1] = plus(sum[1], ir.CreateLShr(addend, 52));
    }
    return sum;
  }

  // Each sum is cut where its weight reaches the next power of t.
  Value* reduce52Bits(const Wide& sum) {
    Value *at52 = ir.CreateAdd(sum[1], sum[2]), *at40 = sum[3], *at92 = ir.CreateAdd(sum[4], sum[5]);
    auto below = [&](Value* part, unsigned weightBits) {
      return high(ir.CreateShl(part, 32 + weightBits % 32));
    };
    auto above = [&](Value* part, unsigned weightBits) { return ir.CreateLShr(part, 32 - weightBits % 32); };
    Value* d1 = ir.CreateAdd(below(at52, 52), below(at40, 40));
    Value* d2 = ir.CreateAdd(ir.CreateAdd(above(at52, 52), above(at40, 40)), below(at92, 92));
    return reduced(sum[0], ir.CreateAdd(d2, above(at92, 92)), ir.CreateAdd(d1, d2));
  }

  Value* plusLow52(Value* sum, Value* a, Value* b) {
    return ir.CreateIntrinsic(llvm::Intrinsic::x86_avx512_vpmadd52l_uq_512, {}, {sum, a, b});
  }
  Value* plusHigh52(Value* sum, Value* a, Value* b) {
    return ir.CreateIntrinsic(llvm::Intrinsic::x86_avx512_vpmadd52h_uq_512, {}, {sum, a, b});
  }
  Value* number(uint64_t value) const { return llvm::ConstantInt::get(type(), value); }
  Value* low(Value* a) { return ir.CreateAnd(a, lowHalf); }
  Value* high(Value* a) { return ir.CreateLShr(a, 32); }
  Value* plus(Value* sum, Value* term) { return sum == number(0) ? term : ir.CreateAdd(sum, term); }
};

} // namespace

std::unique_ptr<Arithmetic> goldilocksArithmetic(Emitter& ir, const abi::BaseField& field, unsigned lanes) {
  return std::make_unique<Goldilocks>(ir, field, lanes);
}

} // namespace spc::codegen

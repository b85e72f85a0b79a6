#include "compiler/codegen/arithmetic.h"
#include "compiler/codegen/carryless.h"

// GF(2^128), whose modulus is x^128 + tail for a tail of a few bits. A word is a0 + t a1, with t = x^64.
// A carry-less product costs several times what an exclusive or does, so each formula has as few as it can.
namespace spc::codegen {
namespace {

class Binary128 final : public Arithmetic {
public:
  /// With no `vectorBytes` a word is an integer, as scalar functions need. Otherwise it is two limbs of a
  /// vector, even if that has only one lane.
  Binary128(Emitter& ir, const abi::BaseField& field, unsigned vectorBytes)
      : Arithmetic(ir, field, vectorBytes == 0 ? 128 : 64, std::max(vectorBytes / 16, 1U),
                   vectorBytes == 0 ? 1 : 2),
        limbs_(llvm::FixedVectorType::get(ir.getInt64Ty(), 2 * lanes())) {}

  Value* add(Value* a, Value* b) override { return asWords(plus(asLimbs(a), asLimbs(b))); }
  Value* subtract(Value* a, Value* b) override { return add(a, b); }

  Value* dot(const Products& products, const Values& addends) override {
    Values terms = addends;
    if (!products.empty())
      terms.push_back(reduce(accumulate(emptySum(), products, {})));
    return sum(terms);
  }

  // Karatsuba's three products, a0 b0, (a0 + a1)(b0 + b1) and a1 b1, each have a sum of their own. Sums over
  // GF(2) cannot overflow.
  Wide emptySum() override { return Wide(3, zero()); }

  Wide accumulate(Wide sum, const Products& products, const Values& addends) override {
    for (auto [first, second] : products) {
      Value *a = asLimbs(first), *b = asLimbs(second);
      sum = {plus(sum[0], product(a, Half::Low, b, Half::Low)),
             plus(sum[1], product(plus(a, swapped(a)), Half::Low, plus(b, swapped(b)), Half::Low)),
             plus(sum[2], product(a, Half::High, b, Half::High))};
    }
    for (Value* addend : addends)
      sum = {plus(sum[0], asLimbs(addend)), plus(sum[1], asLimbs(addend)), sum[2]};
    return sum;
  }

  Value* reduce(const Wide& sum) override {
    Value* middle = plus(plus(sum[0], sum[1]), sum[2]);
    return asWords(plus(sum[0], timesT(plus(middle, timesT(sum[2])))));
  }

  // For a factor f, let g = t f, reduced. Then a f = a0 f + a1 g, which is c_0 + t c_1 for
  //
  //     c_i  =  a0 f_i + a1 g_i  =  (a0 + g_i)(a1 + f_i) + a0 a1 + f_i g_i.
  //
  // That is Winograd's inner product. The last term is known beforehand and the one before it is shared, so a
  // word takes three products, and one more for the reduction unless that shifts.
  Multiplier multiplier(Value* factor) override {
    Value *f = asLimbs(factor), *g = timesT(f);
    return {paired(g, Half::Low, f, Half::Low), paired(g, Half::High, f, Half::High),
            product(f, Half::Low, g, Half::Low), product(f, Half::High, g, Half::High)};
  }

  Value* multiplyBy(Value* word, const Multiplier& factor) override {
    auto ofHalves = [&](Value* value) { return product(value, Half::Low, value, Half::High); };
    Value *a = asLimbs(word), *shared = ofHalves(a);
    auto column = [&](unsigned i) { return plus(ofHalves(plus(a, factor[i])), plus(shared, factor[2 + i])); };
    Value* high = timesT(column(1), true);
    return asWords(plus(column(0), high));
  }

private:
  Value* zero() const { return llvm::Constant::getNullValue(limbs_); }
  Value* asLimbs(Value* words) { return ir.CreateBitCast(words, limbs_); }
  Value* asWords(Value* limbs) { return ir.CreateBitCast(limbs, type()); }
  Value* plus(Value* a, Value* b) { return a == zero() ? b : ir.CreateXor(a, b); }
  Value* product(Value* a, Half ofA, Value* b, Half ofB) { return carrylessProduct(ir, a, ofA, b, ofB); }

  /// In each lane, a half of `low` and then a half of `high`.
  Value* paired(Value* low, Half ofLow, Value* high, Half ofHigh) {
    std::vector<int> sources;
    for (unsigned lane = 0; lane < lanes(); ++lane) {
      sources.push_back(static_cast<int>(2 * lane) + static_cast<int>(ofLow));
      sources.push_back(static_cast<int>(2 * (lanes() + lane)) + static_cast<int>(ofHigh));
    }
    return ir.CreateShuffleVector(low, high, sources);
  }
  Value* swapped(Value* a) { return paired(a, Half::High, a, Half::Low); }

  /// t a0 + tail a1. One that `mayShift` runs while the carry-less unit has other work.
  Value* timesT(Value* a, bool mayShift = false) {
    uint64_t tail = mpz_class(field().modulus - field().size()).get_ui();
    if (ir.target.carryless() != Carryless::None && !(mayShift && ir.target.prefersShiftsToCarryless()))
      return plus(paired(zero(), Half::Low, a, Half::Low),
                  product(a, Half::High, llvm::ConstantInt::get(limbs_, tail), Half::High));
    // The tail's constant term gives a1 itself. Each other moves it up, and partly into the high half.
    Value *sum = swapped(a), *inLow = paired(a, Half::High, zero(), Half::Low),
          *inHigh = paired(zero(), Half::Low, a, Half::High);
    for (unsigned term : bitPositions(tail - 1))
      sum = plus(sum, ir.CreateIntrinsic(llvm::Intrinsic::fshl, {limbs_},
                                         {inLow, inHigh, llvm::ConstantInt::get(limbs_, term)}));
    return sum;
  }

  llvm::Type* limbs_;
};

} // namespace

std::unique_ptr<Arithmetic> binary128Arithmetic(Emitter& ir, const abi::BaseField& field,
                                                unsigned vectorBytes) {
  return std::make_unique<Binary128>(ir, field, std::min(vectorBytes, ir.target.carrylessBytes()));
}

} // namespace spc::codegen

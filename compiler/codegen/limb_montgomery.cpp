#include "compiler/codegen/arithmetic.h"

#include <llvm/Analysis/VectorUtils.h>
#include <llvm/IR/IntrinsicsX86.h>

// Wide primes on AVX-512 IFMA. In memory a word is as WideMontgomery has it: W integers of 64 bits, times
// R = 2^(64 W). In registers it is cut into L *limbs* of B = 52 bits, and each limb is a vector with a lane
// for each word. With only products of 32 bits, as in AVX2, the same method is slower than one word at a
// time.
//
// A limb has 12 spare bits. So a sum of products is gathered by *column*, with no carries, and is reduced
// once. Nothing is ever negative: to subtract x is to add 2^(B L) - x, and to drop or test the carry out.
namespace spc::codegen {
namespace {

class LimbMontgomery final : public Arithmetic {
public:
  LimbMontgomery(Emitter& ir, const abi::BaseField& field)
      : Arithmetic(ir, field, 64, 8, field.wordBytes() / 8), words_(field.wordBytes() / 8),
        limbs_(field.bits() / limbBits + 1), steps_((64 * words_ + limbBits - 1) / limbBits),
        limbType_(vectorOf(64, lanes())), prime_(limbsOf(field.modulus)),
        negatedPrime_(limbsOf(-field.modulus)) {}

  llvm::Type* type() const override { return llvm::ArrayType::get(limbType_, limbs_); }
  bool hasIntegerLanes() const override { return false; }
  Value* constant(const mpz_class& spelling) const override {
    return join(limbsOf(field().toStored(spelling)));
  }

  Value* load(Value* pointer) const override { return fromMemory(ir.load(memoryType(), pointer)); }

  // A vector is longer than a buffer's slack.
  Value* loadFirst(Value* pointer, Value* count) const override {
    return fromMemory(ir.CreateMaskedLoad(memoryType(), pointer, llvm::Align(1), firstLanes(count),
                                          llvm::Constant::getNullValue(memoryType())));
  }

  Value* broadcast(Value* pointer) const override {
    Values words;
    for (unsigned i = 0; i < words_; ++i)
      words.push_back(ir.CreateVectorSplat(lanes(), ir.load(ir.getInt64Ty(), ir.at(pointer, 8 * i))));
    return join(regroup(words, 64, limbBits, limbs_));
  }

  Value* keepFirst(Value* value, Value* count) const override {
    Value* isKept = ir.CreateICmpSLT(ir.CreateStepVector(limbType_), ir.CreateVectorSplat(lanes(), count));
    return join(eachLimb([&](unsigned i) { return ir.CreateSelect(isKept, limb(value, i), number(0)); }));
  }

  Value* shuffle(Value* a, Value* b, llvm::function_ref<unsigned(unsigned)> sourceOf) const override {
    std::vector<int> sources(lanes());
    for (unsigned lane = 0; lane < lanes(); ++lane)
      sources[lane] = static_cast<int>(sourceOf(lane));
    return join(
        eachLimb([&](unsigned i) { return ir.CreateShuffleVector(limb(a, i), limb(b, i), sources); }));
  }

  Value* add(Value* a, Value* b) override {
    if (a == constant(0) || b == constant(0))
      return a == constant(0) ? b : a;
    return belowPrime(eachLimb([&](unsigned i) { return ir.CreateAdd(limb(a, i), limb(b, i)); }));
  }

  Value* subtract(Value* a, Value* b) override {
    Values difference =
        eachLimb([&](unsigned i) { return ir.CreateAdd(limb(a, i), ir.CreateXor(limb(b, i), mask())); });
    difference[0] = ir.CreateAdd(difference[0], number(1));
    return ifItCarries(difference, plus(difference, prime_));
  }

  Value* dot(const Products& products, const Values& addends) override {
    Values terms = addends;
    if (products.size() == 1 && bitsOf(longerFirst(products[0]).second) > 32) {
      terms.push_back(call("multiply", {products[0].first, products[0].second},
                           [&](const Values& factors) { return product(factors[0], factors[1]); }));
      return sum(terms);
    }
    for (size_t first = 0; first < products.size(); first += mostProducts()) {
      size_t count = std::min(mostProducts(), products.size() - first);
      terms.push_back(
          reduceColumns(gather(emptyColumns(), std::span(products).subspan(first, count)), count));
    }
    return sum(terms);
  }

  // Written out, so that the butterflies can overlap two of them.
  Value* multiplyBy(Value* a, const Multiplier& factor) override { return product(a, factor[0]); }

  // The columns, and then the addends' reduced sum.
  Wide emptySum() override {
    Wide sum = emptyColumns();
    sum.push_back(constant(0));
    return sum;
  }

  Wide accumulate(Wide sum, const Products& products, const Values& addends) override {
    size_t gathered = std::min(products.size(), productsPerTurn);
    Value* reduced =
        add(sum.back(), dot({products.begin() + static_cast<ptrdiff_t>(gathered), products.end()}, addends));
    sum.pop_back();
    sum = gather(std::move(sum), std::span(products).first(gathered));
    sum.push_back(reduced);
    return sum;
  }

  Value* reduce(const Wide& sum) override {
    return add(reduceColumns({sum.begin(), sum.end() - 1}, mostProducts()), sum.back());
  }

  uint64_t mostTurns() const override { return mostProducts() / productsPerTurn; }

private:
  static constexpr unsigned limbBits = 52;
  static constexpr size_t productsPerTurn = 2;

  /// A product adds 2 L halves to a column, which holds 2^12. The reduction adds as many, and carries.
  size_t mostProducts() const {
    constexpr size_t mostForQuotient = 512;
    return std::min<size_t>(4096 / (2 * limbs_) - 2, mostForQuotient);
  }

  Value* number(const mpz_class& value) const { return Emitter::number(limbType_, value); }
  Value* mask() const { return number(lowMask(limbBits)); }
  Value* limb(Value* word, unsigned index) const { return ir.CreateExtractValue(word, index); }
  Value* plus(Value* a, Value* b) const {
    return a == number(0) ? b : b == number(0) ? a : ir.CreateAdd(a, b);
  }
  Values plus(const Values& a, const Values& b) const {
    return eachLimb([&](unsigned i) { return plus(a[i], b[i]); });
  }

  Values eachLimb(llvm::function_ref<Value*(unsigned)> limbAt) const {
    Values limbs;
    for (unsigned i = 0; i < limbs_; ++i)
      limbs.push_back(limbAt(i));
    return limbs;
  }

  /// Modulo 2^(B L).
  Values limbsOf(const mpz_class& integer) const {
    return eachLimb([&](unsigned i) { return number((integer >> (i * limbBits)) & lowMask(limbBits)); });
  }

  Value* join(const Values& limbs) const {
    Value* word = llvm::PoisonValue::get(type());
    for (unsigned i = 0; i < limbs_; ++i)
      word = ir.CreateInsertValue(word, limbs[i], i);
    return word;
  }

  /// The bits from `first` on of an integer that is given in pieces of `pieceBits`: `count` or more of them.
  Value* bitsFrom(const Values& pieces, unsigned pieceBits, unsigned first, unsigned count) const {
    Value* bits = number(0);
    for (unsigned i = first / pieceBits; i < pieces.size() && i * pieceBits < first + count; ++i) {
      Value* moved = i * pieceBits <= first ? ir.CreateLShr(pieces[i], first - i * pieceBits)
                                            : ir.CreateShl(pieces[i], i * pieceBits - first);
      bits = bits == number(0) ? moved : ir.CreateOr(bits, moved);
    }
    return bits;
  }

  Values regroup(const Values& pieces, unsigned fromBits, unsigned toBits, unsigned count) const {
    Values regrouped;
    for (unsigned i = 0; i < count; ++i)
      regrouped.push_back(ir.CreateAnd(bitsFrom(pieces, fromBits, i * toBits, toBits), lowMask(toBits)));
    return regrouped;
  }

  Value* fromMemory(Value* stored) const {
    Values words;
    for (unsigned i = 0; i < words_; ++i)
      words.push_back(ir.CreateShuffleVector(stored, llvm::createStrideMask(i, words_, lanes())));
    return join(regroup(words, 64, limbBits, limbs_));
  }

  Value* toMemory(Value* value) const override {
    Values words = regroup(eachLimb([&](unsigned i) { return limb(value, i); }), limbBits, 64, words_);
    return words_ == 1 ? words[0]
                       : ir.CreateShuffleVector(llvm::concatenateVectors(ir, words),
                                                llvm::createInterleaveMask(lanes(), words_));
  }

  Value* spell(Value* integers, bool isSigned) override {
    auto wordOf = [&](Value* magnitudes) { return join(regroup({magnitudes}, 64, limbBits, limbs_)); };
    if (!isSigned)
      return wordOf(ir.CreateZExt(integers, limbType_));
    Value* extended = ir.CreateSExt(integers, limbType_);
    Value* positive = ir.CreateSelect(ir.CreateIsNeg(extended), number(0), extended);
    return subtract(wordOf(positive), wordOf(ir.CreateSub(positive, extended)));
  }

  /// Moves each limb's spare bits into the next one, and leaves them where they were too.
  Values carried(Values limbs) const {
    for (size_t i = 1; i < limbs.size(); ++i)
      limbs[i] = ir.CreateAdd(limbs[i], ir.CreateLShr(limbs[i - 1], limbBits));
    return limbs;
  }

  /// The first if it reaches 2^(B L), and otherwise the second, both modulo that.
  Value* ifItCarries(const Values& first, const Values& second) const {
    Values tried = carried(first), other = carried(second);
    Value* carries = ir.CreateICmpSGT(tried.back(), mask());
    return join(eachLimb(
        [&](unsigned i) { return ir.CreateAnd(ir.CreateSelect(carries, tried[i], other[i]), mask()); }));
  }

  /// For an integer below 2 p.
  Value* belowPrime(const Values& limbs) const { return ifItCarries(plus(limbs, negatedPrime_), limbs); }

  /// Adds the product of two limbs, from this column on.
  void addProduct(Values& columns, size_t column, Value* a, Value* b) const {
    using namespace llvm::Intrinsic;
    columns[column] = ir.CreateIntrinsic(x86_avx512_vpmadd52l_uq_512, {}, {columns[column], a, b});
    columns[column + 1] = ir.CreateIntrinsic(x86_avx512_vpmadd52h_uq_512, {}, {columns[column + 1], a, b});
  }

  Values emptyColumns() const { return Values(size_t{2} * limbs_, number(0)); }

  Values gather(Values columns, std::span<const Products::value_type> products) const {
    for (const auto& factors : products) {
      auto [a, b] = longerFirst(factors);
      for (unsigned j = 0; j < limbs_ && j * limbBits < bitsOf(b); ++j)
        for (unsigned i = 0; i < limbs_; ++i)
          addProduct(columns, i + j, limb(a, i), limb(b, j));
    }
    return columns;
  }

  /// A sum of so many products is below count p^2, and so its quotient by R is below 2 p.
  bool isShortSum(size_t count) const { return field().modulus * count <= mpz_class(1) << (64 * words_); }

  // Montgomery's reduction: each step adds the multiple of p that clears a column. R is no power of 2^B, so
  // the last step clears only a part of one.
  Value* divideByR(Values columns, size_t count) const {
    unsigned lastBits = 64 * words_ - (steps_ - 1) * limbBits;
    mpz_class inverse, radix = mpz_class(1) << limbBits;
    mpz_invert(inverse.get_mpz_t(), field().modulus.get_mpz_t(), radix.get_mpz_t());
    columns.resize(std::max<size_t>(columns.size(), steps_ + limbs_), number(0));
    for (unsigned step = 0; step < steps_; ++step) {
      bool isLast = step + 1 == steps_;
      Values halves(2, number(0));
      addProduct(halves, 0, columns[step], number(radix - inverse));
      Value* quotient = isLast ? ir.CreateAnd(halves[0], lowMask(lastBits)) : halves[0];
      for (unsigned i = 0; i < limbs_; ++i)
        addProduct(columns, step + i, quotient, prime_[i]);
      if (!isLast)
        columns[step + 1] = ir.CreateAdd(columns[step + 1], ir.CreateLShr(columns[step], limbBits));
    }
    // The top limb keeps all that lies above it.
    Values limbs = eachLimb([&](unsigned i) {
      size_t low = steps_ - 1 + i;
      Value* above = ir.CreateShl(columns[low + 1], limbBits - lastBits);
      if (i + 1 < limbs_)
        above = ir.CreateAnd(above, mask());
      return ir.CreateAdd(ir.CreateLShr(columns[low], lastBits), above);
    });
    return belowPrime(isShortSum(count) ? limbs : belowTwicePrime(limbs));
  }

  // For an integer below 2^10 p, its top 30 bits give the quotient by p, or one less.
  Values belowTwicePrime(const Values& integer) const {
    constexpr unsigned precision = 20;
    Values limbs = carried(integer);
    for (unsigned i = 0; i + 1 < limbs_; ++i)
      limbs[i] = ir.CreateAnd(limbs[i], mask());
    unsigned bits = field().bits();
    Value *top = bitsFrom(limbs, limbBits, bits - precision, 32),
          *reciprocal = number((mpz_class(1) << (bits + precision)) / field().modulus);
    Value* quotient = ir.CreateLShr(ir.CreateMul(top, reciprocal), 2 * precision);
    limbs = carried(eachLimb(
        [&](unsigned i) { return ir.CreateAdd(limbs[i], ir.CreateMul(quotient, negatedPrime_[i])); }));
    return eachLimb([&](unsigned i) { return ir.CreateAnd(limbs[i], mask()); });
  }

  Value* product(Value* a, Value* b) const { return divideByR(gather(emptyColumns(), Products{{a, b}}), 1); }

  Value* reduceColumns(const Values& columns, size_t count) {
    return call(isShortSum(count) ? "reduce.short" : "reduce", columns,
                [&](const Values& given) { return divideByR(given, count); });
  }

  /// The long sequences are emitted once for a module.
  Value* call(const std::string& name, const Values& arguments,
              llvm::function_ref<Value*(const Values&)> body) {
    std::vector<llvm::Type*> types;
    for (Value* argument : arguments)
      types.push_back(argument->getType());
    return ir.CreateCall(ir.defineOnce("limbs." + name, type(), types, body), arguments);
  }

  unsigned words_, limbs_;
  /// Of a reduction.
  unsigned steps_;
  llvm::Type* limbType_;
  Values prime_, negatedPrime_;
};

} // namespace

std::unique_ptr<Arithmetic> limbMontgomeryArithmetic(Emitter& ir, const abi::BaseField& field) {
  return std::make_unique<LimbMontgomery>(ir, field);
}

} // namespace spc::codegen
